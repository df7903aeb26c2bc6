import { located, XyliteError } from '../../../errors/xylite-error.js';
import type { Integer } from '../../../xdm/atomic/atomic.js';
import { integerOf } from '../../../xdm/atomic/numeric.js';
import { LEAF_LENGTH } from '../../../xdm/rope.js';
import { concatenate } from '../../../xdm/sequence-concat.js';
import { optional } from '../../../xdm/sequence-type.js';
import {
  appendItems,
  IntegerRange,
  isMany,
  ItemList,
  sequenceOf,
  type Item,
  type Sequence,
} from '../../../xdm/sequence.js';
import type { Expr, Range, Series } from '../../plan/expr.js';
import { typeOf } from '../../plan/static-type.js';
import { INTEGER } from '../../plan/type-algebra.js';
import type { Compiler, Evaluator } from '../base/compiler.js';
import { Operand } from '../base/operand.js';
import { compileArgument } from '../calls/builtin-calls.js';
import { appendFlwor, isLoop } from '../flwor/flwor.js';

/** Up to this many operands are joined pairwise. Of more, only the long ones are shared. */
const FEW_OPERANDS = 3;

export function compileSequence({ operands }: Series, compiler: Compiler): Evaluator {
  const mayBeShared = (operand: Expr): boolean => typeOf(operand).max > 1 && !isLoop(operand);
  if (operands.length <= FEW_OPERANDS && operands.some(mayBeShared)) {
    const parts = operands.map((operand) => new Operand(operand, compiler));
    return (frame) => {
      let joined: Sequence;
      for (const part of parts) joined = concatenate(joined, part.get(frame));
      return joined;
    };
  }
  const parts = operands.map((operand) =>
    isLoop(operand) ? appendFlwor(operand, compiler) : new Operand(operand, compiler),
  );
  return (frame) => {
    let joined: Sequence;
    let items: Item[] = [];
    for (const part of parts) {
      if (typeof part === 'function') {
        part(frame, items);
        continue;
      }
      const value = part.get(frame);
      if (isMany(value) && value.length > LEAF_LENGTH) {
        joined = concatenate(concatenate(joined, sequenceOf(items)), value);
        items = [];
      } else {
        appendItems(items, value);
      }
    }
    return concatenate(joined, sequenceOf(items));
  };
}

/** Consecutive integers that are not all safe. */
class BigIntegerRange extends ItemList {
  constructor(
    readonly first: bigint,
    readonly length: number,
  ) {
    super();
  }

  at(index: number): Integer {
    return integerOf(this.first + BigInt(index));
  }

  slice(start: number, end: number): Sequence {
    return new BigIntegerRange(this.first + BigInt(start), end - start);
  }
}

export function compileRange({ from, to, position }: Range, compiler: Compiler): Evaluator {
  const [first, last] = [from, to].map((operand) =>
    compileArgument(operand, optional(INTEGER.item), 'An operand of "to"', compiler),
  );
  return (frame) => {
    try {
      return rangeOf(first(frame) as Integer | undefined, last(frame) as Integer | undefined);
    } catch (error) {
      throw located(error, position);
    }
  };
}

function rangeOf(first: Integer | undefined, last: Integer | undefined): Sequence {
  if (first === undefined || last === undefined || first > last) return undefined;
  if (first === last) return first;
  const isSafe = typeof first === 'number' && typeof last === 'number';
  const length = isSafe ? last - first + 1 : Number(BigInt(last) - BigInt(first)) + 1;
  if (!Number.isSafeInteger(length))
    throw new XyliteError('XPDY0130', 'A range cannot have more than 2^53 - 1 items.');
  return isSafe ? new IntegerRange(first, length) : new BigIntegerRange(BigInt(first), length);
}
