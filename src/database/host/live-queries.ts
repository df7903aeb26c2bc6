import { XyliteError } from '../../errors/xylite-error.js';
import type { CompiledQuery } from '../../xquery/query.js';
import { withTimeout } from '../scheduling/job.js';
import type { Control, Items, QueryRequest } from '../protocol/calls.js';
import type { Workspace } from '../workspace/workspace.js';
import { GivingWay, LivePacer, Pace } from './live-pacer.js';
import { QueryRun } from './query-run.js';
import { sameValue, toItems } from './wire-values.js';
import type { Host, Platform } from './host.js';

/** A tab may die between its commit and its message, and a frozen tab may miss one. */
const POLL_INTERVAL = 2000;

interface LiveQuery {
  readonly id: number;
  readonly request: QueryRequest;
  readonly pace: Pace;
  /** The workspace of its last run, which knows what that run read. */
  workspace?: Workspace;
  /** Its last result, or the message of its last error. */
  outcome?: Items | string;
  /** Whether a run is planned or under way. */
  isBusy: boolean;
  /** Whether a command has opened another database since its last run began. */
  hasNewContext: boolean;
}

/** Runs a query again when a database that it has read changes, and reports a different result. */
export class LiveQueries {
  readonly #host: Host;
  readonly #pacer: LivePacer;
  readonly #queries = new Map<number, LiveQuery>();
  #poll: ReturnType<typeof setInterval> | undefined;

  constructor(host: Host, watchForCalls: Platform['watchForCalls']) {
    this.#host = host;
    this.#pacer = new LivePacer(watchForCalls);
  }

  get isEmpty(): boolean {
    return this.#queries.size === 0;
  }

  async start(id: number, given: QueryRequest, control: Control): Promise<void> {
    const request = { ...given, transaction: undefined };
    const live = { id, request, pace: new Pace(), isBusy: true, hasNewContext: false };
    this.#queries.set(id, live);
    if (this.#host.isPersistent)
      this.#poll ??= setInterval(() => this.#host.catchUp(), POLL_INTERVAL);
    control.readsOnly?.();
    await this.#run(live, control);
    this.#finish(live);
  }

  stop(id: number): void {
    this.#queries.get(id)?.pace.end();
    this.#queries.delete(id);
    if (this.isEmpty) this.close();
  }

  close(): void {
    for (const { pace } of this.#queries.values()) pace.end();
    this.#queries.clear();
    clearInterval(this.#poll);
    this.#poll = undefined;
  }

  /** To be called for each of the page's calls, which slow queries give way to. */
  noteCall(): void {
    if (!this.isEmpty) this.#pacer.noteCall();
  }

  storeChanged(): void {
    this.#pacer.noteChange();
    for (const live of this.#queries.values()) this.#refresh(live);
  }

  /** For the queries whose context is the database that a command opened. */
  contextChanged(): void {
    for (const live of this.#queries.values()) {
      live.hasNewContext ||= live.request.database === undefined;
    }
    this.storeChanged();
  }

  #isLive(live: LiveQuery): boolean {
    return this.#queries.get(live.id) === live;
  }

  #refresh(live: LiveQuery): void {
    const isCurrent = !live.hasNewContext && live.workspace?.isCurrent();
    if (live.isBusy || isCurrent) return;
    live.isBusy = true;
    const rerun = (control: Control): Promise<boolean> => this.#run(live, control);
    void this.#pacer.run(live.pace, rerun).then(() => this.#finish(live));
  }

  /** The store may have changed again while the run was suspended or being reported. */
  #finish(live: LiveQuery): void {
    live.isBusy = false;
    if (this.#isLive(live) && live.workspace) this.#refresh(live);
  }

  /** Gives `false` if the run gave way, and so has reported nothing. */
  async #run(live: LiveQuery, control: Control): Promise<boolean> {
    const { id, request, pace } = live;
    const { events } = this.#host;
    let mayWrite = false;
    const compiled = (query: CompiledQuery): void => {
      refuseUpdates(query);
      mayWrite = query.writes;
    };
    const run = new QueryRun(this.#host, request, { compiled, acts: control.acts });
    let firstWorkspace: Workspace | undefined;
    live.workspace = undefined;
    try {
      const items = await this.#host.submit(request, {
        control: withTimeout(control, request.timeout),
        plan: (workspace) => {
          if (!this.#isLive(live)) return { result: undefined };
          if (!firstWorkspace) live.hasNewContext = false;
          firstWorkspace ??= workspace;
          live.workspace = workspace;
          const { result, apply } = pace.measuring(() => run.plan(workspace, toItems));
          // Only running it tells whether a call such as `sql:execute` writes.
          refuseUpdates({ updating: mayWrite && apply !== undefined });
          return { result };
        },
      });
      if (items && this.#isLive(live) && hasChanged(live, items))
        events.emit({ type: 'live', id, items });
    } catch (error) {
      if (error instanceof GivingWay) return false;
      // The data changed while it was suspended, which calls for a new run anyway.
      const isOvertaken = error instanceof XyliteError && error.code === 'xylite:replay';
      if (isOvertaken && !firstWorkspace?.isCurrent()) return this.#run(live, control);
      const isNews = this.#isLive(live) && hasChanged(live, String(error));
      if (isNews) events.emit({ type: 'live-error', id, error });
    }
    return true;
  }
}

function hasChanged(live: LiveQuery, outcome: Items | string): boolean {
  if (sameValue(live.outcome, outcome)) return false;
  live.outcome = outcome;
  return true;
}

function refuseUpdates({ updating }: { updating: boolean }): void {
  if (updating) throw new XyliteError('xylite:updating', 'A live query cannot update.');
}
