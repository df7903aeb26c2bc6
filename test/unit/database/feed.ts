/** Reads stored sequence numbers and tombstones as a change feed would. */
import { Cache } from '../../../src/database/workspace/cache.js';
import type { Database } from '../../../src/database/model/database.js';
import type { Storage } from '../../../src/storage/storage.js';

/** Stays open like a tab, and so catches up from the log. */
export class Follower {
  readonly cache: Cache;

  constructor(storage: Storage) {
    this.cache = new Cache(storage, () => {});
  }

  async read(name: string): Promise<Database> {
    await this.cache.refresh();
    await this.cache.load(name);
    return this.cache.loaded(name)!;
  }
}

export interface FeedEntry {
  readonly path: string;
  readonly sequence: number;
  readonly deleted: boolean;
}

export function changesSince(database: Database, since: number): FeedEntry[] {
  return [
    ...database.resources().map(({ path, sequence }) => ({ path, sequence, deleted: false })),
    ...Array.from(database.history.tombstones, ([path, sequence]) => ({
      path,
      sequence,
      deleted: true,
    })),
  ]
    .filter(({ sequence }) => sequence > since)
    .sort((left, right) => left.sequence - right.sequence);
}

export function historyOf(database: Database) {
  const { sequence, horizon } = database.history;
  return { epoch: database.id, sequence, horizon, changes: changesSince(database, 0) };
}
