/**
 * Lets derived data catch up with edits when it is next used. An edit therefore costs the same
 * however many indexes there are, and an index that compares versions cannot be stale.
 */
import type { NodeTable } from './node-table.js';
import { RowMap } from './row-map.js';

// Beyond these, building an index again is about as cheap as catching up.
const MAX_EDITS = 512;
const MAX_RUNS = 50_000;

/** The table's version, from which `changeSince` will be able to tell what has changed. */
export function trackVersion(table: NodeTable): number {
  table.journal ??= [];
  return table.version;
}

/** How rows have moved since `version`, or `undefined` if that is no longer known. */
export function changeSince(table: NodeTable, version: number): RowMap | undefined {
  const missed = table.version - version;
  if (missed === 0) {
    const unchanged = new RowMap(table.length);
    unchanged.keep(0, table.length, 0);
    return unchanged;
  }
  const { journal } = table;
  if (!journal || missed > journal.length) return undefined;
  return combined(journal.slice(-missed));
}

/** Combines by halves, as adding one map at a time would be quadratic. */
function combined(maps: readonly RowMap[]): RowMap {
  if (maps.length === 1) return maps[0];
  const middle = maps.length >> 1;
  return combined(maps.slice(0, middle)).followedBy(combined(maps.slice(middle)));
}

export function addToJournal(journal: RowMap[], map: RowMap): void {
  journal.push(map);
  let runs = journal.reduce((sum, entry) => sum + entry.runCount, 0);
  while (journal.length > MAX_EDITS || runs > MAX_RUNS) {
    runs -= journal[0].runCount;
    journal.shift();
  }
}
