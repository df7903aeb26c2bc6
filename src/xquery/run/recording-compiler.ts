import { callHeight } from '../plan/call-height.js';
import type { Variable } from '../plan/declarations.js';
import { ANY_EFFECT, has } from '../plan/dependencies.js';
import type { Expr } from '../plan/expr.js';
import type {
  Compiler,
  Condition,
  Counter,
  Evaluator,
  Frame,
  Producer,
  Step,
  Writer,
} from './base/compiler.js';
import { isolated, recorded, recordedAttempt } from './base/deep-calls.js';
import { produceValue } from './base/producers.js';
import { BodyCompiler } from './body-compiler.js';

/** These neither loop, act nor keep anything, so the steps within them are record enough. */
const TRANSPARENT: ReadonlySet<Expr['kind']> = new Set([
  'user-call',
  'dynamic-call',
  'arithmetic',
  'convert',
  'if',
  'and',
  'or',
  'value-comparison',
] as const);

/**
 * Compiles a body for `deep-calls.ts`, with the same closures as ever. It records what a replay must
 * not do again: calls, effects, new nodes and finished loops. Between those steps, the body must
 * take the same path every time.
 */
export class RecordingCompiler extends BodyCompiler {
  constructor(private readonly plain: Compiler) {
    super(plain.runtime);
  }

  override slotOf(variable: Variable): number {
    return this.plain.slotOf(variable);
  }

  override once<T, Out = void>(step: Step<T, Out>, isAttempt = false): Step<T, Out> {
    return isAttempt ? recordedAttempt(step) : recorded(step);
  }

  override mayKeep(expr: Expr): boolean {
    return callHeight(expr) === 0 && !has(expr, ANY_EFFECT);
  }

  override value(expr: Expr): Evaluator {
    return this.#step(expr, this.plain.value.bind(this.plain), (each) => super.value(each));
  }

  override condition(expr: Expr): Condition {
    return this.#step(expr, this.plain.condition.bind(this.plain), (each) => super.condition(each));
  }

  override counter(expr: Expr): Counter {
    return this.#step(expr, this.plain.counter.bind(this.plain), (each) => super.counter(each));
  }

  override producer(expr: Expr): Producer {
    if (this.mayKeep(expr)) return this.plain.producer(expr);
    // Whether a cache calls anything depends on what it holds, so it must be a step of its own.
    return expr.kind === 'cached' ? produceValue(expr, this) : super.producer(withoutJoin(expr));
  }

  /** An interrupted tree stays as it is, so a replay skips what has been written. */
  override writer(expr: Expr): Writer {
    return recorded(callHeight(expr) === 0 ? this.plain.writer(expr) : super.writer(expr));
  }

  #step<T>(
    expr: Expr,
    plainly: (expr: Expr) => (frame: Frame) => T,
    inParts: (expr: Expr) => (frame: Frame) => T,
  ): (frame: Frame) => T {
    if (callHeight(expr) === 0) {
      const isRepeatable = expr.kind === 'closure' || !has(expr, ANY_EFFECT);
      return isRepeatable ? plainly(expr) : recorded(plainly(expr));
    }
    if (expr.kind === 'full-text') {
      // Its operands share the state of the scoring.
      const search = plainly(expr);
      return recorded((frame) => isolated(() => search(frame)));
    }
    const step = inParts(withoutJoin(expr));
    return TRANSPARENT.has(expr.kind) ? step : recorded(step);
  }
}

/** Which operands a join evaluates depends on how often it has run. */
function withoutJoin(expr: Expr): Expr {
  if (expr.kind !== 'keyed-filter') return expr;
  return { kind: 'filter', input: expr.input, predicate: expr.comparison, position: expr.position };
}
