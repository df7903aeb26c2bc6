import { randomId } from '../../storage/storage.js';
import type { NodeTable } from '../../table/node-table.js';
import { lowerBound } from '../../table/search.js';
import type { OriginData } from './steps.js';

/** Up to this many ranges cost less to store than to check against every table. */
const FEW_RANGES = 16;

/**
 * Who gave out each range of a database's node ids. An id alone does not identify a node: other
 * databases use it too, and it is given out again after a rollback. But one copy of a database in
 * memory never gives out an id twice, as rolling back discards the copy. So each copy has a random
 * name, and an id together with that name means one node, in any store and for good.
 */
export class NodeOrigins {
  /** The name of this copy. */
  readonly own: string;
  readonly #epoch: string;
  /** The first id of each range. A range ends where the next one starts. */
  readonly #firstIds = [0];
  readonly #origins: string[];

  constructor(epoch: string) {
    this.#epoch = epoch;
    this.own = `${epoch}.${randomId()}`;
    // Format 1 names no origins, so its ids all have this one.
    this.#origins = [epoch];
  }

  get isLastOwn(): boolean {
    return this.#origins.at(-1) === this.own;
  }

  of(id: number): string {
    return this.#origins[this.#rangeOf(id)];
  }

  /** Whether the origin is some copy of this very database. */
  isOfThisEpoch(origin: string): boolean {
    return origin.startsWith(this.#epoch);
  }

  /** Whether the origin is of a database that this one was copied or restored from. */
  isOfAncestor(origin: string): boolean {
    const [epoch] = origin.split('.');
    return this.#origins.some((known) => known.startsWith(epoch));
  }

  /** The ranges take the place of any that start at or after their first id. */
  add(ranges: readonly OriginData[]): void {
    this.#firstIds.length = this.#origins.length = lowerBound(this.#firstIds, ranges[0][0]);
    for (const [firstId, origin] of ranges) {
      this.#firstIds.push(firstId);
      this.#origins.push(origin);
    }
  }

  /** The ranges worth keeping for a database with these tables. */
  describe(tables: readonly NodeTable[]): OriginData[] {
    const ranges = this.#firstIds.map((id, range): OriginData => [id, this.#origins[range]]);
    if (ranges.length <= FEW_RANGES) return ranges;
    // The last one stays because this copy may go on giving out ids in it.
    const used = new Set([0, ranges.length - 1]);
    for (const { ids, length } of tables) {
      ids?.firstIds.forEach((firstId, run) => {
        const rows = (ids.starts[run + 1] ?? length) - ids.starts[run];
        const last = this.#rangeOf(firstId + rows - 1);
        for (let range = this.#rangeOf(firstId); range <= last; range++) used.add(range);
      });
    }
    return ranges.filter((_, range) => used.has(range));
  }

  #rangeOf(id: number): number {
    return lowerBound(this.#firstIds, id + 1) - 1;
  }
}
