import { XyliteError } from '../../../src/errors/xylite-error.js';
import { MemoryStorage } from '../../../src/storage/memory-storage.js';
import type { Batch, CatalogEntry, Storage } from '../../../src/storage/storage.js';

export type Fault = 'quota' | 'broken' | 'answer-lost';

/** A storage that several services can share, like tabs, and that fails at a chosen step. */
export class FaultyStorage implements Storage {
  readonly commits: Batch[] = [];
  /** Whether the planned fault has happened, and whether a commit went through in that step. */
  struck: 'no' | 'before-storing' | 'after-storing' = 'no';
  /** Commits that write more bytes than this fail. */
  room = Infinity;
  readonly #inner = new MemoryStorage();
  #plan: { stepsLeft: number; fault: Fault } | undefined;

  failAt(step: number | undefined, fault: Fault = 'broken'): void {
    this.#plan = step === undefined ? undefined : { stepsLeft: step, fault };
    this.struck = 'no';
  }

  readRevision() {
    return this.#step(() => this.#inner.readRevision());
  }

  readCatalog() {
    return this.#step(() => this.#inner.readCatalog());
  }

  readRecords(entry: CatalogEntry, after: number) {
    // Copies, as IndexedDB gives, so that no service sees another's buffers.
    return this.#step(async () => structuredClone(await this.#inner.readRecords(entry, after)));
  }

  commit(base: string, batch: Batch) {
    return this.#step(async () => {
      if (bytesOf(batch) > this.room) throw new XyliteError('xylite:quota', 'Full.');
      const revision = await this.#inner.commit(base, batch);
      if (revision !== undefined) this.commits.push(batch);
      return revision;
    });
  }

  close(): void {}

  /** The bytes in storage, by replaying the commits, and those that the catalog accounts for. */
  async bytes(): Promise<{ stored: number; accounted: number }> {
    let records: Batch['records'] = [];
    for (const batch of this.commits) {
      for (const { id, from, to } of batch.deletedRecords) {
        records = records.filter(
          (each) => each.id !== id || each.number < from || each.number > to,
        );
      }
      records = records.concat(batch.records);
    }
    const { entries } = await this.#inner.readCatalog();
    const accounted = entries.reduce((sum, { bytes }) => sum + bytes, 0);
    return { stored: bytesOf({ records }), accounted };
  }

  async #step<T>(action: () => Promise<T>): Promise<T> {
    const plan = this.#plan;
    if (!plan || plan.stepsLeft-- > 0) return action();
    this.#plan = undefined;
    const before = this.commits.length;
    if (plan.fault === 'answer-lost') await action();
    this.struck = this.commits.length > before ? 'after-storing' : 'before-storing';
    throw new XyliteError(plan.fault === 'quota' ? 'xylite:quota' : 'xylite:storage', 'Injected.');
  }
}

export function bytesOf({ records }: Pick<Batch, 'records'>): number {
  return records.reduce((sum, { bytes }) => sum + bytes.byteLength, 0);
}
