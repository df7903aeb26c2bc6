import type { Item, Sequence } from '../../../xdm/sequence.js';
import type { DynamicContext } from '../../context/dynamic-context.js';
import type { UserFunction, Variable } from '../../plan/declarations.js';
import type { Expr } from '../../plan/expr.js';
import type { RunningProgram } from '../../plan/running-program.js';
import type { TreeWriter } from '../../trees/tree-writer.js';
import type { Routine } from './routine.js';

/** The state of one function call, or of the query's body. */
export class Frame {
  /** The focus. An expression that changes it puts it back; after an error, `try` does. */
  item: Sequence = undefined;
  position = 0;
  size = 0;

  constructor(readonly slots: Sequence[]) {}
}

/**
 * Slots that begin with some values. V8 allocates a literal in place, and `new Array` at times through
 * a call that costs more than the rest of a small function. `false` stands for no value yet: it gives
 * all slots one layout.
 */
export function newSlots(count: number, first?: Sequence, second?: Sequence): Sequence[] {
  if (count <= 3) return [first, second, false];
  if (count <= 8) return [first, second, false, false, false, false, false, false];
  const slots = new Array<Sequence>(count).fill(false);
  slots[0] = first;
  slots[1] = second;
  return slots;
}

export type Evaluator = (frame: Frame) => Sequence;
export type Condition = (frame: Frame) => boolean;
export type Counter = (frame: Frame) => number;
/** Takes an item, and returns true when it wants no more. */
export type Sink = (item: Item) => boolean;
/** Hands items to a sink one by one, and returns true if the sink stopped it. */
export type Producer = (frame: Frame, sink: Sink) => boolean;
export type Writer = (frame: Frame, tree: TreeWriter) => void;
export type Step<T, Out = void> = (frame: Frame, out: Out) => T;

/** What the compilers of one run share. */
export interface CompilingProgram extends RunningProgram {
  readonly dynamic: DynamicContext;
  newCompiler(): Compiler;
  newRecordingCompiler(plain: Compiler): Compiler;
  routineOf(declared: UserFunction): Routine;
}

/**
 * Compiles the expressions of one function body, for one run. An expression is compiled for the
 * use that is made of it, so that no value is built only to be tested, counted or copied.
 */
export interface Compiler {
  readonly runtime: CompilingProgram;
  readonly dynamic: DynamicContext;
  /** How many slots a frame needs for what is compiled so far. */
  readonly slotCount: number;
  slotOf(variable: Variable): number;
  value(expr: Expr): Evaluator;
  /** The value of an expression in tail position, which may be a call that is still to be made. */
  tail(expr: Expr): Evaluator;
  /** Compiles the same body for a recursion that is too deep for the stack. */
  recording(): Compiler;
  /** For a part of an expression that must not be done again when a deep call is replayed. */
  once<T, Out = void>(step: Step<T, Out>, isAttempt?: boolean): Step<T, Out>;
  /** Whether results of `expr` may be kept, so that it is evaluated only at times. A replay forbids it. */
  mayKeep(expr: Expr): boolean;
  /** The effective boolean value. */
  condition(expr: Expr): Condition;
  counter(expr: Expr): Counter;
  producer(expr: Expr): Producer;
  /** Writes the value as the content of a node under construction. */
  writer(expr: Expr): Writer;
}
