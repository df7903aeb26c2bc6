/** Predicates that choose by position alone. They are evaluated once, and not for each item. */
import { tick } from '../../../errors/watchdog.js';
import type { Comparison } from '../../../xdm/atomic/compare.js';
import { compareNumerics, isNumeric, toDouble, XsFloat } from '../../../xdm/atomic/numeric.js';
import { IntegerRange, isMany, itemAt, type Sequence } from '../../../xdm/sequence.js';
import { oriented } from '../../plan/comparisons.js';
import { isCallOf } from '../../plan/build.js';
import { has, HAS_EFFECT, USES_ITEM, USES_POSITION } from '../../plan/dependencies.js';
import type { Compare, Expr } from '../../plan/expr.js';
import type { Compiler, Frame } from '../base/compiler.js';

/** Positions from 1, with both ends included. */
export type Span = readonly [first: number, last: number];
/** Ascending, with no overlap and none empty. */
export type Spans = readonly Span[];

export interface Positions {
  /** Gives `undefined` for values that only a test of each item can judge. */
  readonly select: (frame: Frame) => Spans | undefined;
  /** Whether the items at these positions pass without a further test. */
  readonly isExact: boolean;
}

const NOWHERE: Spans = [];
export const EVERYWHERE: Spans = [[1, Infinity]];

export function isSameForAllItems(expr: Expr): boolean {
  return !has(expr, USES_ITEM | USES_POSITION | HAS_EFFECT);
}

/** The positions that a predicate can select. It may read `last()`, which the caller provides. */
export function compilePositions(predicate: Expr, compiler: Compiler): Positions | undefined {
  if (!isSameForAllItems(predicate)) return compileTest(predicate, compiler);
  const evaluate = compiler.value(predicate);
  let latest = 0;
  let latestSpans = NOWHERE;
  const select = (frame: Frame): Spans | undefined => {
    const value = evaluate(frame);
    if (typeof value === 'number') {
      if (value !== latest) latestSpans = between(value, value);
      latest = value;
      return latestSpans;
    }
    if (value === undefined || value === false) return NOWHERE;
    return value === true ? EVERYWHERE : spansForNumber('eq', value);
  };
  return { select, isExact: true };
}

function compileTest(test: Expr, compiler: Compiler): Positions | undefined {
  if (isSameForAllItems(test)) {
    const holds = compiler.condition(test);
    return { select: (frame) => (holds(frame) ? EVERYWHERE : NOWHERE), isExact: true };
  }
  if (!has(test, USES_POSITION) || has(test, HAS_EFFECT)) return undefined;
  if (test.kind === 'and' || test.kind === 'or')
    return compileJunction(test.kind, test.operands, compiler);
  if (test.kind === 'builtin-call' && isCallOf(test, 'fn:not')) {
    const inner = compileTest(test.args[0], compiler);
    if (!inner?.isExact) return undefined;
    const select = (frame: Frame): Spans | undefined => {
      const spans = inner.select(frame);
      return spans && complement(spans);
    };
    return { select, isExact: true };
  }
  const comparison = oriented(test, ({ kind }) => kind === 'position');
  if (!comparison || !isSameForAllItems(comparison.right)) return undefined;
  const bound = compiler.value(comparison.right);
  return { select: (frame) => spansFor(comparison, bound(frame)), isExact: true };
}

/** Only the leading operands count, because one that reads the item may guard those after it. */
function compileJunction(
  kind: 'and' | 'or',
  operands: readonly Expr[],
  compiler: Compiler,
): Positions | undefined {
  const parts: Positions[] = [];
  for (const operand of operands) {
    const part = compileTest(operand, compiler);
    if (part) parts.push(part);
    if (!part?.isExact) break;
  }
  const isWhole = parts.length === operands.length;
  if (parts.length === 0 || (kind === 'or' && !isWhole)) return undefined;
  const select = (frame: Frame): Spans | undefined => {
    let undecided = EVERYWHERE;
    for (const part of parts) {
      const spans = part.select(frame);
      if (!spans) return undefined;
      undecided = intersection(undecided, kind === 'and' ? spans : complement(spans));
      if (undecided.length === 0) break;
    }
    return kind === 'and' ? undecided : complement(undecided);
  };
  return { select, isExact: isWhole && parts.every(({ isExact }) => isExact) };
}

function spansFor({ kind, operator }: Compare, bound: Sequence): Spans | undefined {
  if (bound === undefined) return NOWHERE;
  if (!isMany(bound)) return spansForNumber(operator, bound);
  if (kind !== 'general-comparison' || operator !== 'eq') return undefined;
  if (bound instanceof IntegerRange) return between(bound.first, bound.at(bound.length - 1));
  const wanted = new Set<number>();
  for (let index = 0; index < bound.length; index++) {
    tick();
    const spans = spansForNumber('eq', itemAt(bound, index));
    if (!spans) return undefined;
    if (spans.length > 0) wanted.add(spans[0][0]);
  }
  return [...wanted].sort((left, right) => left - right).map((each) => [each, each]);
}

function spansForNumber(operator: Comparison, value: Sequence): Spans | undefined {
  // Against a float, a position is itself rounded.
  if (!isNumeric(value) || value instanceof XsFloat) return undefined;
  const bound = toDouble(value);
  if (Number.isInteger(bound) && compareNumerics(value, bound) !== 0) return undefined;
  switch (operator) {
    case 'eq':
      return between(Math.ceil(bound), Math.floor(bound));
    case 'ne':
      return complement(between(Math.ceil(bound), Math.floor(bound)));
    case 'lt':
      return between(1, Math.ceil(bound) - 1);
    case 'le':
      return between(1, Math.floor(bound));
    case 'gt':
      return between(Math.floor(bound) + 1, Infinity);
    case 'ge':
      return between(Math.ceil(bound), Infinity);
  }
}

function between(from: number, last: number): Spans {
  const first = Math.max(from, 1);
  return first <= last && first < Infinity ? [[first, last]] : NOWHERE;
}

function complement(spans: Spans): Spans {
  const gaps: Span[] = [];
  let next = 1;
  for (const [first, last] of spans) {
    gaps.push(...between(next, first - 1));
    next = last + 1;
  }
  return [...gaps, ...between(next, Infinity)];
}

function intersection(left: Spans, right: Spans): Spans {
  const shared: Span[] = [];
  for (let leftAt = 0, rightAt = 0; leftAt < left.length && rightAt < right.length;) {
    const [leftFirst, leftLast] = left[leftAt];
    const [rightFirst, rightLast] = right[rightAt];
    shared.push(...between(Math.max(leftFirst, rightFirst), Math.min(leftLast, rightLast)));
    if (leftLast < rightLast) leftAt++;
    else rightAt++;
  }
  return shared;
}

/** The position after which nothing is selected. */
export function lastOf(spans: Spans | undefined): number {
  if (!spans) return Infinity;
  return spans.length === 0 ? 0 : spans[spans.length - 1][1];
}

/** Selects among `size` items. */
export function selectAmong(frame: Frame, { select }: Positions, size: number): Spans | undefined {
  const outer = frame.size;
  frame.size = size;
  const spans = select(frame);
  frame.size = outer;
  return spans;
}
