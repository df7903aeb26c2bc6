import { XyliteError } from '../../errors/xylite-error.js';
import type { Host } from '../host.js';
import { withTimeout } from '../job.js';
import type { Control, Items, QueryRequest } from '../protocol.js';
import type { Workspace } from '../workspace.js';
import { resuming } from './background-jobs.js';
import { QueryRun } from './query-run.js';
import { sameValue, toItems } from './wire-values.js';

/** A tab may die between its commit and its message, and a frozen tab may miss one. */
const POLL_INTERVAL = 2000;

interface LiveQuery {
  readonly request: QueryRequest;
  /** The workspace of its last run, which knows what that run read. */
  workspace?: Workspace;
  /** Its last result, or the message of its last error. */
  outcome?: Items | string;
  isQueued: boolean;
}

/** Runs a query again when a database that it has read changes, and reports a different result. */
export class LiveQueries {
  readonly #host: Host;
  readonly #queries = new Map<number, LiveQuery>();
  #poll: ReturnType<typeof setInterval> | undefined;

  constructor(host: Host) {
    this.#host = host;
  }

  get isEmpty(): boolean {
    return this.#queries.size === 0;
  }

  start(id: number, request: QueryRequest, control: Control): Promise<void> {
    const live = { request: { ...request, transaction: undefined }, isQueued: false };
    this.#queries.set(id, live);
    if (this.#host.isPersistent)
      this.#poll ??= setInterval(() => this.#host.catchUp(), POLL_INTERVAL);
    control.readsOnly?.();
    return this.#run(id, live, control);
  }

  stop(id: number): void {
    this.#queries.delete(id);
    if (this.isEmpty) this.close();
  }

  close(): void {
    this.#queries.clear();
    clearInterval(this.#poll);
    this.#poll = undefined;
  }

  storeChanged(): void {
    for (const [id, live] of this.#queries) {
      if (!live.isQueued && !live.workspace?.isCurrent()) void this.#run(id, live);
    }
  }

  /** For the queries whose context is the database that a command opened. */
  contextChanged(): void {
    for (const [id, live] of this.#queries) {
      if (!live.isQueued && live.request.database === undefined) void this.#run(id, live);
    }
  }

  async #run(id: number, live: LiveQuery, control: Control = {}): Promise<void> {
    live.isQueued = true;
    live.workspace = undefined;
    const { request } = live;
    const run = new QueryRun(this.#host, request, { compiled: refuseUpdates });
    const isLive = (): boolean => this.#queries.get(id) === live;
    await this.#host.exclusively({}, async (runJob) => {
      try {
        if (!isLive()) return;
        const items = await resuming(runJob, {
          control: withTimeout(control, request.timeout),
          plan: (workspace) => {
            live.workspace = workspace;
            return { result: run.plan(workspace, toItems).result };
          },
        });
        if (isLive() && hasChanged(live, items))
          this.#host.events.emit({ type: 'live', id, items });
      } catch (error) {
        const isNews = isLive() && hasChanged(live, String(error));
        if (isNews) this.#host.events.emit({ type: 'live-error', id, error });
      } finally {
        live.isQueued = false;
      }
    });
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
