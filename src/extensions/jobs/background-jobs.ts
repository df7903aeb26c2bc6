import {
  detachedValue,
  optionValue,
  QueryRun,
  SYSTEM_DATABASE,
  SystemDatabase,
  withTimeout,
  XyliteError,
  type Host,
  type Runner,
  type Sequence,
} from '../../interface/index.js';
import { readSchedule } from './schedule.js';
import { currentJob, type JobRequest, type JobScheduler, type JobStatus } from './scheduler.js';
import { listServices } from './services.js';
import { ServerLog } from './log.js';

/** Nobody is there to cancel a job, and while it runs the worker does nothing else. */
const JOB_TIMEOUT = 60_000;
/** Timers overflow beyond this. */
const LONGEST_DELAY = 2 ** 31 - 1;

class BackgroundJob {
  readonly created = Date.now();
  /** When its next run is due; absent if it has none. */
  due: number | undefined;
  isRunning = false;
  /** Called, and forgotten, when a run ends or the job is stopped. */
  readonly waiters: (() => void)[] = [];
  duration: number | undefined;
  outcome: { value: Sequence } | { error: unknown } | undefined;
  timer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    readonly id: string,
    readonly request: JobRequest,
    /** The transaction that started it. */
    readonly transaction: number | undefined,
  ) {
    this.due = request.schedule.start;
  }

  get isDue(): boolean {
    return this.due !== undefined && this.due <= Date.now();
  }

  wakeWaiters(): void {
    for (const wake of this.waiters.splice(0)) wake();
  }

  status(): JobStatus {
    const { id, request, created, duration, due } = this;
    const waiting = this.isDue ? 'queued' : 'scheduled';
    const state = this.isRunning ? 'running' : due === undefined ? 'cached' : waiting;
    const schedule = { ...request.schedule, start: due ?? request.schedule.start };
    return { ...request, id, created, duration, state, schedule };
  }
}

/** Queries that run later, between the page's calls. They last as long as the worker. */
export class BackgroundJobs implements JobScheduler {
  readonly log = new ServerLog();
  readonly #host: Host;
  readonly #jobs = new Map<string, BackgroundJob>();
  #lastId = 0;
  #isClosed = false;

  constructor(host: Host) {
    this.#host = host;
  }

  newId(): string {
    while (this.#jobs.has(`job${++this.#lastId}`));
    return `job${this.#lastId}`;
  }

  start(request: JobRequest): string {
    const { id } = request;
    if (id !== undefined && (/^job\d+$/.test(id) || this.#jobs.has(id))) {
      throw new XyliteError('jobs:id', `The id '${id}' is reserved or taken.`);
    }
    return this.#add(id ?? this.newId(), request);
  }

  list(): JobStatus[] {
    return Array.from(this.#jobs.values(), (job) => job.status());
  }

  stop(id: string): void {
    const job = this.#jobs.get(id);
    clearTimeout(job?.timer);
    job?.wakeWaiters();
    this.#jobs.delete(id);
  }

  takeResult(id: string): Sequence {
    const job = this.#jobs.get(id);
    if (!job?.request.cache) return undefined;
    if (!job.outcome) throw new XyliteError('jobs:running', `The job '${id}' has not finished.`);
    this.stop(id);
    if ('error' in job.outcome) throw job.outcome.error;
    return job.outcome.value;
  }

  endOfRun(id: string, evenIfLater: boolean): Promise<void> | undefined {
    const job = this.#jobs.get(id);
    const isComing = evenIfLater && job?.due !== undefined && !job.request.schedule.interval;
    if (!job || !(job.isDue || isComing)) return undefined;
    const { running } = this.#host.transactions;
    // All that are due, so that a query which waits for many is not started again for each.
    for (const each of this.#jobs.values()) {
      if (!each.isDue) continue;
      // A rollback must not take the writes of others' jobs with it.
      const transaction = each.transaction === running ? running : undefined;
      void this.#host.exclusively({ transaction }, (run) => this.#runIfDue(each, run));
    }
    return new Promise((resolve) => job.waiters.push(resolve));
  }

  /** Starts the jobs that were registered as services. */
  startServices(): void {
    if (!this.#host.cache.entry(SYSTEM_DATABASE)) return;
    const start = async (run: Runner): Promise<void> => {
      const services = await run({
        control: {},
        plan: (workspace) => ({ result: listServices(new SystemDatabase(workspace)) }),
      });
      for (const { id, query, baseUri, log, ...times } of services) {
        try {
          const schedule = readSchedule(times, Date.now());
          const bindings = new Map<string, Sequence>();
          this.#add(id, {
            query,
            baseUri,
            log,
            schedule,
            bindings,
            cache: false,
            permission: 'admin',
          });
        } catch (error) {
          this.#logFailure(id, error);
        }
      }
    };
    this.#host
      .exclusively({}, start)
      .catch((error: unknown) => this.#logFailure('services', error));
  }

  close(): void {
    this.#isClosed = true;
    for (const id of this.#jobs.keys()) this.stop(id);
  }

  #add(id: string, request: JobRequest): string {
    const job = new BackgroundJob(id, request, this.#host.transactions.running);
    if (this.#isClosed) return id;
    this.#jobs.set(id, job);
    this.#schedule(job);
    return id;
  }

  #schedule(job: BackgroundJob): void {
    clearTimeout(job.timer);
    if (this.#jobs.get(job.id) !== job) return;
    if (job.due === undefined) {
      const lifetime = job.request.cache ? Number(optionValue({}, 'cachetimeout')) * 1000 : 0;
      if (lifetime === 0) this.stop(job.id);
      else job.timer = setTimeout(() => this.stop(job.id), lifetime);
      return;
    }
    const fire = (): void => {
      if (job.isDue) void this.#host.exclusively({}, (run) => this.#runIfDue(job, run));
      else this.#schedule(job);
    };
    job.timer = setTimeout(fire, Math.min(job.due - Date.now(), LONGEST_DELAY));
  }

  async #runIfDue(job: BackgroundJob, run: Runner): Promise<void> {
    if (this.#jobs.get(job.id) !== job || !job.isDue || job.isRunning) return;
    job.isRunning = true;
    await this.#run(job, run);
    job.isRunning = false;
    const { interval, end = Infinity } = job.request.schedule;
    const next = interval && job.due && Math.max(job.due + interval, Date.now());
    job.due = next && next < end ? next : undefined;
    job.wakeWaiters();
    this.#schedule(job);
  }

  async #run(job: BackgroundJob, run: Runner): Promise<void> {
    const { query: text, baseUri, permission, bindings, cache, log } = job.request;
    const query = new QueryRun(
      this.#host,
      { text, baseUri, permission },
      { bindings, prepare: (dynamic) => dynamic.set(currentJob, { id: job.id, text }) },
    );
    const keep = (value: Sequence): Sequence =>
      cache ? detachedValue(value, 'basex:store') : undefined;
    const start = performance.now();
    try {
      job.outcome = { value: await run(query.asJob(withTimeout({}, JOB_TIMEOUT), keep)) };
      if (log !== undefined) this.log.write('OK', log);
    } catch (error) {
      job.outcome = { error };
      this.#logFailure(job.id, error);
    }
    job.duration = performance.now() - start;
  }

  #logFailure(id: string, error: unknown): void {
    this.log.write('ERROR', `${id}: ${String(error)}`);
  }
}

const schedulers = new WeakMap<Host, BackgroundJobs>();

export function jobsOf(host: Host): BackgroundJobs {
  const scheduler = schedulers.get(host) ?? new BackgroundJobs(host);
  schedulers.set(host, scheduler);
  return scheduler;
}
