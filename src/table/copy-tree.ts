import { tick } from '../errors/watchdog.js';
import { ELEMENT } from './kinds.js';
import { inScopeBindings } from './namespaces.js';
import { NodeTable, type Pre } from './node-table.js';

/** Rows that an edit may add to a small copy before its columns have to grow. */
const SPARE_ROWS = 4;

/** A new table whose only tree is a copy of the node, with the namespaces that it inherits. */
export function copyTree(table: NodeTable, pre: Pre): NodeTable {
  const copy = copyRange(table, pre, table.end(pre));
  copy.parentDistance[0] = 0;
  if (table.kind[pre] === ELEMENT && table.parent(pre) >= 0 && !table.namespaces.isEmpty) {
    const bindings = inScopeBindings(table, pre);
    if (bindings.length > 0) copy.namespaces.set(0, bindings);
    else copy.namespaces.delete(0);
  }
  return copy;
}

/** A new table with the rows from `start` up to `end`, their text and their declarations. */
export function copyRange(table: NodeTable, start: Pre, end: Pre): NodeTable {
  const length = end - start;
  tick(length);
  const copy = new NodeTable(table.text.empty(), length + SPARE_ROWS);
  const firstPosition = table.textStart[start];
  for (let row = 0; row < length; row++) {
    copy.kind[row] = table.kind[start + row];
    copy.name[row] = table.name[start + row];
    copy.size[row] = table.size[start + row];
    copy.parentDistance[row] = table.parentDistance[start + row];
    copy.textStart[row + 1] = table.textStart[start + row + 1] - firstPosition;
  }
  copy.length = length;
  table.text.copyTo(copy.text, firstPosition, table.textStart[end]);
  copy.text.flush();
  copy.namespaces.copyFrom(table.namespaces, start, end, -start);
  return copy;
}
