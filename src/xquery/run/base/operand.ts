import type { Sequence } from '../../../xdm/sequence.js';
import type { Expr } from '../../plan/expr.js';
import type { Compiler, Evaluator, Frame } from './compiler.js';

/**
 * An operand of a hot operator. Most are a variable, a literal or `.`, and `get` reads those in
 * place: it can be inlined, where a call of one closure among many cannot.
 */
export class Operand {
  readonly #slot: number;
  readonly #isContext: boolean;
  readonly #constant: Sequence;
  readonly #evaluate: Evaluator;

  constructor(expr: Expr, compiler: Compiler) {
    this.#slot = expr.kind === 'variable' ? compiler.slotOf(expr.variable) : -1;
    this.#isContext = expr.kind === 'context';
    this.#constant = expr.kind === 'literal' ? expr.value : undefined;
    this.#evaluate = compiler.value(expr);
  }

  get(frame: Frame): Sequence {
    if (this.#slot >= 0) return frame.slots[this.#slot];
    if (this.#constant !== undefined) return this.#constant;
    return this.#isContext && frame.size > 0 ? frame.item : this.#evaluate(frame);
  }
}
