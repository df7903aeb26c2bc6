/** FLWOR expressions as a chain of stages. A tuple is the state of the frame's slots. */
import { tick } from '../../../errors/watchdog.js';
import { NodeRows } from '../../../xdm/node-rows.js';
import {
  appendItems,
  IntegerRange,
  itemAt,
  lengthOf,
  sequenceOf,
  type Item,
} from '../../../xdm/sequence.js';
import { variablesOf, type Clause, type ForClause, type LetClause } from '../../plan/clause.js';
import type { Variable } from '../../plan/declarations.js';
import { freeVariables, has, HAS_EFFECT } from '../../plan/dependencies.js';
import type { Expr, Flwor, Quantified } from '../../plan/expr.js';
import { clausesAfter } from '../../plan/flwor-parts.js';
import type { TreeWriter } from '../../trees/tree-writer.js';
import type {
  Compiler,
  Condition,
  Evaluator,
  Frame,
  Producer,
  Sink,
  Writer,
} from '../base/compiler.js';
import { isLazy } from '../base/laziness.js';
import { Operand } from '../base/operand.js';
import { produceSimpleMap } from '../paths/paths.js';
import { compileGroupBy } from './group-by.js';
import { guardsFirst } from './guards.js';
import { compileOrderBy } from './order-by.js';
import { compileWindow } from './windows.js';

/** Handles the current tuple, and returns true when no more are wanted. */
export type Stage<Out> = (frame: Frame, out: Out) => boolean;
/** Runs the clauses before a sort or a grouping, ending in the stage that collects their tuples. */
export type Upstream = <Tuples>(collect: Stage<Tuples>) => Stage<Tuples>;

/** Whether there is at most one tuple, so that the result needs no collecting. */
export function isSingleTuple({ clauses }: Flwor): boolean {
  return clauses.every(({ kind }) => kind === 'let' || kind === 'where');
}

export function isLoop(expr: Expr): expr is Flwor {
  return expr.kind === 'flwor' && !isSingleTuple(expr);
}

/** For a single tuple: binds it and goes on with `result`, or gives `otherwise` if there is none. */
export function compileSingleTuple<Result>(
  expr: Flwor,
  compiler: Compiler,
  result: (frame: Frame) => Result,
  otherwise: Result,
): (frame: Frame) => Result {
  const bindings = guardsFirst(expr).clauses.map((clause) =>
    clause.kind === 'let'
      ? { slot: compiler.slotOf(clause.variable), evaluate: compiler.value(clause.value) }
      : {
          slot: -1,
          evaluate: compiler.condition((clause as Clause & { kind: 'where' }).condition),
        },
  );
  return (frame) => {
    for (const { slot, evaluate } of bindings) {
      const value = evaluate(frame);
      if (slot >= 0) frame.slots[slot] = value;
      else if (value === false) return otherwise;
    }
    return result(frame);
  };
}

export function compileFlwor(expr: Flwor, compiler: Compiler): Evaluator {
  if (isSingleTuple(expr))
    return compileSingleTuple(expr, compiler, compiler.value(expr.result), undefined);
  const append = appendFlwor(expr, compiler);
  return (frame) => {
    const items: Item[] = [];
    append(frame, items);
    return sequenceOf(items);
  };
}

/** Adds the result to a list. `shorten` sees the list after each tuple. */
export function appendFlwor(
  expr: Flwor,
  compiler: Compiler,
  shorten?: (items: Item[]) => void,
): Stage<Item[]> {
  const result = new Operand(expr.result, compiler);
  return compileTuples<Item[]>(expr, compiler, false, (frame, items) => {
    appendItems(items, result.get(frame));
    shorten?.(items);
    return false;
  });
}

export function produceFlwor(expr: Flwor, compiler: Compiler): Producer {
  return compileTuples<Sink>(expr, compiler, true, compiler.producer(expr.result));
}

export function writeFlwor(expr: Flwor, compiler: Compiler): Writer {
  const write = compiler.writer(expr.result);
  return compileTuples<TreeWriter>(expr, compiler, false, (frame, tree) => {
    write(frame, tree);
    return false;
  });
}

export function countFlwor(expr: Flwor, compiler: Compiler): (frame: Frame) => number {
  const count = compiler.counter(expr.result);
  const run = compileTuples<{ total: number }>(expr, compiler, false, (frame, sum) => {
    sum.total += count(frame);
    return false;
  });
  return (frame) => {
    const sum = { total: 0 };
    run(frame, sum);
    return sum.total;
  };
}

export function compileTuples<Out>(
  expr: Flwor,
  compiler: Compiler,
  mayStop: boolean,
  last: Stage<Out>,
): Stage<Out> {
  const ordered = guardsFirst(expr);
  const run = compileClauses(ordered, ordered.clauses.length, compiler, mayStop, last);
  const counters = expr.clauses.flatMap((clause) =>
    clause.kind === 'count' ? compiler.slotOf(clause.variable) : [],
  );
  if (counters.length === 0) return run;
  return (frame, out) => {
    for (const slot of counters) frame.slots[slot] = 0;
    return run(frame, out);
  };
}

