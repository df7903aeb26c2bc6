import type { CallSite } from '../../../errors/xylite-error.js';
import type { Sequence } from '../../../xdm/sequence.js';
import { callHeight } from '../../plan/call-height.js';
import type { Variable } from '../../plan/declarations.js';
import type { Expr } from '../../plan/expr.js';
import type { TreeWriter } from '../../trees/tree-writer.js';
import { Call, countTailCall, leaving, SHALLOW, stack, type Callee } from './call-stack.js';
import type { Compiler, Frame, Producer, Sink, Writer } from './compiler.js';
import { callDeep } from './deep-calls.js';
import { produceItems } from './producers.js';

/** The weight of a call itself, beside that of the expressions that lead to the next. */
const CALL_WEIGHT = 2;

/** A function's body. Each form of it is compiled when first needed, which also unties recursion. */
export class Routine implements Callee {
  evaluate: Callee['evaluate'];
  evaluateRecording: Callee['evaluate'];
  slotCount: number;
  weight = CALL_WEIGHT;
  #write: Writer;
  #writeRecording: Writer;
  #produce: Producer;

  /** `variables` get the first slots, in order. */
  constructor(body: Expr, variables: readonly Variable[], compiler: Compiler) {
    for (const variable of variables) compiler.slotOf(variable);
    this.slotCount = compiler.slotCount;
    const compiled = <Form>(form: Form): Form => {
      this.slotCount = compiler.slotCount;
      this.weight = CALL_WEIGHT + callHeight(body);
      return form;
    };
    this.evaluate = (frame) => {
      this.evaluate = compiled(compiler.tail(body));
      return this.evaluate(frame);
    };
    this.evaluateRecording = (frame) => {
      this.evaluateRecording = compiled(compiler.recording().tail(body));
      return this.evaluateRecording(frame);
    };
    this.#write = (frame, tree) => {
      this.#write = compiled(compiler.writer(body));
      this.#write(frame, tree);
    };
    this.#writeRecording = (frame, tree) => {
      this.#writeRecording = compiled(compiler.recording().writer(body));
      this.#writeRecording(frame, tree);
    };
    this.#produce = (frame, sink) => {
      this.#produce = compiled(compiler.producer(body));
      return this.#produce(frame, sink);
    };
  }

  /** Evaluates the body, and the tail calls that it ends in. */
  run(frame: Frame, site?: CallSite): Sequence {
    const { depth } = stack;
    if (depth >= SHALLOW) return callDeep(this, frame, site);
    stack.depth = depth + this.weight;
    try {
      let result = this.evaluate(frame);
      if (result instanceof Call) result = finishTailCalls(result, depth);
      stack.depth = depth;
      return result;
    } catch (error) {
      stack.depth = depth;
      throw leaving(error, site);
    }
  }

  /** Writes the result as the content of a node under construction. */
  write(frame: Frame, tree: TreeWriter, site: CallSite): void {
    if (stack.depth >= SHALLOW) callDeep(this.#writingTo(tree), frame, site);
    else nested(this.weight, this.#write, frame, tree, site);
  }

  /** Hands over the result's items, and computes no more of them than are wanted. */
  produce(frame: Frame, sink: Sink): boolean {
    // No call here is a tail call, so room is left for a loop of them to run at full speed.
    if (stack.depth >= SHALLOW / 2) return produceItems(this.run(frame), sink);
    // An item climbs back through the sinks of all the callers, on top of their own frames.
    return nested(2 * this.weight, this.#produce, frame, sink);
  }

  #writingTo(tree: TreeWriter): Callee {
    const write = (frame: Frame): undefined => {
      this.#writeRecording(frame, tree);
    };
    return { weight: 2 * this.weight, evaluate: write, evaluateRecording: write };
  }
}

function nested<Out, Result>(
  weight: number,
  body: (frame: Frame, out: Out) => Result,
  frame: Frame,
  out: Out,
  site?: CallSite,
): Result {
  const { depth } = stack;
  stack.depth = depth + weight;
  try {
    return body(frame, out);
  } catch (error) {
    throw leaving(error, site);
  } finally {
    stack.depth = depth;
  }
}

function finishTailCalls(first: Call, depth: number): Sequence {
  let call = first;
  try {
    for (let calls = 0; ; calls++) {
      countTailCall(calls);
      stack.depth = depth + call.callee.weight;
      const result = call.callee.evaluate(call.frame);
      if (!(result instanceof Call)) return result;
      call = result;
    }
  } catch (error) {
    throw leaving(error, call.site);
  }
}
