import type {
  Destination,
  NodeKey,
  QueryOptions,
  RunReport,
  RunRequest,
  Source,
  Store,
  ViewRequestOf,
  ViewRequests,
  ViewResponseOf,
  Views,
  ViewStatus,
} from '../../index.js';
import { failureOf, wasCancelled, type Failure } from './failure.js';
import { Model } from './model.js';

export interface Run
  extends Source, Pick<QueryOptions, 'variables' | 'namespaces' | 'serialization'> {
  /** Nobody asked for this very run, so it must change nothing and may be cancelled at will. */
  readonly automatic?: boolean;
  /** The editor's tab that it comes from. */
  readonly tab?: object;
  /** The user has not written this query, so no place in it means anything to them. */
  readonly isGenerated?: boolean;
}

/** Adds extensions to the store as they are needed. */
export interface ExtensionSupply {
  /** Sends a run or a check, and again if it has lacked an extension that could be added. */
  around<Answer>(source: RunRequest, send: () => Promise<Answer>): Promise<Answer>;
  /** Adds those whose functions someone who writes this text may want. */
  loadFor(text: string): Promise<void>;
}

export interface Outcome {
  readonly run: Run;
  readonly report?: RunReport;
  readonly failure?: Failure;
}

/** Asks lists to scroll to something, except the one that the user is working in. */
export interface Reveal {
  readonly what: 'selection' | 'hits';
  readonly source?: unknown;
}

/** A run that ends sooner than this, in milliseconds, gets no Stop button to flicker. */
const SLOW_RUN = 200;

const NOTHING: ViewStatus = {
  stale: false,
  documents: 0,
  hits: 0,
  selected: 0,
  trail: [],
  canGoBack: false,
  canGoForward: false,
};

/** What linked views share: a database, the last result, the selection and the filter. */
export class Exploration extends Model {
  status = NOTHING;
  outcome?: Outcome;
  reveal?: Reveal;
  /** Moves whenever views must ask again. */
  version = 0;
  /** Moves with each result, but not when a run is repeated on changed data. */
  resultVersion = 0;
  readOnly = false;
  /** Repeats the last query after every change, and not only when its nodes may be gone. */
  keepCurrent = false;
  extensions?: ExtensionSupply;
  /** Limits the views to each new result. */
  filtersResults = false;
  /** Awaited before each run that may update. */
  beforeUpdating?: (run: Run, signal: AbortSignal) => Promise<void>;
  #database?: string;
  readonly #views: Views;
  readonly #unsubscribe: () => void;
  #running?: { readonly run: Run; readonly controller: AbortController; isSlow: boolean };
  #queued?: Run;
  #outdated = false;
  #closed = false;

  constructor(readonly store: Store) {
    super();
    this.#views = store.views();
    this.#unsubscribe = store.on('change', () => this.#outdate());
  }

  get database(): string | undefined {
    return this.#database;
  }

