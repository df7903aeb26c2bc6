import { ACTS, has } from '../plan/dependencies.js';
import type { Coerce, Expr, Series } from '../plan/expr.js';
import { located } from '../../errors/xylite-error.js';
import type { Sequence } from '../../xdm/sequence.js';
import { produceCached } from './base/cached.js';
import type { Compiler, Producer, Sink } from './base/compiler.js';
import { converterTo } from './base/convert.js';
import { isLazy } from './base/laziness.js';
import { produceItems } from './base/producers.js';
import { produceHigherOrder } from './calls/intrinsics.js';
import { produceUserCall } from './calls/user-calls.js';
import { isSingleTuple, produceFlwor } from './flwor/flwor.js';
import { produceKeyedFilter } from './joins/keyed-filter.js';
import { compileChoice } from './operators/branches.js';
import { produceStep } from './paths/lazy-steps.js';
import { produceSimpleMap } from './paths/paths.js';
import { produceFilter } from './paths/predicates.js';

/** Compiles an expression for its items one by one, if stopping early can save work. */
export function compileProducer(expr: Expr, compiler: Compiler): Producer | undefined {
  if (!isLazy(expr)) return undefined;
  switch (expr.kind) {
    case 'if':
    case 'switch':
    case 'typeswitch':
      return compileChoice<Sink, boolean>(expr, compiler, (branch) => compiler.producer(branch));
    case 'sequence':
      return produceSequence(expr, compiler);
    case 'user-call':
    case 'inlined-call':
      return produceUserCall(expr, compiler);
    case 'convert':
      return produceConverted(expr, compiler);
    default:
      // Leaving a loop early must not skip an effect.
      return has(expr, ACTS) && !(expr.kind === 'flwor' && isSingleTuple(expr))
        ? undefined
        : produceLoop(expr, compiler);
  }
}

function produceLoop(expr: Expr, compiler: Compiler): Producer | undefined {
  switch (expr.kind) {
    case 'step':
      return produceStep(expr, compiler);
    case 'filter':
      return produceFilter(expr, compiler);
    case 'keyed-filter':
      return produceKeyedFilter(expr, compiler);
    case 'path':
    case 'simple-map':
      return produceSimpleMap(expr, compiler, true);
    case 'flwor':
      return produceFlwor(expr, compiler);
    case 'cached':
      return produceCached(expr, compiler);
    case 'builtin-call':
      return produceHigherOrder(expr, compiler);
    default:
      return undefined;
  }
}

/** Of the operands that are not needed, only those that act are evaluated. */
function produceSequence({ operands }: Series, compiler: Compiler): Producer {
  const parts = operands.map((operand) => compiler.producer(operand));
  const acts = operands.map((operand) => has(operand, ACTS));
  if (!acts.includes(true)) return (frame, sink) => parts.some((produce) => produce(frame, sink));
  return (frame, sink) => {
    let hasStopped = false;
    for (const [index, produce] of parts.entries()) {
      if (!hasStopped) hasStopped = produce(frame, sink);
      else if (acts[index]) produce(frame, () => true);
    }
    return hasStopped;
  };
}

/** A type that allows any number of items is checked item by item. */
function produceConverted({ operand, type, role, position }: Coerce, compiler: Compiler): Producer {
  const produce = compiler.producer(operand);
  const convert = converterTo({ ...type, min: 0 }, role);
  const convertNothing = converterTo(type, role);
  const checked = (value: Sequence): Sequence => {
    try {
      return value === undefined ? convertNothing(value) : convert(value);
    } catch (error) {
      throw located(error, position);
    }
  };
  return (frame, sink) => {
    const seen = { any: false };
    const hasStopped = produce(frame, (item) => {
      const value = checked(item);
      seen.any ||= value !== undefined;
      return produceItems(value, sink);
    });
    if (!seen.any) checked(undefined);
    return hasStopped;
  };
}
