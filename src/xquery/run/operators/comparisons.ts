import { tick } from '../../../errors/watchdog.js';
import { located, XyliteError } from '../../../errors/xylite-error.js';
import { Untyped, type Atomic } from '../../../xdm/atomic/atomic.js';
import { CODEPOINT } from '../../../xdm/atomic/collation.js';
import { compareGeneral, compareValues, type Comparison } from '../../../xdm/atomic/compare.js';
import {
  isNumeric,
  isPlainNumber,
  parseDouble,
  toDouble,
  XsDouble,
} from '../../../xdm/atomic/numeric.js';
import { atomize, atomizeOptional, describeValue, isAtomic } from '../../../xdm/atomize.js';
import { NodeRows } from '../../../xdm/node-rows.js';
import { compareDocumentOrder, XNode } from '../../../xdm/node.js';
import {
  IntegerRange,
  isItemArray,
  itemAt,
  ItemList,
  lengthOf,
  type Item,
  type Sequence,
} from '../../../xdm/sequence.js';
import type { Compare, NodeCompare } from '../../plan/expr.js';
import type { Compiler, Condition, Evaluator, Frame } from '../base/compiler.js';
import { Operand } from '../base/operand.js';

const LESS = 1;
const EQUAL = 2;
const GREATER = 4;
const UNORDERED = 8;

/** The outcomes for which each operator holds, so that one closure serves them all. */
const OUTCOMES: Readonly<Record<Comparison, number>> = {
  eq: EQUAL,
  ne: LESS | GREATER | UNORDERED,
  lt: LESS,
  le: LESS | EQUAL,
  gt: GREATER,
  ge: GREATER | EQUAL,
};

function holdsForNumbers(outcomes: number, a: number, b: number): boolean {
  return ((a < b ? LESS : a > b ? GREATER : a === b ? EQUAL : UNORDERED) & outcomes) !== 0;
}

/** `whenEmpty` is the empty sequence for a value, and false for a condition. */
export function compileValueComparison<Empty>(
  expr: Compare,
  compiler: Compiler,
  whenEmpty: Empty,
): (frame: Frame) => boolean | Empty {
  const { operator, collation, position } = expr;
  const left = new Operand(expr.left, compiler);
  const right = new Operand(expr.right, compiler);
  const outcomes = OUTCOMES[operator];
  return (frame) => {
    const a = left.get(frame);
    const b = right.get(frame);
    if (typeof a === 'number' && typeof b === 'number') return holdsForNumbers(outcomes, a, b);
    if (a === undefined || b === undefined) return whenEmpty;
    try {
      const first = a instanceof XNode ? a.stringValue() : atomizeOptional(a);
      const second = b instanceof XNode ? b.stringValue() : atomizeOptional(b);
      if (first === undefined || second === undefined) return whenEmpty;
      return compareValues(operator, first, second, collation);
    } catch (error) {
      throw located(error, position);
    }
  };
}

/** From this many items on one side, an equality of strings may be settled with a hash table. */
const MANY_ITEMS = 16;

/** Compares sequences existentially, reading nodes as text without making a value of them. */
class GeneralComparison {
  readonly #outcomes: number;
  readonly #texts = new SharedTexts();
  /** Set for `=` and `!=` by code points: what a pair of equal strings gives. */
  readonly #whenSameText: boolean | undefined;

  constructor(private readonly expr: Compare) {
    const { operator, collation } = expr;
    this.#outcomes = OUTCOMES[operator];
    const isEquality = collation === CODEPOINT && (operator === 'eq' || operator === 'ne');
    this.#whenSameText = isEquality ? operator === 'eq' : undefined;
  }

  holds(left: Sequence, right: Sequence): boolean {
    if (left === undefined || right === undefined) return false;
    try {
      if (isSingle(left) && isSingle(right)) return this.#holdsForPair(left, right);
      if (isSingle(left) && right instanceof NodeRows && right.length < MANY_ITEMS)
        return this.#holdsForAnyNode(left, right);
      const shared = this.#whenSameText ? this.#texts.share(left, right) : undefined;
      return shared ?? this.#holdsForAny(flattened(left), flattened(right));
    } catch (error) {
      throw located(error, this.expr.position);
    }
  }

  #holdsForAnyNode(left: Single, right: NodeRows): boolean {
    const first = typed(left);
    for (let index = 0; index < right.length; index++) {
      if (this.#holdsForPair(first, right.at(index))) return true;
    }
    return false;
  }

