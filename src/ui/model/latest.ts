import { failureOf, type Failure } from './failure.js';

/**
 * The answer to a question that keeps changing. One request is under way at a time and only the
 * newest waits behind it, so the worker is never flooded and answers never arrive out of order.
 */
export class Latest<Value> {
  value?: Value;
  failure?: Failure;
  readonly #answered: () => void;
  #waiting?: () => Promise<Value>;
  #busy = false;

  constructor(answered: () => void) {
    this.#answered = answered;
  }

  ask(request: () => Promise<Value>): void {
    this.#waiting = request;
    if (!this.#busy) void this.#drain();
  }

  async #drain(): Promise<void> {
    this.#busy = true;
    for (let request = this.#waiting; request; request = this.#waiting) {
      this.#waiting = undefined;
      try {
        this.value = await request();
        this.failure = undefined;
      } catch (error) {
        this.value = undefined;
        this.failure = failureOf(error);
      }
      this.#answered();
    }
    this.#busy = false;
  }
}
