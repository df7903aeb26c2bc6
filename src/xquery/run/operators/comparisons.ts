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
  itemAt,
  lengthOf,
  sequenceOf,
  type Item,
  type ItemList,
  type Sequence,
} from '../../../xdm/sequence.js';
import type { Compare, NodeCompare } from '../../plan/expr.js';
import type { Compiler, Condition, Evaluator, Frame } from '../base/compiler.js';
import { Operand } from '../base/operand.js';
import { Extremes, Hashed } from './digests.js';
import { LongSide, MANY_ITEMS } from './long-side.js';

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
  const { operator, collation, position, compare = compareValues } = expr;
  const left = new Operand(expr.left, compiler);
  const right = new Operand(expr.right, compiler);
  const outcomes = OUTCOMES[operator];
  return (frame) => {
    const a = left.get(frame);
    const b = right.get(frame);
    if (typeof a === 'number' && typeof b === 'number') return holdsForNumbers(outcomes, a, b);
    if (a instanceof XsDouble && b instanceof XsDouble)
      return holdsForNumbers(outcomes, a.value, b.value);
    if (a === undefined || b === undefined) return whenEmpty;
    try {
      const first = a instanceof XNode ? a.stringValue() : atomizeOptional(a);
      const second = b instanceof XNode ? b.stringValue() : atomizeOptional(b);
      if (first === undefined || second === undefined) return whenEmpty;
      return compare(operator, first, second, collation);
    } catch (error) {
      throw located(error, position);
    }
  };
}

/** Compares sequences existentially, reading nodes as text without making a value of them. */
class GeneralComparison {
  readonly #outcomes: number;
  /** Each is made when that operand is first the long one. */
  #longLeft: LongSide | undefined = undefined;
  #longRight: LongSide | undefined = undefined;
  #pairsCompared = 0;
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
      const isLong = lengthOf(left) >= MANY_ITEMS || lengthOf(right) >= MANY_ITEMS;
      return isLong ? this.#holdsInLongSide(left, right) : this.#holdsForAny(left, right);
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

  /** Looks each value of the short side up in the long one. */
  #holdsInLongSide(left: Sequence, right: Sequence): boolean {
    const isLeftLong = lengthOf(left) > lengthOf(right);
    const long = (isLeftLong ? left : right) as readonly Item[] | ItemList;
    const short = isLeftLong ? right : left;
    const side = isLeftLong
      ? (this.#longLeft ??= this.#longSide((probe, items) => this.#holdsForAny(items, probe)))
      : (this.#longRight ??= this.#longSide((probe, items) => this.#holdsForAny(probe, items)));
    if (isAtomic(short)) return side.holds(short, long);
    for (let index = 0, length = lengthOf(short); index < length; index++) {
      tick();
      if (atomize(itemAt(short, index)).some((probe) => side.holds(probe, long))) return true;
    }
    return false;
  }

  #longSide(scan: (probe: Atomic, items: Sequence) => boolean): LongSide {
    const Kind = this.#outcomes === EQUAL ? Hashed : Extremes;
    return new LongSide({
      scan,
      pairsCompared: () => this.#pairsCompared,
      digestOf: (items) => new Kind(items, this.expr.collation, scan),
    });
  }

  #holdsForAny(left: Sequence, right: Sequence): boolean {
    if (typeof left === 'number' && right instanceof IntegerRange)
      return decisiveIn(right, left).some((each) => holdsForNumbers(this.#outcomes, left, each));
    if (typeof right === 'number' && left instanceof IntegerRange)
      return decisiveIn(left, right).some((each) => holdsForNumbers(this.#outcomes, each, right));
    const leftLength = lengthOf(left);
    const rightLength = lengthOf(right);
    for (let leftAt = 0; leftAt < leftLength; leftAt++) {
      const item = itemAt(left, leftAt);
      const first = rightLength > 1 && item instanceof XNode ? item.typedValue() : item;
      for (let rightAt = 0; rightAt < rightLength; rightAt++) {
        const second = itemAt(right, rightAt);
        tick();
        this.#pairsCompared++;
        if (this.#holdsForItems(first, second)) return true;
      }
    }
    return false;
  }

  #holdsForItems(left: Item, right: Item): boolean {
    if (typeof left === 'number' && typeof right === 'number')
      return holdsForNumbers(this.#outcomes, left, right);
    if (isSingle(left) && isSingle(right)) return this.#holdsForPair(left, right);
    return this.#holdsForAny(sequenceOf(atomize(left)), sequenceOf(atomize(right)));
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
    const { operator, collation, static: context, compare } = this.expr;
    if (compare && leftText === undefined && rightText === undefined)
      return compare(operator, typed(left), typed(right), collation);
    return compareGeneral(operator, typed(left), typed(right), collation, context.namespaces);
  }
}

/** The integers of a range that settle any comparison with `value`. */
function decisiveIn({ first, length }: IntegerRange, value: number): number[] {
  const last = first + length - 1;
  return [first, Math.min(Math.max(value, first), last), last];
}

type Single = Atomic | XNode;

const isSingle = (value: Sequence): value is Single => value instanceof XNode || isAtomic(value);
const typed = (value: Single): Atomic => (value instanceof XNode ? value.typedValue() : value);

export function untypedText(value: Item): string | undefined {
  if (typeof value !== 'object') return undefined;
  if (value instanceof XNode) return value.untypedText();
  return value instanceof Untyped ? value.value : undefined;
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
