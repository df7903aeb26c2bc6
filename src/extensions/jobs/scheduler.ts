/** How `jobs:` sees the store's background jobs. */
import { ContextKey, needsStore, type Permission, type Sequence } from '../../interface/index.js';

/** Times are milliseconds since 1970, and the interval is in milliseconds. */
export interface Schedule {
  readonly start: number;
  readonly interval?: number;
  readonly end?: number;
}

export interface JobRequest {
  readonly id?: string;
  readonly query: string;
  /** The empty name is the context. */
  readonly bindings: ReadonlyMap<string, Sequence>;
  readonly baseUri?: string;
  /** Whether its result is kept for `jobs:result`. */
  readonly cache: boolean;
  readonly schedule: Schedule;
  readonly permission: Permission;
  /** What to write to the log when it has run. */
  readonly log?: string;
}

export interface JobStatus extends JobRequest {
  readonly id: string;
  readonly state: 'scheduled' | 'queued' | 'running' | 'cached';
  readonly created: number;
  readonly duration?: number;
}

export interface JobScheduler {
  /** Gives the job's id. */
  start(request: JobRequest): string;
  list(): JobStatus[];
  stop(id: string): void;
  /** Gives or raises a cached result once. */
  takeResult(id: string): Sequence;
  /** The end of the job's run, if one is due or under way, or with `evenIfLater` still to come. */
  endOfRun(id: string, evenIfLater: boolean): Promise<void> | undefined;
  /** An id for a query that is no background job. */
  newId(): string;
}

export const jobs = new ContextKey<JobScheduler>(
  () => {
    throw needsStore('The jobs module');
  },
  { needs: 'admin', action: 'The jobs module' },
);

/** The query that is running. It gets an id when it first asks for one. */
export const currentJob = new ContextKey<{ id?: string; readonly text: string }>(() => ({
  text: '',
}));
