/**
 * The page's end of the link. It keeps the calls in order, and stops them.
 *
 * A call with a signal or a timeout is supervised, and so is every call made while such a one is
 * pending. A supervised call changes nothing without asking the page. That is why a cancelled
 * call can reject at once, and why the calls behind a stuck one can go to a new worker without
 * any taking effect twice.
 */
import type {
  ExtensionSource,
  ServiceEvent,
  ServiceOptions,
} from '../../database/protocol/calls.js';
import { XyliteError } from '../../errors/xylite-error.js';
import { reportLoss } from '../page/data-loss.js';
import { notify } from '../page/page.js';
import { cancelled, closed, throwIfCancelled, workerFailure } from './failures.js';
import { createFlag, raiseFlag } from './flags.js';
import type { Call, CallName, Connect, Connection, Notice, Outcome } from './messages.js';
import { PendingCall, type PendingOptions } from './pending-call.js';
import { wrapFailure, decodeError } from './wire-error.js';

/** Milliseconds that the worker gets to report a timeout itself. */
const TIMEOUT_MARGIN = 50;
/** Milliseconds for a call to stop in, before its worker counts as stuck. */
const PATIENCE = { readingFlags: 500, withoutFlags: 50, irreplaceable: 10_000, closing: 2000 };
/** Milliseconds between looks at whether the worker has answered every call. */
const IDLE_POLL = 10;
const LONGEST_TIMER = 2 ** 31 - 1;

export interface LinkListener {
  onEvent(event: ServiceEvent): void;
  /** A new worker has taken over. Calls made in here reach it before any other. */
  onRestart(): void;
  /** The worker has died. */
  onLost(error: XyliteError): void;
}

function isStoppable({ signal, timeout }: PendingOptions): boolean {
  return signal !== undefined || timeout !== undefined;
}

export class Link {
  listener: LinkListener | undefined;
  readonly #connect: Connect;
  readonly #storageReady: Promise<void> | undefined;
  readonly #flags = { probe: createFlag(), closing: createFlag() };
  readonly #pending = new Map<number, PendingCall>();
  #options: ServiceOptions;
  #connection: Connection | undefined;
  #isConnecting = false;
  #failOpening: ((error: XyliteError) => void) | undefined;
  #lastId = 0;
  #stoppableCalls = 0;
  /** The supervised call that the worker last said it was running. */
  #running: PendingCall | undefined;
  /** Raised with the next call, to tell a worker that is busy with a live query. */
  #callFlag: string | undefined;
  #patience = PATIENCE.readingFlags;
  /** While it is set, every call rejects with it. */
  #refusal: XyliteError | undefined;

  /** @param storageReady The worker starts at once, but opens the store only after this. */
  constructor(connect: Connect, options: ServiceOptions, storageReady?: Promise<void>) {
    this.#storageReady = storageReady;
    this.#connect = connect;
    this.#options = options;
  }

