import { tick } from '../../errors/watchdog.js';
import { lengthOf, type Sequence } from '../../xdm/sequence.js';
import type { DynamicContext } from '../context/dynamic-context.js';
import type { Variable } from '../plan/declarations.js';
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
  Step,
  Writer,
} from './base/compiler.js';
import { codeOf } from './base/custom-code.js';
import { produceValue } from './base/producers.js';
import { compileDynamicCall } from './calls/function-items.js';
import { compileExists, compileIntrinsicCondition } from './calls/intrinsics.js';
import { compileInlinedCall, compileUserCall, writeUserCall } from './calls/user-calls.js';
import {
  compileQuantified,
  compileSingleTuple,
  countFlwor,
  isSingleTuple,
  writeFlwor,
} from './flwor/flwor.js';
import { countKeyedFilter } from './joins/keyed-filter.js';
import { writeConstructor } from './nodes/constructors.js';
import { compileCopyModify } from './nodes/updates.js';
import { compileChoice } from './operators/branches.js';
import { compileGeneralComparison, compileValueComparison } from './operators/comparisons.js';
import { compileTry } from './operators/try-catch.js';
import { leadsDown } from './paths/axes.js';
import { writeSimpleMap } from './paths/paths.js';
import { truthOf } from './paths/predicates.js';
import { countStep } from './paths/steps.js';
import { compileProducer } from './lazy-values.js';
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
      case 'try':
        return compileTry(expr, this, (handler) => this.tail(handler));
      case 'copy-modify':
        return compileCopyModify(expr, this, this.tail(expr.result));
      default:
        return this.value(expr);
    }
  }

  recording(): Compiler {
    return this.runtime.newRecordingCompiler(this);
  }

  once<T, Out = void>(step: Step<T, Out>): Step<T, Out> {
    return step;
  }

  mayKeep(_expr: Expr): boolean {
    return true;
  }

  condition(expr: Expr): Condition {
    if (expr.kind === 'general-comparison') return compileGeneralComparison(expr, this);
    if (expr.kind === 'value-comparison') return compileValueComparison(expr, this, false);
    if (expr.kind === 'and' || expr.kind === 'or') return this.#logical(expr);
    if (expr.kind === 'some' || expr.kind === 'every') return compileQuantified(expr, this);
    const custom = expr.kind === 'custom' && codeOf(expr).condition?.(expr.operands, this);
    if (custom) return custom;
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
    return compileProducer(expr, this) ?? produceValue(expr, this);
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

  #directWriter(expr: Expr): Writer | undefined {
    switch (expr.kind) {
      case 'element':
      case 'leaf':
        return writeConstructor(expr, this);
      case 'custom':
        return codeOf(expr).writer?.(expr.operands, this);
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
