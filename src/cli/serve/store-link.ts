import { Worker } from 'node:worker_threads';
import { XyliteError } from '../../errors/xylite-error.js';
import type { ServeSettings } from './arguments.js';
import { GAUGES, type Answer, type Call, type Notice, type Question } from './link.js';
import type { Reply, StoreCalls, ThreadData } from './link.js';

/** Milliseconds. A query that overruns its limit by this much is in a step that no watchdog ends. */
const GRACE = 2000;
const BETWEEN_LOOKS = 250;
const MOST_UNANSWERED = 10_000;

interface Pending {
  readonly call: Call;
  resolve(answer: unknown): void;
  reject(error: Error): void;
}

export interface LinkListener {
  disconnect(client: number): void;
  /** The store's thread is gone, and with it the sessions of the connected clients. */
  restarted(reason: string): void;
  failed(error: Error): void;
}

/** Runs the store on a thread of its own, and replaces that if it hangs or dies. */
export class StoreLink {
  listener: LinkListener | undefined;
  readonly #script: URL;
  readonly #settings: ServeSettings;
  readonly #gauges = new Int32Array(new SharedArrayBuffer(16));
  readonly #pending = new Map<number, Pending>();
  #unsent: Call[] = [];
  #lastId = 0;
  /** Absent while one starts. */
  #worker: Worker | undefined;
  #watch: NodeJS.Timeout | undefined;

  /** @param script The command's own, which runs the store when it finds itself in a worker. */
  constructor(script: URL, settings: ServeSettings) {
    this.#script = script;
    this.#settings = settings;
  }

  /** Gives the password that was made for `admin`, if one was. */
  start(adminPassword?: string): Promise<string | undefined> {
    const workerData: ThreadData = {
      settings: this.#settings,
      adminPassword,
      gauges: this.#gauges,
    };
    const worker = new Worker(this.#script, { workerData });
    return new Promise((resolve, reject) => {
      worker.on('message', (message: Reply[] | Notice) => {
        if (Array.isArray(message)) return message.forEach((reply) => this.#settle(reply));
        if (message.notice === 'disconnect') return this.listener?.disconnect(message.client);
        if (message.notice === 'failed')
          return reject(new XyliteError(message.code, message.message));
        this.#adopt(worker);
        resolve(message.newPassword);
      });
      worker.on('error', (error) => {
        if (worker === this.#worker) void this.#replace(worker, `It failed: ${error.message}`);
        else reject(error);
      });
    });
  }

  /** Rejects if the store is too busy, or if its thread ended while it had the call. */
  call<Name extends keyof StoreCalls>(name: Name, question: Question<Name>): Promise<Answer<Name>> {
    if (this.#pending.size >= MOST_UNANSWERED && name !== 'leave' && name !== 'close') {
      return Promise.reject(new Error('The server is too busy. Try again shortly.'));
    }
    return new Promise((resolve, reject) => {
      // It wraps around as the gauge does.
      const call: Call = [(this.#lastId = (this.#lastId + 1) | 0), name, question];
      this.#pending.set(call[0], { call, resolve, reject });
      Atomics.store(this.#gauges, GAUGES.unanswered, this.#pending.size);
      if (this.#unsent.push(call) === 1) setImmediate(() => this.#send());
    });
  }

  /** Waits for the calls before it. */
  async close(): Promise<void> {
    await this.call('close', undefined).catch(() => undefined);
    clearInterval(this.#watch);
    await this.#worker?.terminate();
  }

  #send(): void {
    if (this.#worker && this.#unsent.length > 0) this.#worker.postMessage(this.#unsent.splice(0));
  }

  #settle([id, answer, failure]: Reply): void {
    const pending = this.#pending.get(id);
    this.#pending.delete(id);
    Atomics.store(this.#gauges, GAUGES.unanswered, this.#pending.size);
    if (failure === undefined) pending?.resolve(answer);
    else pending?.reject(new Error(failure));
  }

  #adopt(worker: Worker): void {
    this.#worker = worker;
    let seen = { attempt: -1, since: 0 };
    this.#watch = setInterval(() => {
      const attempt = Atomics.load(this.#gauges, GAUGES.attempt);
      const limit = Atomics.load(this.#gauges, GAUGES.limit);
      if (attempt !== seen.attempt) seen = { attempt, since: performance.now() };
      if (limit === 0 || performance.now() - seen.since < limit + GRACE) return;
      void this.#replace(worker, `A query did not stop after ${limit} ms.`);
    }, BETWEEN_LOOKS);
    this.#send();
  }

  /** Nothing acknowledged is lost, as it is on disk. Calls that were never taken go to the next. */
  async #replace(worker: Worker, reason: string): Promise<void> {
    clearInterval(this.#watch);
    this.#worker = undefined;
    await worker.terminate();
    Atomics.store(this.#gauges, GAUGES.limit, 0);
    const taken = Atomics.load(this.#gauges, GAUGES.taken);
    const failure = `The store was restarted. ${reason} A write is stored whole or not at all.`;
    for (const id of this.#pending.keys()) {
      if (((id - taken) | 0) <= 0) this.#settle([id, undefined, failure]);
    }
    this.#unsent = Array.from(this.#pending.values(), ({ call }) => call);
    this.listener?.restarted(reason);
    await this.start().catch((error: Error) => this.listener?.failed(error));
  }
}
