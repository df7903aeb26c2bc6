import type { QueryRequest, ServiceEvent } from '../database/protocol/calls.js';
import type { XyliteError } from '../errors/xylite-error.js';
import { checkChoice, checkFunction } from './page/arguments.js';
import { latestLoss, watchLosses } from './page/data-loss.js';
import type { Link, LinkListener } from './link/link.js';
import { decodeError, type WireError } from './link/wire-error.js';
import { notify } from './page/page.js';
import { explainMisplacedValue } from './template.js';
import type { DataLoss, LiveOptions, StoreEvents } from './types.js';
import { reviveItems } from './values.js';

interface LiveQuery {
  readonly request: QueryRequest & { id: number };
  readonly listener: (items: never[]) => void;
  readonly fail: (error: unknown) => void;
  readonly stop: () => void;
  /** Until then the link still holds the call that starts it. */
  isStarted: boolean;
}

type Listeners = { [Type in keyof StoreEvents]: Set<(event: StoreEvents[Type]) => void> };

type LossSubscriber = (loss: DataLoss) => void;

function ignore(): void {}

/** What the app has asked for once and expects to last, also when the worker is replaced. */
export class Subscriptions implements LinkListener {
  readonly #link: Link;
  readonly #liveQueries = new Map<number, LiveQuery>();
  readonly #listeners: Listeners = {
    change: new Set(),
    event: new Set(),
    trace: new Set(),
    dataloss: new Set(),
  };
  readonly #isPersistent: boolean;
  readonly #stopWatchingLosses: () => void;
  readonly #modules = new Map<string, string>();
  #lastId = 0;

  constructor(link: Link, isPersistent: boolean) {
    this.#link = link;
    link.listener = this;
    this.#isPersistent = isPersistent;
    this.#stopWatchingLosses = watchLosses((loss) => {
      if (isPersistent) for (const listener of [...this.#listeners.dataloss]) listener(loss);
    });
  }

  get dataLoss(): DataLoss | undefined {
    return this.#isPersistent ? latestLoss() : undefined;
  }

  live(request: QueryRequest, listener: LiveQuery['listener'], options: LiveOptions): () => void {
    checkFunction(listener, 'The listener');
    const { signal, onError = console.error } = options;
    if (signal?.aborted) return ignore;

    const id = ++this.#lastId;
    const stop = (): void => {
      signal?.removeEventListener('abort', stop);
      if (!this.#liveQueries.delete(id)) return;
      this.#link.call('stopLive', { id }).catch(ignore);
    };
    const fail = (error: unknown): void => {
      if (!this.#liveQueries.has(id)) return;
      notify(onError, explainMisplacedValue(error, request.text) as XyliteError);
    };
    const query = { request: { ...request, id }, listener, fail, stop, isStarted: false };
    this.#liveQueries.set(id, query);
    signal?.addEventListener('abort', stop);
    this.#link
      .call('startLive', query.request, { signal })
      .catch(fail)
      .finally(() => (query.isStarted = true));
    return stop;
  }

  on<Type extends keyof StoreEvents>(
    type: Type,
    listener: (event: StoreEvents[Type]) => void,
  ): () => void {
    checkChoice(type, ['change', 'event', 'trace', 'dataloss'], 'The event');
    checkFunction(listener, 'The listener');
    // A function of its own, so that subscribing twice takes unsubscribing twice.
    const subscriber = (event: StoreEvents[Type]): void => notify(listener, event);
    this.#listeners[type].add(subscriber);
    if (type === 'dataloss') this.#tellOfEarlierLoss(subscriber as LossSubscriber);
    this.#chooseEvents();
    return () => {
      if (this.#listeners[type].delete(subscriber)) this.#chooseEvents();
    };
  }

  async registerModule(namespace: string, url: string): Promise<void> {
    await this.#link.call('registerModule', { namespace, url });
    this.#modules.set(namespace, url);
  }

  clear(): void {
    this.#stopWatchingLosses();
    for (const query of this.#liveQueries.values()) query.stop();
    for (const listeners of Object.values(this.#listeners)) listeners.clear();
  }

  onEvent(event: ServiceEvent): void {
    if (event.type === 'live') {
      const query = this.#liveQueries.get(event.id);
      if (query) notify(query.listener, reviveItems<never>(event.items));
    } else if (event.type === 'live-error') {
      this.#liveQueries.get(event.id)?.fail(decodeError(event.error as WireError));
    } else if (event.type === 'trace') {
      for (const listener of this.#listeners.trace) listener(event.message);
    } else if (event.type === 'event') {
      for (const listener of this.#listeners.event) listener(event.event);
    } else if (event.type === 'change') {
      for (const change of event.changes) {
        for (const listener of this.#listeners.change) listener(change);
      }
    }
  }

  onRestart(): void {
    for (const [namespace, url] of this.#modules) {
      this.#link.call('registerModule', { namespace, url }).catch(console.error);
    }
    this.#chooseEvents();
    for (const query of this.#liveQueries.values()) {
      if (query.isStarted) this.#link.call('startLive', query.request).catch(query.fail);
    }
  }

  onLost(error: XyliteError): void {
    for (const query of this.#liveQueries.values()) {
      if (query.isStarted) query.fail(error);
    }
  }

  /** Most losses are found while the store opens, before anyone can subscribe. */
  #tellOfEarlierLoss(subscriber: LossSubscriber): void {
    const loss = this.dataLoss;
    queueMicrotask(() => {
      if (loss && this.#listeners.dataloss.has(subscriber)) subscriber(loss);
    });
  }

  #chooseEvents(): void {
    const { change, trace } = this.#listeners;
    const wanted = { change: change.size > 0, trace: trace.size > 0 };
    // It fails only without a worker, and the next worker is told again.
    this.#link.call('subscribe', wanted).catch(ignore);
  }
}
