/**
 * The top of a query as a generator, so that a caller can take a large result in batches and stop.
 * Only the outer loops are suspended; what they evaluate runs as ordinary closures.
 */
import { tick } from '../../../errors/watchdog.js';
import { itemAt, lengthOf, type Item, type Sequence } from '../../../xdm/sequence.js';
import { isStreamable, type Streamable } from '../../plan/clause.js';
import { has, USES_ITEM, USES_POSITION, USES_SIZE } from '../../plan/dependencies.js';
import type { Expr } from '../../plan/expr.js';
import type { Compiler, Frame } from '../base/compiler.js';
import { compileChoice } from '../operators/branches.js';
import { compilePredicate, withFocus } from '../paths/predicates.js';
import { guardsFirst } from './guards.js';

export type Stream = (frame: Frame) => Generator<Sequence, void, undefined>;

export function compileStream(expr: Expr, compiler: Compiler): Stream {
  if (expr.kind === 'sequence') {
    const parts = expr.operands.map((operand) => compileStream(operand, compiler));
    return function* (frame) {
      for (const part of parts) yield* part(frame);
    };
  }
  if (expr.kind === 'if' || expr.kind === 'switch' || expr.kind === 'typeswitch') {
    return compileChoice<void, ReturnType<Stream>>(expr, compiler, (branch) =>
      compileStream(branch, compiler),
    );
  }
  if (expr.kind === 'flwor' && expr.clauses.every(isStreamable)) {
    return guardsFirst(expr)
      .clauses.filter(isStreamable)
      .reduceRight(
        (next, clause) => streamClause(clause, compiler, next),
        compileStream(expr.result, compiler),
      );
  }
  if (expr.kind === 'simple-map' && !has(expr.each, USES_SIZE)) {
    const each = compiler.value(expr.each);
    return streamEach(expr.input, compiler, (frame, item, at) => withFocus(frame, item, at, each));
  }
  if (
    expr.kind === 'filter' &&
    has(expr.predicate, USES_ITEM | USES_POSITION) &&
    !has(expr.predicate, USES_SIZE)
  ) {
    const passes = compilePredicate(expr.predicate, compiler);
    return streamEach(expr.input, compiler, (frame, item, at) =>
      withFocus(frame, item, at, passes) ? item : undefined,
    );
  }
  const evaluate = compiler.value(expr);
  return function* (frame) {
    yield evaluate(frame);
  };
}

function* itemsOf(parts: Iterable<Sequence>): Generator<Item, void, undefined> {
  for (const part of parts) {
    for (let index = 0, length = lengthOf(part); index < length; index++) {
      tick();
      yield itemAt(part, index);
    }
  }
}

function streamEach(
  input: Expr,
  compiler: Compiler,
  map: (frame: Frame, item: Item, at: number) => Sequence,
): Stream {
  const source = compileStream(input, compiler);
  return function* (frame) {
    let seen = 0;
    for (const item of itemsOf(source(frame))) {
      const value = map(frame, item, ++seen);
      if (value !== undefined) yield value;
    }
  };
}

function streamClause(clause: Streamable, compiler: Compiler, next: Stream): Stream {
  if (clause.kind === 'where') {
    const holds = compiler.condition(clause.condition);
    return function* (frame) {
      if (holds(frame)) yield* next(frame);
    };
  }
  const slot = compiler.slotOf(clause.variable);
  if (clause.kind === 'let') {
    const evaluate = compiler.value(clause.value);
    return (frame) => {
      frame.slots[slot] = evaluate(frame);
      return next(frame);
    };
  }
  const source = compileStream(clause.input, compiler);
  const at = clause.at && compiler.slotOf(clause.at);
  return function* (frame) {
    let seen = 0;
    for (const item of itemsOf(source(frame))) {
      frame.slots[slot] = item;
      if (at !== undefined) frame.slots[at] = ++seen;
      yield* next(frame);
    }
  };
}
