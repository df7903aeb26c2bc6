import { tick } from '../../errors/watchdog.js';
import { lengthOf, type Sequence } from '../../xdm/sequence.js';
import type { DynamicContext } from '../context/dynamic-context.js';
import type { Variable } from '../plan/declarations.js';
import { has, HAS_EFFECT } from '../plan/dependencies.js';
import type { Expr, Series } from '../plan/expr.js';
import { yieldsNodes } from '../plan/static-type.js';
import type { TreeWriter } from '../trees/tree-writer.js';
import type {
  Compiler,
  CompilingProgram,
  Condition,
  Counter,
  Evaluator,
  Producer,
  Sink,
  Writer,
} from './base/compiler.js';
import { produceValue } from './base/producers.js';
import type { DeepEvaluator } from './base/routine.js';
import { compileDeep } from './calls/deep-calls.js';
import { compileDynamicCall } from './calls/function-items.js';
import { compileExists, compileIntrinsicCondition } from './calls/intrinsics.js';
import { compileInlinedCall, compileUserCall, writeUserCall } from './calls/user-calls.js';
import {
  compileQuantified,
  compileSingleTuple,
  countFlwor,
  isSingleTuple,
  produceFlwor,
  writeFlwor,
} from './flwor/flwor.js';
import { countKeyedFilter, produceKeyedFilter } from './joins/keyed-filter.js';
import { writeConstructor } from './nodes/constructors.js';
import { compileChoice } from './operators/branches.js';
import { compileGeneralComparison, compileValueComparison } from './operators/comparisons.js';
import { leadsDown } from './paths/axes.js';
import { produceStep } from './paths/lazy-steps.js';
import { produceSimpleMap, writeSimpleMap } from './paths/paths.js';
import { produceFilter, truthOf } from './paths/predicates.js';
import { countStep } from './paths/steps.js';
import { compileValue } from './values.js';

/** Each use has a special form for some expressions, and takes the value of all others. */
export class BodyCompiler implements Compiler {
  readonly dynamic: DynamicContext;
  readonly #slots = new Map<Variable, number>();

  constructor(readonly runtime: CompilingProgram) {
    this.dynamic = runtime.dynamic;
  }

  get slotCount(): number {
    return this.#slots.size;
  }

  slotOf(variable: Variable): number {
    const slot = this.#slots.get(variable) ?? this.#slots.size;
    this.#slots.set(variable, slot);
    return slot;
  }

  value(expr: Expr): Evaluator {
    tick();
    return compileValue(expr, this);
  }

  tail(expr: Expr): Evaluator {
    switch (expr.kind) {
      case 'user-call':
        return compileUserCall(expr, this, true);
      case 'dynamic-call':
        return compileDynamicCall(expr, this, true);
      case 'if':
      case 'switch':
      case 'typeswitch':
        return compileChoice<void, Sequence>(expr, this, (branch) => this.tail(branch));
      case 'flwor':
        return isSingleTuple(expr)
          ? compileSingleTuple(expr, this, this.tail(expr.result), undefined)
          : this.value(expr);
      default:
        return this.value(expr);
    }
  }

  deep(body: Expr): DeepEvaluator {
    return compileDeep(body, this, true);
  }

  condition(expr: Expr): Condition {
    if (expr.kind === 'general-comparison') return compileGeneralComparison(expr, this);
    if (expr.kind === 'value-comparison') return compileValueComparison(expr, this, false);
    if (expr.kind === 'and' || expr.kind === 'or') return this.#logical(expr);
    if (expr.kind === 'some' || expr.kind === 'every') return compileQuantified(expr, this);
    if (yieldsNodes(expr)) return compileExists(expr, this);
    const intrinsic =
      expr.kind === 'builtin-call' ? compileIntrinsicCondition(expr, this) : undefined;
    if (intrinsic) return intrinsic;
    const evaluate = this.value(expr);
    return (frame) => {
      const value = evaluate(frame);
      return typeof value === 'boolean' ? value : truthOf(value, expr);
    };
  }

  counter(expr: Expr): Counter {
    if (expr.kind === 'flwor') return countFlwor(expr, this);
    // On the axes that lead down, the value is often part of an index, and so costs nothing.
    if (expr.kind === 'step' && !leadsDown(expr.axis)) return countStep(expr, this);
    if (expr.kind === 'keyed-filter') return countKeyedFilter(expr, this);
    const evaluate = this.value(expr);
    return (frame) => lengthOf(evaluate(frame));
  }

  producer(expr: Expr): Producer {
    // Stopping early must not skip an effect.
    const lazy = has(expr, HAS_EFFECT) ? undefined : this.#lazyProducer(expr);
    return lazy ?? produceValue(expr, this);
  }

  writer(expr: Expr): Writer {
    const direct = this.#directWriter(expr);
    if (direct) return direct;
    const evaluate = this.value(expr);
    return (frame, tree) => tree.content(evaluate(frame));
  }

  #logical({ kind, operands }: Series): Condition {
    const conditions = operands.map((operand) => this.condition(operand));
    const decisive = kind === 'or';
    return (frame) => {
      for (const holds of conditions) {
        if (holds(frame) === decisive) return decisive;
      }
      return !decisive;
    };
  }

  #lazyProducer(expr: Expr): Producer | undefined {
    switch (expr.kind) {
      case 'step':
        return produceStep(expr, this);
      case 'filter':
        return produceFilter(expr, this);
      case 'keyed-filter':
        return produceKeyedFilter(expr, this);
      case 'simple-map':
        return produceSimpleMap(expr, this, true);
      case 'flwor':
        return produceFlwor(expr, this);
      case 'if':
        return compileChoice<Sink, boolean>(expr, this, (branch) => this.producer(branch));
      case 'sequence': {
        const parts = expr.operands.map((operand) => this.producer(operand));
        return (frame, sink) => parts.some((produce) => produce(frame, sink));
      }
      default:
        return undefined;
    }
  }

  #directWriter(expr: Expr): Writer | undefined {
    switch (expr.kind) {
      case 'element':
      case 'leaf':
        return writeConstructor(expr, this);
      case 'simple-map':
        return writeSimpleMap(expr, this);
      case 'flwor':
        return writeFlwor(expr, this);
      case 'user-call':
        return writeUserCall(expr, this);
      case 'inlined-call':
        return compileInlinedCall(expr, this.writer(expr.operand));
      case 'if':
      case 'switch':
      case 'typeswitch':
        return compileChoice<TreeWriter, void>(expr, this, (branch) => this.writer(branch));
      case 'sequence': {
        const parts = expr.operands.map((operand) => this.writer(operand));
        return (frame, tree) => {
          for (const write of parts) write(frame, tree);
        };
      }
      default:
        return undefined;
    }
  }
}
