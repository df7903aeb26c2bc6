/** The rows of each name. A name's list is made by one scan, when it is first asked for. */
import { changeSince, trackVersion } from '../table/recent-moves.js';
import type { NameId } from '../table/names.js';
import type { NodeTable } from '../table/node-table.js';
import { ANY_PARENT, mergeRows, selectRows } from './selection.js';
import { keepsIndex } from './settings.js';

interface NameList {
  readonly version: number;
  readonly rows: Int32Array;
}

const listsByTable = new WeakMap<NodeTable, Map<NameId, NameList>>();

/** The ascending rows with an expanded name. The array never changes, and must not be changed. */
export function rowsNamed(table: NodeTable, name: NameId): Int32Array {
  if (!keepsIndex(table)) return selectRows(table, { name, parent: ANY_PARENT });
  let lists = listsByTable.get(table);
  if (!lists) {
    lists = new Map();
    listsByTable.set(table, lists);
  }
  const list = lists.get(name);
  if (list?.version === table.version) return list.rows;

  const selection = { name, parent: ANY_PARENT };
  const change = list && changeSince(table, list.version);
  const rows = change
    ? mergeRows(change.moveSorted(list.rows), selectRows(table, selection, change.freshRanges()))
    : selectRows(table, selection);
  lists.set(name, { version: trackVersion(table), rows });
  return rows;
}
