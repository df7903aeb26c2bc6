/** The rows at paths from the document nodes, such as `/site/people/person`. */
import type { NodeTable } from '../table/node-table.js';

/** The paths that were used longest ago are dropped first. */
const MOST_PATHS = 64;

interface Paths {
  readonly version: number;
  readonly rowsByPath: Map<string, Int32Array>;
}

const pathsByTable = new WeakMap<NodeTable, Paths>();

/**
 * The ascending rows at `path` in all of a table's trees. An edit drops the entries, and `collect`
 * makes one again at the cost of following the path once. The array must not be changed.
 */
export function rowsAtPath(table: NodeTable, path: string, collect: () => Int32Array): Int32Array {
  let paths = pathsByTable.get(table);
  if (paths?.version !== table.version) {
    paths = { version: table.version, rowsByPath: new Map() };
    pathsByTable.set(table, paths);
  }
  const { rowsByPath } = paths;
  const rows = rowsByPath.get(path) ?? collect();
  rowsByPath.delete(path);
  rowsByPath.set(path, rows);
  if (rowsByPath.size > MOST_PATHS) rowsByPath.delete(rowsByPath.keys().next().value as string);
  return rows;
}
