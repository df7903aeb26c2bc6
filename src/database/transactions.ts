import { XyliteError } from '../errors/xylite-error.js';
import type { Cache } from './cache.js';
import type { Committer } from './committer.js';
import type { Job } from './job.js';
import { Workspace } from './workspace.js';

interface Transaction {
  readonly id: number;
  readonly workspace: Workspace;
  readonly letNextBegin: () => void;
  /** The failure of a call that had made some of its changes. */
  failure?: unknown;
}

/**
 * A transaction is a workspace that lasts over several calls. It locks nothing: other calls and
 * other tabs go on, and its commit fails if they changed what it used. A worker's own transactions
 * take turns, since they would only spoil each other's commits.
 */
export class Transactions {
  readonly #cache: Cache;
  readonly #committer: Committer;
  #current: Transaction | undefined;
  #begun = 0;
  #lastEnded = Promise.resolve();

  constructor(cache: Cache, committer: Committer) {
    this.#cache = cache;
    this.#committer = committer;
  }

  async begin(): Promise<number> {
    const previous = this.#lastEnded;
    const id = ++this.#begun;
    let letNextBegin = (): void => undefined;
    this.#lastEnded = new Promise((resolve) => (letNextBegin = resolve));
    await previous;
    this.#current = { id, workspace: new Workspace(this.#cache), letNextBegin };
    return id;
  }

  async run<T>(id: number, job: Job<T>): Promise<T> {
    const transaction = this.#usable(id);
    const { writes } = transaction.workspace;
    try {
      return await this.#committer.runIn(transaction.workspace, job);
    } catch (error) {
      if (transaction.workspace.writes !== writes) transaction.failure = error;
      throw error;
    }
  }

  async commit(id: number): Promise<void> {
    try {
      await this.#committer.commit(this.#usable(id).workspace);
    } finally {
      this.end(id);
    }
  }

  end(id: number): void {
    if (this.#current?.id !== id) return;
    this.#current.workspace.release();
    this.#current.letNextBegin();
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
