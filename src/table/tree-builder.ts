import type { NodeKind } from './kinds.js';
import type { NameId } from './names.js';
import type { NamespaceBinding, NodeTable, Pre } from './node-table.js';

/** Takes the nodes of trees in document order. Names and namespaces are the caller's to get right. */
export interface TreeBuilder {
  /** It has at least the open elements, and while `isInStartTag` the attributes of the innermost. */
  readonly table: NodeTable;
  /** The innermost element or document not yet ended, or -1. */
  readonly open: Pre;
  /** Whether the open element has had nothing but attributes. */
  readonly isInStartTag: boolean;
  startElement(name: NameId): Pre;
  /** Ends the open element or document. */
  end(): void;
  /** Sets the namespace declarations of the open element. */
  declareNamespaces(bindings: readonly NamespaceBinding[]): void;
  attribute(name: NameId, value: string): void;
  /** Adjacent text becomes one node, and empty text none. */
  text(value: string): void;
  /** Adds a node without children, exactly as given. */
  leaf(kind: NodeKind, name: NameId, value: string): void;
  /** Copies an element with the declarations that stand in it, but not those that it inherits. */
  copyRows(source: NodeTable, pre: Pre): void;
}