  readonly call = ((name, request, options = {}) => this.#request(name, request, options)) as Call;

  /** Like `call`, but for the present worker alone. */
  pinned(): Call {
    const connection = this.#connection;
    return (async (name, request, options) => {
      if (connection && connection === this.#connection) {
        return this.#request(name, request, { ...options, isPinned: true });
      }
      throw this.#refusal ?? workerFailure('The worker was restarted meanwhile. Try again.');
    }) as Call;
  }

  /** Starts a worker and opens the store in it. */
  async open(): Promise<void> {
    const connection = await this.#connect({
      onNotice: (notice) => this.#onNotice(notice),
      onCrash: (reason, isGone) => this.#onCrash(reason, isGone),
    });
    try {
      const outcome = await new Promise<Outcome>((resolve, reject) => {
        this.#failOpening = reject;
        Promise.resolve(this.#storageReady)
          .then(() => connection.endpoint.open(this.#options, this.#flags))
          .then(resolve, reject);
      });
      if ('error' in outcome) throw decodeError(outcome.error);
      if (this.#refusal) throw this.#refusal;
    } catch (error) {
      connection.end();
      throw error;
    } finally {
      this.#failOpening = undefined;
    }
    this.#connection = connection;
  }

  /** Has every later worker add the extension before it answers a call. */
  keepExtension(source: ExtensionSource): void {
    this.#options = { ...this.#options, extensions: [...(this.#options.extensions ?? []), source] };
  }

  /** Ends the worker once it has answered every call. The next call starts another. */
  async restart(): Promise<void> {
    while (this.#pending.size > 0) await new Promise((resume) => setTimeout(resume, IDLE_POLL));
    this.#disconnect();
  }

  /** Stops long queries that only read, so that closing waits for writes alone. */
  beginClosing(): void {
    raiseFlag(this.#flags.closing);
  }

  /**
   * For when all writes have been answered. The worker gets a moment to tidy up, but it may be
   * in a cancelled or live query that never ends.
   */
  async close(): Promise<void> {
    if (this.#connection) {
      const isBusy = [...this.#pending.values()].some((call) => call.isStopping);
      await new Promise((resume) => {
        const timer = setTimeout(resume, isBusy ? 0 : PATIENCE.closing);
        this.pinned()('close', {})
          .finally(() => clearTimeout(timer))
          .then(resume, resume);
      });
    }
    this.#refusal = closed();
    this.#disconnect();
    this.#rejectPending(this.#refusal);
    Object.values(this.#flags).forEach(raiseFlag);
  }

  async #request(name: CallName, request: unknown, options: PendingOptions): Promise<unknown> {
    if (this.#refusal) throw this.#refusal;
    throwIfCancelled(options.signal);
    const supervised = isStoppable(options) || this.#stoppableCalls > 0;
    const message = { id: ++this.#lastId, name, request, supervised };
    const call = new PendingCall(message, options, (aborted) =>
      this.#stop(aborted, cancelled(options.signal)),
    );
    if (isStoppable(options)) this.#stoppableCalls++;
    this.#pending.set(message.id, call);
    if (this.#connection) void this.#send(call, this.#connection);
    else void this.#reconnect();
    this.#raiseCallFlag();
    return call.result;
  }

  #raiseCallFlag(): void {
    if (this.#callFlag) raiseFlag(this.#callFlag);
    this.#callFlag = undefined;
  }

  async #send(call: PendingCall, connection: Connection): Promise<void> {
    try {
      const outcome = await connection.endpoint.call(call.envelope);
      if ('error' in outcome) call.reject(decodeError(outcome.error));
      else call.resolve(outcome.value);
    } catch (error) {
      call.reject(wrapFailure(error, 'xylite:argument', 'A value could not be passed on'));
    }
    this.#forget(call);
    if (this.#refusal?.code === 'xylite:busy' && !this.#running) this.#refusal = undefined;
  }

  #forget(call: PendingCall): void {
    call.release();
    if (this.#running === call) this.#running = undefined;
    if (this.#pending.delete(call.envelope.id) && isStoppable(call.options)) this.#stoppableCalls--;
  }

  #rejectPending(error: unknown, which: (call: PendingCall) => boolean = () => true): void {
    for (const call of [...this.#pending.values()].filter(which)) {
      call.reject(error);
      this.#forget(call);
    }
  }

  #onNotice(message: Notice): void {
    if (message.notice === 'flags-unreadable') this.#patience = PATIENCE.withoutFlags;
    if (message.notice === 'watching') {
      this.#callFlag = message.flag;
      if (this.#pending.has(this.#lastId) && this.#lastId > message.lastCall) this.#raiseCallFlag();
    }
    if (message.notice === 'event') {
      const { event } = message;
      if (event.type === 'session') this.#options = { ...this.#options, session: event.session };
      else if (event.type === 'data-loss') reportLoss(event.message);
      else this.listener?.onEvent(event);
    }

    const call = 'call' in message && this.#pending.get(message.call);
    if (!call) return;
    if (message.notice === 'started') {
      this.#onStarted(call);
    } else if (message.notice === 'progress') {
      if (!call.isSettled) notify(call.options.onProgress!, message.progress);
    } else if (message.notice === 'acts') {
      call.hasActed = true;
    } else if (message.notice === 'postponed') {
      if (!call.isStopping) call.clearTimer();
      this.#running = undefined;
    } else if (!call.isStopping) {
      call.mayHaveCommitted = true;
      // Applying a large update takes a while, and is no reason to restart.
      this.#running = undefined;
      void this.#connection?.endpoint.allowCommit(message.call);
    }
  }

  #onStarted(call: PendingCall): void {
    this.#running = call;
    const { timeout } = call.options;
    if (call.isStopping) {
      this.#awaitStop(call);
    } else if (timeout !== undefined) {
      const message = `The call took longer than its timeout of ${timeout} ms.`;
      call.timer ??= setTimeout(
        () => this.#stop(call, new XyliteError('xylite:timeout', message)),
        Math.min(timeout + TIMEOUT_MARGIN, LONGEST_TIMER),
      );
    }
  }

  #stop(call: PendingCall, error: XyliteError): void {
    call.isStopping = true;
    call.release();
    if (call.isHarmless) call.reject(error);
    if (this.#connection) this.#awaitStop(call);
    else this.#forget(call);
  }

  /** Tells the worker to stop the call, and sees to it that the worker is not stuck in it. */
  #awaitStop(call: PendingCall): void {
    let hasAnswered = false;
    void this.#connection?.endpoint.cancel(call.envelope.id).then(() => (hasAnswered = true));
    clearTimeout(call.timer);
    call.timer = setTimeout(
      () => {
        if (this.#running !== call) return;
        if (hasAnswered) this.#awaitStop(call);
        else this.#onStuck();
      },
      this.#isReplaceable ? this.#patience : PATIENCE.irreplaceable,
    );
  }

  /** The data of a memory store would go with its worker. */
  get #isReplaceable(): boolean {
    return this.#options.storage === 'indexeddb';
  }

  #onStuck(): void {
    if (this.#isReplaceable) {
      this.#disconnect();
      this.#rejectPending(
        workerFailure(
          'The worker was restarted to stop a query. A change by this call is stored whole ' +
            'or not at all: check before repeating it.',
        ),
        (call) => !call.isRepeatable,
      );
      void this.#reconnect();
      return;
    }
    this.#refusal = new XyliteError(
      'xylite:busy',
      'A cancelled query is still running, and a new worker would not have the data of this ' +
        'memory store. Try again later, or close the store.',
    );
    for (const call of this.#pending.values()) {
      if (!call.isStopping && call.isHarmless) this.#stop(call, this.#refusal);
    }
  }

  #onCrash(reason: string, isGone: boolean): void {
    if (!isGone && !this.#isReplaceable) return;
    const outlook = this.#isReplaceable
      ? 'What was stored is safe, and the next call starts a new worker.'
      : 'The data of this memory store is gone. Open a new store.';
    const error = workerFailure(`The worker stopped (${reason}). ${outlook}`);
    if (!this.#isReplaceable) this.#refusal = error;
    this.#failOpening?.(error);
    this.#disconnect();
    this.#rejectPending(error);
    this.listener?.onLost(error);
  }

  #disconnect(): void {
    this.#connection?.end();
    this.#connection = undefined;
    this.#running = undefined;
  }

  async #reconnect(): Promise<void> {
    if (this.#isConnecting) return;
    this.#isConnecting = true;
    try {
      await this.open();
      const waiting = [...this.#pending.values()];
      this.listener?.onRestart();
      for (const call of waiting) {
        call.clearTimer();
        void this.#send(call, this.#connection!);
      }
    } catch (error) {
      this.#rejectPending(error);
    } finally {
      this.#isConnecting = false;
    }
  }
}
