/**
 * The namespace axis. A table has no rows for the namespaces of its elements, so those that are
 * asked for become roots in a table of their own, which remembers the element.
 */
import {
  ELEMENT,
  inScopeNamespaces,
  LooseText,
  names,
  NAMESPACE,
  nodesAt,
  TableBuilder,
  XML_NAMESPACE,
  XNode,
  type NodeTable,
  type Pre,
  type Sequence,
} from '../../../interface/index.js';

const owners = new WeakMap<NodeTable, XNode>();

export class NamespaceNodes {
  readonly #tables = new WeakMap<NodeTable, Map<Pre, Sequence>>();

  of(element: XNode): Sequence {
    if (element.kind !== ELEMENT) return undefined;
    const { table, pre } = element;
    const byRow = this.#tables.get(table) ?? new Map<Pre, Sequence>();
    if (!byRow.has(pre)) this.#tables.set(table, byRow.set(pre, makeNodes(element)));
    return byRow.get(pre);
  }
}

function makeNodes(element: XNode): Sequence {
  const inScope = [['xml', XML_NAMESPACE], ...inScopeNamespaces(element.table, element.pre)];
  const builder = new TableBuilder(new LooseText(), inScope.length);
  const rows = inScope.map(([prefix, uri]) =>
    builder.leaf(NAMESPACE, names.intern(NAMESPACE, prefix), uri),
  );
  owners.set(builder.table, element);
  // They come before their element's table, and so before its attributes and children.
  builder.table.order = element.table.order - 0.5 + element.pre / 2 ** 32;
  return nodesAt(builder.table, Int32Array.from(rows));
}

/** The element that a node of the namespace axis belongs to. */
export function ownerOf(item: Sequence): XNode | undefined {
  return item instanceof XNode && item.kind === NAMESPACE ? owners.get(item.table) : undefined;
}

export function parentOf(node: XNode): XNode | undefined {
  return node.parent() ?? ownerOf(node);
}

export function rootOf(node: XNode): XNode {
  return (ownerOf(node) ?? node).root();
}