  /** Equal for as long as the views show the same part of the same database. */
  get scope(): string {
    return JSON.stringify([this.#database, this.status.filtered, this.status.trail]);
  }

  get running(): Run | undefined {
    return this.#running?.run;
  }

  get isSlow(): boolean {
    return this.#running?.isSlow ?? false;
  }

  ask<Name extends keyof ViewRequests>(
    name: Name,
    request: ViewRequestOf<Name>,
    options?: QueryOptions,
  ): Promise<ViewResponseOf<Name>> {
    const database = this.#database;
    const send = (): Promise<ViewResponseOf<Name>> => {
      if (this.#closed) return Promise.reject(new Error('The view has been closed.'));
      return this.#views.request(name, request, { ...options, database });
    };
    const compiles = name === 'run' || name === 'check';
    return compiles && this.extensions
      ? this.extensions.around(request as RunRequest, send)
      : send();
  }

  async open(database: string | undefined, { keepResult = false } = {}): Promise<void> {
    this.#database = database;
    if (keepResult) return this.apply(this.ask('status', {}));
    return this.clear();
  }

  async clear(): Promise<void> {
    this.#supersede();
    this.outcome = undefined;
    await this.apply(this.ask('clear', {}));
  }

  /** Gives nothing if a newer run has taken its place. */
  async run(run: Run, repeated = false): Promise<Outcome | undefined> {
    // A keystroke must not cancel an update that the user is waiting for.
    if (run.automatic && this.running && !this.running.automatic) {
      this.#queued = run;
      return undefined;
    }
    this.#supersede();
    const running = { run, controller: new AbortController(), isSlow: false };
    this.#running = running;
    this.changed();
    const slowTimer = setTimeout(() => {
      running.isSlow = true;
      this.changed();
    }, SLOW_RUN);
    const outcome = await this.#attempt(run, running.controller.signal);
    clearTimeout(slowTimer);
    if (this.#running !== running) return undefined;
    this.#running = undefined;
    this.outcome = outcome;
    if (outcome.report) {
      if (!repeated) this.resultVersion++;
      this.#show(outcome.report.status, repeated ? undefined : { what: 'hits' });
      if (this.filtersResults) await this.navigate(this.status.hits > 0 ? 'hits' : 'root');
    }
    this.changed();
    if (this.#queued) void this.run(this.#queued);
    else if (this.#outdated) void this.#catchUp();
    return outcome;
  }

  stop(): void {
    this.#queued = undefined;
    this.#running?.controller.abort();
  }

  select(key: NodeKey | undefined, source?: unknown, toggle = false): Promise<void> {
    return this.apply(this.ask('select', { key, toggle }), { what: 'selection', source });
  }

  navigate(to: Destination): Promise<void> {
    return this.apply(this.ask('navigate', { to }));
  }

  /** Adopts the status that a request gives. If it fails, the views ask again and say why. */
  async apply(request: Promise<ViewStatus>, reveal?: Reveal): Promise<void> {
    this.#show(await request.catch(() => NOTHING), reveal);
  }

  close(): void {
    this.#supersede();
    this.#unsubscribe();
    // If this fails, the worker is gone, and what it kept with it.
    this.ask('close', {}).catch(() => undefined);
    this.#closed = true;
  }

  #supersede(): void {
    this.stop();
    this.#running = undefined;
  }

  async #attempt(run: Run, signal: AbortSignal): Promise<Outcome> {
    const { text, language, files, variables, namespaces, serialization } = run;
    const readOnly = this.readOnly || (run.automatic ?? false);
    const options = { variables, namespaces, serialization, signal };
    try {
      if (!readOnly && this.beforeUpdating) await this.beforeUpdating(run, signal);
      return { run, report: await this.ask('run', { text, language, files, readOnly }, options) };
    } catch (error) {
      const failure = failureOf(error);
      const isInGenerated = run.isGenerated && failure.uri === undefined;
      return {
        run,
        failure: isInGenerated ? Object.assign(failure, { line: undefined }) : failure,
      };
    }
  }

  #show(status: ViewStatus, reveal?: Reveal): void {
    this.status = status;
    this.reveal = reveal ?? this.reveal;
    this.version++;
    this.changed();
  }

  /** One commit may report thousands of changes, which need one answer. */
  #outdate(): void {
    if (this.#outdated) return;
    this.#outdated = true;
    setTimeout(() => void this.#catchUp());
  }

  async #catchUp(): Promise<void> {
    if (this.#running || this.#closed) return;
    this.#outdated = false;
    await this.apply(this.ask('status', {}));
    if (!this.outcome || this.#running || this.#closed) return;
    const { run, report, failure } = this.outcome;
    const repeatable = run.language !== 'commands' && !report?.updating && !wasCancelled(failure);
    if (repeatable && (this.keepCurrent || (report && this.status.stale))) {
      await this.run({ ...run, automatic: true }, true);
    }
  }
}
