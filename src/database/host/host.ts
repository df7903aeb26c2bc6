import { XyliteError } from '../../errors/xylite-error.js';
import { IndexedDbStorage } from '../../storage/indexeddb-storage.js';
import { MemoryStorage } from '../../storage/memory-storage.js';
import type { Resource } from '../../xquery/context/dynamic-context.js';
import type { CompiledQuery } from '../../xquery/query.js';
import { Cache } from '../workspace/cache.js';
import { Committer } from '../scheduling/committer.js';
import { Events } from './events.js';
import { withTimeout, type Job, type Runner } from '../scheduling/job.js';
import type { Database } from '../model/database.js';
import { Network } from '../network/network.js';
import type { CallWatch, Change, Control, Limits, QueryRequest, Scope } from '../protocol/calls.js';
import type { NamedEvent, ServiceEvent, ServiceOptions, Session } from '../protocol/calls.js';
import { Cursors } from './cursors.js';
import { Environment } from './environment.js';
import { LiveQueries } from './live-queries.js';
import { QueryRun, type Finish, type QueryHooks } from './query-run.js';
import { Queue } from '../scheduling/queue.js';
import { Tabs } from '../scheduling/tabs.js';
import { Transactions } from '../scheduling/transactions.js';
import { untilDone } from '../scheduling/waiting.js';
import { StoreExtensions } from './store-extensions.js';
import type { WorkerExtension } from './extension.js';
import type { Storage } from '../../storage/storage.js';

/** The current databases, for work that only reads. */
export interface Reader {
  /** `undefined` if there is none of that name. */
  database(name: string): Database | undefined;
  compile(request: QueryRequest, hooks?: QueryHooks): CompiledQuery;
}

/** What a service is given by the program that runs it. */
export interface Platform {
  /** Those that every store has. */
  readonly extensions?: readonly WorkerExtension[];
  /** Gives one of Xylite's own extensions, if its code is here. */
  readonly findExtension?: (name: string) => Promise<WorkerExtension | undefined>;
  /** Serves `file:` URLs. Gives `undefined` if there is no such file. */
  readonly readFile?: (url: string) => Uint8Array | undefined;
  /** Reads what the document at a `file:` URL refers to, if that is in its folder. */
  readonly readSibling?: (url: string, address: string) => Uint8Array | undefined;
  /** In the place of the one that the options name. */
  readonly storage?: Storage;
  /** Lets work that nobody waits for learn, while it holds the thread, that a call has been made. */
  readonly watchForCalls?: () => CallWatch;
  /** Runs each attempt at a job, which holds the thread meanwhile. */
  readonly supervise?: <T>(control: Control, attempt: () => T) => T;
}

/** An open store: its parts, and the ways to run work on it. Every call is handed it. */
export class Host {
  readonly name: string;
  readonly cache: Cache;
  readonly committer: Committer;
  readonly events: Events;
  readonly network: Network;
  readonly transactions: Transactions;
  readonly isPersistent: boolean;
  readonly cursors = new Cursors(this);
  readonly live: LiveQueries;
  readonly extensions = new StoreExtensions(this);
  readonly findExtension: Platform['findExtension'];
  readonly supervise: NonNullable<Platform['supervise']>;
  #session: Session;
  #isCatchingUp = false;
  #isClosed = false;
  readonly #queue: Queue;
  readonly #tabs: Tabs | undefined;
  readonly #platform: Platform;
  readonly #baseUrl: string | undefined;

