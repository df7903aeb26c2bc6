import type { UpdateHistory, UpdateSummary } from '../../interface/index.js';
import { weightOf, type PathChange } from './way-back.js';

const MAX_UPDATES = 50;
/** In bytes. The newest update is kept whatever it weighs. */
const MAX_WEIGHT = 100_000_000;

export interface Update {
  readonly summary: UpdateSummary;
  readonly changes: readonly PathChange[];
}

/** The updates of one set of linked views that can be undone, the newest last. */
export class History {
  latest?: UpdateSummary;
  readonly #updates: (Update & { readonly weight: number })[] = [];

  get newest(): Update | undefined {
    return this.#updates.at(-1);
  }

  report(): UpdateHistory {
    return { latest: this.latest, undoable: this.newest?.summary };
  }

  add(update: Update): void {
    this.latest = update.summary;
    if (update.changes.length === 0) return;
    const updates = this.#updates;
    const weight = update.changes.reduce((total, change) => total + weightOf(change), 0);
    updates.push({ ...update, weight });
    const isTooHeavy = (): boolean =>
      updates.reduce((total, each) => total + each.weight, 0) > MAX_WEIGHT;
    while (updates.length > MAX_UPDATES || (updates.length > 1 && isTooHeavy())) updates.shift();
  }

  forget(update: Update): void {
    const index = this.#updates.findIndex(({ summary }) => summary === update.summary);
    if (index >= 0) this.#updates.splice(index, 1);
    this.latest = undefined;
  }

  /**
   * A version never comes back. So where an older update left just what the undone one found, it
   * takes the version that the undoing has made for the same content.
   */
  undone(update: Update, versions: readonly (string | undefined)[]): void {
    this.forget(update);
    const keyOf = ({ epoch, path }: PathChange, version?: string): string =>
      JSON.stringify([epoch, path, version]);
    const renewed = new Map(
      update.changes.map((change, index) => [keyOf(change, change.before), versions[index]]),
    );
    for (const change of this.#updates.flatMap(({ changes }) => changes)) {
      const key = keyOf(change, change.after);
      if (renewed.has(key)) change.after = renewed.get(key);
    }
  }
}
