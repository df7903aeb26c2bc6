/** Whole trees in a table that several documents share. */
import { copyRange } from './copy-tree.js';
import { EditWriter } from './edit-writer.js';
import type { TableEdit } from './edit.js';
import { NodeTable, type Pre } from './node-table.js';
import { PackedText } from './text-store.js';

export function emptyTable(): NodeTable {
  return new NodeTable(new PackedText(), 0);
}

export function rootsOf(table: NodeTable): Pre[] {
  const roots = [];
  for (let root = 0; root < table.length; root = table.end(root)) roots.push(root);
  return roots;
}

/** The edit that adds every tree of `sources` at the end of the table. */
export function appendTrees(table: NodeTable, sources: readonly NodeTable[]): TableEdit {
  const writer = new EditWriter(table);
  for (const source of sources) writer.addTrees(source);
  writer.splice(-1, table.length, 0);
  return writer.finish();
}

export function removeTrees(table: NodeTable, roots: Iterable<Pre>): TableEdit {
  const writer = new EditWriter(table);
  for (const root of Int32Array.from(new Set(roots)).sort()) {
    writer.splice(-1, root, table.size[root]);
  }
  return writer.finish();
}

/** A table with the same rows and node ids that no edit of the original changes. It has no owner. */
export function cloneTable(table: NodeTable): NodeTable {
  const clone = copyRange(table, 0, table.length);
  clone.trees.copyFrom(table.trees, 0, table.length, 0);
  clone.baseUri = table.baseUri;
  clone.ids = table.ids?.clone();
  return clone;
}
