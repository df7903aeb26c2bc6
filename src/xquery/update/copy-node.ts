import { applyEdits } from '../../table/apply-edits.js';
import { copyTree } from '../../table/copy-tree.js';
import { EditWriter } from '../../table/edit-writer.js';
import { DOCUMENT } from '../../table/kinds.js';
import type { NodeTable } from '../../table/node-table.js';
import { emptyTable } from '../../table/tree-edits.js';
import { baseUriOf } from '../../xdm/base-uri.js';
import { XNode } from '../../xdm/node.js';
import { NamespacesByTable, NO_NAMESPACES } from './in-scope-namespaces.js';
import { writeCopy } from './write-copy.js';

/** A parentless copy that is alone in its table, so that it stays at row 0 through any edit. */
export function copyNode(node: XNode, preserveNamespaces = true): XNode {
  const table = preserveNamespaces ? copyTree(node.table, node.pre) : withUsedNamespaces(node);
  table.baseUri = inheritedBaseUri(node);
  // A changed copy is often stored in the original's place, which should not cost it its DOCTYPE.
  const doctype = node.table.trees.get(node.pre)?.doctype;
  if (doctype !== undefined) table.trees.set(0, { doctype });
  return new XNode(table, 0);
}

function withUsedNamespaces(node: XNode): NodeTable {
  const table = emptyTable();
  const writer = new EditWriter(table);
  const mode = { preserveNamespaces: false, inheritNamespaces: true };
  writeCopy(writer, node, NO_NAMESPACES, mode, new NamespacesByTable());
  writer.splice(-1, 0, 0);
  applyEdits(table, [writer.finish()]);
  return table;
}

/** The base URI before the node's own `xml:base`, which the copy has too, is applied. */
function inheritedBaseUri(node: XNode): string | undefined {
  const holder = node.kind === DOCUMENT ? node : node.parent();
  if (holder) return baseUriOf(holder);
  return node.table.trees.get(node.pre)?.baseUri ?? node.table.baseUri;
}