  constructor(options: ServiceOptions, emit: (event: ServiceEvent) => void, platform: Platform) {
    this.name = options.name;
    this.network = new Network(options.network, options.baseUrl);
    this.isPersistent = options.storage === 'indexeddb';
    const onLoss = (message: string): void => emit({ type: 'data-loss', message });
    const storage =
      platform.storage ??
      (this.isPersistent ? new IndexedDbStorage({ ...options, onLoss }) : new MemoryStorage());
    this.findExtension = platform.findExtension;
    this.supervise = platform.supervise ?? ((_control, attempt) => attempt());
    this.events = new Events(emit);
    this.live = new LiveQueries(this, platform.watchForCalls);
    this.cache = new Cache(storage, () => this.live.storeChanged());
    this.#tabs = this.isPersistent
      ? new Tabs(
          options.name,
          (changes) => this.#heard(changes),
          (event) => emit({ type: 'event', event }),
        )
      : undefined;
    this.committer = new Committer(this.cache, this.#tabs, (changes) => {
      this.events.changed(changes);
      this.live.storeChanged();
    });
    this.#queue = new Queue(this.committer);
    this.transactions = new Transactions(this.cache, this.committer);
    this.#session = options.session ?? { options: {} };
    this.#platform = platform;
    this.#baseUrl = options.baseUrl;
  }

  get session(): Session {
    return this.#session;
  }

  set session(session: Session) {
    const isOtherContext =
      session.opened !== this.#session.opened || session.openedPath !== this.#session.openedPath;
    this.#session = session;
    if (isOtherContext) this.live.contextChanged();
    this.events.emit({ type: 'session', session });
  }

  /** Moves whenever nodes that a call has kept may have become stale. */
  get revision(): number {
    return this.cache.generation;
  }

  /** Runs a job when its turn comes, in the scope's transaction if it has one. */
  submit<T>(scope: Scope, job: Job<T>): Promise<T> {
    if (scope.transaction !== undefined) return this.exclusively(scope, (run) => run(job));
    const own = this.extensions.forJob(job);
    return untilDone(() => this.#queue.submit(own), {
      watchdog: () => this.#watch(job),
      ended: job.ended,
    });
  }

  /** For a call of several jobs. Other calls come between them only while one is suspended. */
  async exclusively<T>(scope: Scope, work: (run: Runner) => Promise<T> | T): Promise<T> {
    let release = await this.#queue.turn();
    const outOfTurn = async (wait: Promise<void>): Promise<void> => {
      release();
      await wait.finally(async () => (release = await this.#queue.turn()));
    };
    const run: Runner = (job) =>
      untilDone(() => this.#runNow(scope, job), {
        watchdog: () => this.#watch(job),
        outOfTurn,
        ended: job.ended,
      });
    try {
      return await work(run);
    } finally {
      release();
    }
  }

  /** `work` may be run several times, so it must change nothing and catch only `XyliteError`s. */
  read<T>(request: Scope & Limits, control: Control, work: (reader: Reader) => T): Promise<T> {
    return this.submit(request, {
      control: withTimeout(control, request.timeout),
      plan: (workspace) => {
        const environment = new Environment(this, workspace, this.#session, request.permission);
        const result = work({
          database: (name) => environment.readable(name),
          compile: (query, hooks) => new QueryRun(this, query, hooks).compile(workspace),
        });
        return { result };
      },
    });
  }

  /** Runs a query and stores its updates. Like `work` above, `finish` may be run several times. */
  evaluate<T>(
    request: QueryRequest,
    control: Control,
    finish: Finish<T>,
    hooks?: QueryHooks,
  ): Promise<T> {
    const query = new QueryRun(this, request, { acts: control.acts, ...hooks });
    return this.submit(request, query.asJob(withTimeout(control, request.timeout), finish));
  }

  /** Tells the listeners of every tab. */
  sendEvent(event: NamedEvent): void {
    this.events.emit({ type: 'event', event });
    this.#tabs?.sendEvent(event);
  }

  /** What is at an address outside the store. */
  readExternal(uri: string): Resource | undefined {
    const { readFile } = this.#platform;
    const url =
      readFile && URL.canParse(uri, this.#baseUrl) ? new URL(uri, this.#baseUrl) : undefined;
    const content = url?.protocol === 'file:' ? readFile?.(url.href) : undefined;
    return content
      ? { content, readSibling: this.siblingsOf(url?.href) }
      : this.network.resource(uri);
  }

  siblingsOf(url: string | undefined): Resource['readSibling'] {
    const { readSibling } = this.#platform;
    return url && readSibling ? (address) => readSibling(url, address) : undefined;
  }

  /** Looks for other tabs' commits without being asked, for the sake of live queries. */
  catchUp(): void {
    if (this.#isCatchingUp || this.live.isEmpty) return;
    this.#isCatchingUp = true;
    const look = (): Promise<void> => {
      this.#isCatchingUp = false;
      return this.committer.catchUp();
    };
    // A failure is met again, and reported, by the next call.
    this.exclusively({}, look).catch(() => undefined);
  }

  /** Waits for the calls before it. */
  close(): Promise<void> {
    this.extensions.close();
    this.live.close();
    return this.exclusively({}, () => {
      this.#isClosed = true;
      this.#tabs?.close();
      this.cache.storage.close();
    });
  }

  #runNow<T>({ transaction }: Scope, given: Job<T>): Promise<T> {
    const job = this.extensions.forJob(given);
    if (job.workspace) return this.committer.runIn(job.workspace, job);
    if (transaction === undefined) return this.#queue.runNow(job);
    return this.transactions.run(transaction, job);
  }

  /** Throws if a job that is suspended should wait no longer. */
  #watch({ control }: Job<unknown>): void {
    if (this.#isClosed) throw new XyliteError('xylite:closed', 'The store has been closed.');
    control.watchdog?.();
  }

  #heard(changes: readonly Change[]): void {
    this.events.changed(changes);
    this.catchUp();
  }
}
