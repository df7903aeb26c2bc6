import type { Store } from '../../index.js';
import type { SyncLink } from '../../sync.js';
import { Model } from '../model/model.js';

/** The databases that this page keeps in sync. Only their links hold the credentials. */
export class Syncs extends Model {
  readonly #links = new Map<string, SyncLink>();
  readonly #unsubscribe: () => void;

  constructor(store: Store) {
    super();
    // A link would bring a dropped or renamed database back under its old name.
    this.#unsubscribe = store.on('change', ({ kind, database }) => {
      if (kind === 'drop') void this.stop(database);
    });
  }

  linkOf(database: string): SyncLink | undefined {
    return this.#links.get(database);
  }

  add(database: string, link: SyncLink): void {
    void this.stop(database);
    this.#links.set(database, link);
    link.on('status', () => this.changed());
    this.changed();
  }

  async stop(database: string): Promise<void> {
    const link = this.#links.get(database);
    if (!link) return;
    this.#links.delete(database);
    this.changed();
    await link.stop();
  }

  close(): void {
    this.#unsubscribe();
    for (const database of this.#links.keys()) void this.stop(database);
  }
}