/** Chains the clauses before `end` in front of `last`. */
function compileClauses<Out>(
  expr: Flwor,
  end: number,
  compiler: Compiler,
  mayStop: boolean,
  last: Stage<Out>,
): Stage<Out> {
  let next = last;
  for (let index = end - 1; index >= 0; index--) {
    const clause = expr.clauses[index];
    if (clause.kind === 'order-by' || clause.kind === 'group-by') {
      const upstream: Upstream = (collect) => compileClauses(expr, index, compiler, false, collect);
      if (clause.kind === 'group-by') return compileGroupBy(clause, compiler, upstream, next);
      return compileOrderBy(clause, carriedOver(expr, index), compiler, upstream, next);
    }
    let start = index;
    while (clause.kind === 'let' && start > 0 && expr.clauses[start - 1].kind === 'let') start--;
    if (start === index) next = compileStage(clause, compiler, mayStop, next);
    else next = compileLets(expr.clauses.slice(start, index + 1) as LetClause[], compiler, next);
    index = start;
  }
  return next;
}

/** One stage for all, so that their number does not become stack depth. */
function compileLets<Out>(
  clauses: readonly LetClause[],
  compiler: Compiler,
  next: Stage<Out>,
): Stage<Out> {
  const slots = clauses.map(({ variable }) => compiler.slotOf(variable));
  const values = clauses.map(({ value }) => compiler.value(value));
  return (frame, out) => {
    for (let index = 0; index < slots.length; index++)
      frame.slots[slots[index]] = values[index](frame);
    return next(frame, out);
  };
}

/** The variables bound before a clause that are still read after it. */
function carriedOver(expr: Flwor, index: number): Variable[] {
  const needed = freeVariables(clausesAfter(expr, index));
  return expr.clauses
    .slice(0, index)
    .flatMap(variablesOf)
    .filter((variable) => needed.has(variable));
}

function compileStage<Out>(
  clause: Exclude<Clause, { kind: 'order-by' | 'group-by' }>,
  compiler: Compiler,
  mayStop: boolean,
  next: Stage<Out>,
): Stage<Out> {
  switch (clause.kind) {
    case 'for':
      return compileFor(clause, compiler, mayStop, next);
    case 'let': {
      const slot = compiler.slotOf(clause.variable);
      const evaluate = compiler.value(clause.value);
      return (frame, out) => {
        frame.slots[slot] = evaluate(frame);
        return next(frame, out);
      };
    }
    case 'where': {
      const holds = compiler.condition(clause.condition);
      return (frame, out) => holds(frame) && next(frame, out);
    }
    case 'count': {
      const slot = compiler.slotOf(clause.variable);
      return (frame, out) => {
        frame.slots[slot] = (frame.slots[slot] as number) + 1;
        return next(frame, out);
      };
    }
    case 'window':
      return compileWindow(clause, compiler, next);
  }
}

function compileFor<Out>(
  clause: ForClause,
  compiler: Compiler,
  mayStop: boolean,
  next: Stage<Out>,
): Stage<Out> {
  const slot = compiler.slotOf(clause.variable);
  const at = clause.at ? compiler.slotOf(clause.at) : -1;
  const { allowingEmpty } = clause;
  const produce = allowingEmpty ? undefined : loopProducer(clause.input, compiler, mayStop);
  if (produce) {
    return (frame, out) => {
      let seen = 0;
      return produce(frame, (item) => {
        frame.slots[slot] = item;
        if (at >= 0) frame.slots[at] = ++seen;
        return next(frame, out);
      });
    };
  }
  const evaluate = compiler.value(clause.input);
  return (frame, out) => {
    const input = evaluate(frame);
    const { slots } = frame;
    const rows = input instanceof NodeRows ? input : undefined;
    const length = rows ? rows.length : lengthOf(input);
    if (length === 0 && allowingEmpty) {
      slots[slot] = undefined;
      if (at >= 0) slots[at] = 0;
      return next(frame, out);
    }
    const range = input instanceof IntegerRange ? input : undefined;
    for (let index = 0; index < length; index++) {
      tick();
      if (rows) slots[slot] = rows.at(index);
      else slots[slot] = range ? range.first + index : itemAt(input, index);
      if (at >= 0) slots[at] = index + 1;
      if (next(frame, out)) return true;
    }
    return false;
  };
}

/** Takes a loop's items one by one where that saves work, or the memory of a long mapping. */
function loopProducer(input: Expr, compiler: Compiler, mayStop: boolean): Producer | undefined {
  if (mayStop) return isLazy(input) ? compiler.producer(input) : undefined;
  const isMapping = input.kind === 'simple-map' && !has(input, HAS_EFFECT);
  return isMapping ? produceSimpleMap(input, compiler, false) : undefined;
}

export function compileQuantified(
  { kind, variable, input, condition }: Quantified,
  compiler: Compiler,
): Condition {
  const holds = compiler.condition(condition);
  const clause: ForClause = { kind: 'for', variable, input, allowingEmpty: false };
  const mayStop = worthProducing(input);
  if (kind === 'some') return compileFor<void>(clause, compiler, mayStop, holds);
  const findsFailure = compileFor<void>(clause, compiler, mayStop, (frame) => !holds(frame));
  return (frame) => !findsFailure(frame);
}

/** A plain step finds all its nodes in less time than handing them over one by one takes. */
function worthProducing(input: Expr): boolean {
  return input.kind !== 'step' || input.predicates.length > 0 || input.axis !== 'child';
}
