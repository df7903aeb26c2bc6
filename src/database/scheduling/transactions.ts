import { XyliteError } from '../../errors/xylite-error.js';
import type { Cache } from '../workspace/cache.js';
import type { Committer } from './committer.js';
import type { Job } from './job.js';
import type { Control } from '../protocol/calls.js';
import { Workspace } from '../workspace/workspace.js';

interface Transaction {
  readonly id: number;
  readonly workspace: Workspace;
  /** The failure of a call that had made some of its changes. */
  failure?: unknown;
}

/**
 * A transaction is a workspace that lasts over several calls. It locks nothing: other calls and
 * other tabs go on, and it fails if they changed what it used. The page has its own
 * transactions take turns, so one is open at a time.
 */
export class Transactions {
  /** The transaction in which a job is being run just now. */
  running: number | undefined;
  readonly #cache: Cache;
  readonly #committer: Committer;
  #current: Transaction | undefined;
  #begun = 0;

  constructor(cache: Cache, committer: Committer) {
    this.#cache = cache;
    this.#committer = committer;
  }

  begin(): number {
    // One that is still open was given up while the page could not reach this worker.
    this.#current?.workspace.release();
    this.#current = { id: ++this.#begun, workspace: new Workspace(this.#cache, true) };
    return this.#begun;
  }

  async run<T>(id: number, job: Job<T>): Promise<T> {
    const transaction = this.#usable(id);
    const { writes } = transaction.workspace;
    this.running = id;
    try {
      return await this.#committer.runIn(transaction.workspace, job);
    } catch (error) {
      if (transaction.workspace.writes !== writes) transaction.failure = error;
      throw error;
    } finally {
      this.running = undefined;
    }
  }

  async commit(id: number, control: Control): Promise<void> {
    try {
      await control.beforeCommit?.();
      await this.#committer.commit(this.#usable(id).workspace);
    } finally {
      this.#end(id);
    }
  }

  async rollback(id: number): Promise<{ isOutdated: boolean }> {
    const workspace = this.#current?.id === id ? this.#current.workspace : undefined;
    this.#end(id);
    return { isOutdated: workspace !== undefined && !(await this.#committer.isCurrent(workspace)) };
  }

  #end(id: number): void {
    if (this.#current?.id !== id) return;
    this.#current.workspace.release();
    this.#current = undefined;
  }

  #usable(id: number): Transaction {
    const transaction = this.#current;
    if (transaction?.id !== id) {
      throw new XyliteError('xylite:transaction', 'The transaction has ended.');
    }
    if (transaction.failure === undefined) return transaction;
    throw new XyliteError(
      'xylite:transaction',
      'A call in this transaction failed part-way, so none of the transaction can be stored.',
      undefined,
      { cause: transaction.failure },
    );
  }
}
