import { createFlag, raiseFlag } from './flags.js';
import type { CallName, CallOptions, Envelope } from './messages.js';

export interface PendingOptions extends CallOptions {
  /** The call uses a cursor, upload or transaction, which no other worker knows. */
  readonly isPinned?: boolean;
}

/**
 * A call that the worker has not answered yet. Its caller may have had an answer already: one
 * that is cancelled rejects at once, while the worker takes a moment to notice.
 */
export class PendingCall {
  readonly result: Promise<unknown>;
  readonly envelope: Envelope;
  readonly options: PendingOptions;
  /** The page has let it commit, so only the worker knows how it ended. */
  mayHaveCommitted = false;
  /** It has had an effect outside the store, which another worker would repeat. */
  hasActed = false;
  isStopping = false;
  isSettled = false;
  /** Its timeout, and later its time to stop in. */
  timer: ReturnType<typeof setTimeout> | undefined;
  #isReleased = false;
  #resolve!: (value: unknown) => void;
  #reject!: (error: unknown) => void;
  readonly #onAbort: () => void;

  constructor(
    message: { id: number; name: CallName; request: unknown; supervised: boolean },
    options: PendingOptions,
    onAbort: (call: PendingCall) => void,
  ) {
    const { signal, onProgress } = options;
    this.options = options;
    this.result = new Promise((resolve, reject) => {
      this.#resolve = resolve;
      this.#reject = reject;
    });
    this.#onAbort = () => onAbort(this);
    signal?.addEventListener('abort', this.#onAbort);
    this.envelope = { ...message, wantsProgress: !!onProgress, cancelFlag: signal && createFlag() };
  }

  /** Whether it has surely changed nothing, and never will without the page's word. */
  get isHarmless(): boolean {
    return this.envelope.supervised && !this.mayHaveCommitted;
  }

  /** Whether a new worker can take it over. */
  get isRepeatable(): boolean {
    return this.isHarmless && !this.isSettled && !this.hasActed && !this.options.isPinned;
  }

  resolve(value: unknown): void {
    this.isSettled = true;
    this.#resolve(value);
  }

  reject(error: unknown): void {
    this.isSettled = true;
    this.#reject(error);
  }

  clearTimer(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
  }

  /** Frees what it holds. Raising the flag also tells a worker that still runs it to stop. */
  release(): void {
    clearTimeout(this.timer);
    if (this.#isReleased) return;
    this.#isReleased = true;
    this.options.signal?.removeEventListener('abort', this.#onAbort);
    if (this.envelope.cancelFlag) raiseFlag(this.envelope.cancelFlag);
  }
}
