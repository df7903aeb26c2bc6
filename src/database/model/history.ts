import type { HistoryData } from './steps.js';

/**
 * A database keeps this many tombstones, or one for each resource if that is more. A reader that
 * has missed more than that loses little by comparing whole listings.
 */
const MIN_TOMBSTONES = 1000;

/** So many of the latest changes are listed in memory. Older ones take a scan to find. */
const MOST_RECENT = 20_000;

/** Numbers the changes to a database's resources, and remembers the paths that they emptied. */
export class History {
  /** The number of the latest change. */
  sequence = 0;
  /** The number of the latest tombstone that was forgotten. All later ones are known. */
  horizon = 0;
  #tombstones = new Map<string, number>();
  /** The path of each change up to `sequence`, without gaps. */
  #recent: string[] = [];

  /** The paths that have no resource any more, with the number of that change, oldest first. */
  get tombstones(): ReadonlyMap<string, number> {
    return this.#tombstones;
  }

  /** @param kept The number of a resource that is only being moved between records. */
  notePresent(path: string, kept?: number): number {
    this.#tombstones.delete(path);
    if (kept === undefined) return this.#next(path);
    if (kept > this.sequence) this.#recent = [];
    this.sequence = Math.max(this.sequence, kept);
    return kept;
  }

  noteAbsent(path: string): void {
    if (!this.#tombstones.has(path)) this.#tombstones.set(path, this.#next(path));
  }

  /** The paths that have changed after a number, if they are known without a scan. */
  pathsSince(sequence: number): string[] | undefined {
    const start = this.#recent.length - (this.sequence - sequence);
    return start < 0 ? undefined : this.#recent.slice(start);
  }

  /** Forgets the oldest tombstones beyond what a database of this many resources keeps. */
  trim(resources: number): void {
    const limit = Math.max(MIN_TOMBSTONES, resources);
    if (this.#tombstones.size <= limit) return;
    for (const [path, sequence] of this.#tombstones) {
      this.#tombstones.delete(path);
      this.horizon = sequence;
      if (this.#tombstones.size === limit) return;
    }
  }

  describe(): HistoryData {
    return { sequence: this.sequence, horizon: this.horizon, tombstones: [...this.#tombstones] };
  }

  restore({ sequence, horizon, tombstones }: HistoryData): void {
    this.sequence = sequence;
    this.horizon = horizon;
    this.#tombstones = new Map(tombstones);
    this.#recent = [];
  }

  #next(path: string): number {
    if (this.#recent.push(path) > MOST_RECENT) this.#recent.splice(0, MOST_RECENT / 2);
    return ++this.sequence;
  }
}
