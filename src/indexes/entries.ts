/** The text, attribute and token indexes as users know them: over all nodes of their kind. */
import { tick } from '../errors/watchdog.js';
import { TEXT_NAME } from '../table/names.js';
import type { IndexKind, NodeTable } from '../table/node-table.js';
import { splitOnWhitespace } from '../xdm/atomic/lexical.js';
import { includedRows } from './include-options.js';
import { ANY_ATTRIBUTE, ANY_PARENT, selectRows } from './selection.js';
import { tokenIndex, valueIndex, type ValueIndex } from './value-index.js';

export type ValueIndexKind = Exclude<IndexKind, 'fulltext'>;

export function wholeIndex(table: NodeTable, kind: ValueIndexKind): ValueIndex {
  if (kind === 'token') return tokenIndex(table, ANY_ATTRIBUTE);
  return valueIndex(table, kind === 'text' ? TEXT_NAME : ANY_ATTRIBUTE);
}

/** Builds an index before its first use. */
export function buildIndex(table: NodeTable, kind: ValueIndexKind): void {
  wholeIndex(table, kind).build(kind === 'token' ? 'token' : 'equal');
}

/** How many nodes have each value or token that `wanted` accepts. */
export function countEntries(
  tables: readonly NodeTable[],
  kind: ValueIndexKind,
  wanted: (key: string) => boolean = () => true,
): Map<string, number> {
  const selection = { name: kind === 'text' ? TEXT_NAME : ANY_ATTRIBUTE, parent: ANY_PARENT };
  const counts = new Map<string, number>();
  const count = (key: string): void => {
    if (wanted(key)) counts.set(key, (counts.get(key) ?? 0) + 1);
  };
  for (const table of tables) {
    for (const row of includedRows(table, kind, selectRows(table, selection))) {
      tick();
      if (kind === 'token') new Set(splitOnWhitespace(table.value(row))).forEach(count);
      else count(table.value(row));
    }
  }
  return counts;
}