  #holdsForAny(left: Sequence, right: Sequence): boolean {
    const leftLength = lengthOf(left);
    const rightLength = lengthOf(right);
    if (typeof left === 'number' && right instanceof IntegerRange) {
      const nearest = Math.min(Math.max(left, right.first), right.first + rightLength - 1);
      return [right.first, nearest, right.at(rightLength - 1)].some((each) =>
        holdsForNumbers(this.#outcomes, left, each),
      );
    }
    for (let leftAt = 0; leftAt < leftLength; leftAt++) {
      const item = itemAt(left, leftAt) as Single;
      const first = rightLength > 1 && item instanceof XNode ? item.typedValue() : item;
      for (let rightAt = 0; rightAt < rightLength; rightAt++) {
        tick();
        if (this.#holdsForPair(first, itemAt(right, rightAt) as Single)) return true;
      }
    }
    return false;
  }

  #holdsForPair(left: Single, right: Single): boolean {
    const leftText = untypedText(left);
    const rightText = untypedText(right);
    const a = leftText ?? left;
    const b = rightText ?? right;
    if (typeof a === 'string' && typeof b === 'string') {
      if (this.#whenSameText !== undefined) return (a === b) === this.#whenSameText;
      return holdsForNumbers(this.#outcomes, this.expr.collation.compare(a, b), 0);
    }
    if (leftText !== undefined && isNumeric(right))
      return holdsForNumbers(this.#outcomes, parseDouble(leftText), toDouble(right));
    if (rightText !== undefined && isNumeric(left))
      return holdsForNumbers(this.#outcomes, toDouble(left), parseDouble(rightText));
    if (isPlainNumber(left) && isPlainNumber(right))
      return holdsForNumbers(this.#outcomes, toDouble(left), toDouble(right));
    const { operator, collation, static: context } = this.expr;
    return compareGeneral(operator, typed(left), typed(right), collation, context.namespaces);
  }
}

type Single = Atomic | XNode;

const isSingle = (value: Sequence): value is Single => value instanceof XNode || isAtomic(value);
const typed = (value: Single): Atomic => (value instanceof XNode ? value.typedValue() : value);

export function untypedText(value: Item): string | undefined {
  if (typeof value !== 'object') return undefined;
  if (value instanceof XNode) return value.untypedText();
  return value instanceof Untyped ? value.value : undefined;
}

/** The sequence with its arrays opened; nodes may stay as they are. */
function flattened(value: Sequence): Sequence {
  if (isSingle(value)) return value;
  const isUniform = value instanceof ItemList && value.isUniform;
  return isUniform || (isItemArray(value) && value.every(isSingle)) ? value : atomize(value);
}

/** Hashes the long side of `=` once that pays: when it comes again, or meets many items. */
class SharedTexts {
  #long: Sequence = undefined;
  /** `null` if the long side holds other values than strings and untyped ones. */
  #known: Set<string> | null | undefined = undefined;

  /** Whether both have a string in common, or `undefined` if pairs must be compared. */
  share(left: Sequence, right: Sequence): boolean | undefined {
    const long = lengthOf(left) > lengthOf(right) ? left : right;
    const short = long === left ? right : left;
    if (lengthOf(long) < MANY_ITEMS) return undefined;
    if (long !== this.#long) {
      this.#long = long;
      this.#known = undefined;
      if (lengthOf(short) < MANY_ITEMS / 2) return undefined;
    }
    if (this.#known === undefined) {
      const texts = textsOf(long);
      this.#known = texts ? new Set(texts) : null;
    }
    const known = this.#known;
    return known ? textsOf(short)?.some((text) => known.has(text)) : undefined;
  }
}

function textsOf(value: Sequence): string[] | undefined {
  const texts: string[] = [];
  for (let index = 0, length = lengthOf(value); index < length; index++) {
    const item = itemAt(value, index);
    const text = typeof item === 'string' ? item : untypedText(item);
    if (text === undefined) return undefined;
    tick();
    texts.push(text);
  }
  return texts;
}

export function compileGeneralComparison(expr: Compare, compiler: Compiler): Condition {
  const left = new Operand(expr.left, compiler);
  const outcomes = OUTCOMES[expr.operator];
  const comparison = new GeneralComparison(expr);
  const right = new Operand(expr.right, compiler);
  return (frame) => {
    const a = left.get(frame);
    const b = right.get(frame);
    if (typeof a === 'number' && typeof b === 'number') return holdsForNumbers(outcomes, a, b);
    if (a instanceof XsDouble && b instanceof XsDouble)
      return holdsForNumbers(outcomes, a.value, b.value);
    return comparison.holds(a, b);
  };
}

export function compileNodeComparison(expr: NodeCompare, compiler: Compiler): Evaluator {
  const { operator, position } = expr;
  const left = new Operand(expr.left, compiler);
  const right = new Operand(expr.right, compiler);
  const outcomes = operator === 'is' ? EQUAL : operator === '<<' ? LESS : GREATER;
  return (frame) => {
    const a = left.get(frame);
    const b = right.get(frame);
    if (a instanceof XNode && b instanceof XNode)
      return holdsForNumbers(outcomes, compareDocumentOrder(a, b), 0);
    if (a === undefined || b === undefined) return undefined;
    const message = `${operator} compares one node with another, but got ${describeValue(a instanceof XNode ? b : a)}.`;
    throw new XyliteError('XPTY0004', message, position);
  };
}
