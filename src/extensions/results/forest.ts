import {
  DOCUMENT,
  ELEMENT,
  lowerBound,
  names,
  TEXT,
  tick,
  XNode,
  type NodeKey,
  type NodeKind,
  type NodeName,
  type NodeTable,
  type Pre,
} from '../../interface/index.js';

/** Mixed content of up to this many nodes reads better as one text than as parts. */
const PROSE_NODES = 60;

export const isBlank = (text: string): boolean => !/[^ \t\r\n]/.test(text);

/**
 * Numbers the nodes of many trees as if they were the rows of one table. A set of nodes is then a
 * sorted array of numbers, and a subtree is a range, whatever tables the documents lie in.
 */
export class Forest {
  readonly roots: NodeKey[] = [];
  /** The number of nodes. */
  readonly length: number;
  readonly #trees: readonly XNode[];
  /** For each table, the indexes of its trees and their rows, by ascending row. */
  readonly #byTable = new Map<NodeTable, { indexes: number[]; rows: Pre[] }>();
  #lastTree = 0;

  constructor(trees: readonly XNode[]) {
    this.#trees = trees;
    let next = 0;
    trees.forEach(({ table, pre }, index) => {
      this.roots.push(next);
      next += table.size[pre];
      if (!this.#byTable.has(table)) this.#byTable.set(table, { indexes: [], rows: [] });
      this.#byTable.get(table)?.indexes.push(index);
    });
    this.length = next;
    for (const entry of this.#byTable.values()) {
      entry.indexes.sort((left, right) => trees[left].pre - trees[right].pre);
      entry.rows = entry.indexes.map((index) => trees[index].pre);
    }
  }

  has(key: NodeKey): boolean {
    return Number.isInteger(key) && key >= 0 && key < this.length;
  }

  /** The key of a row, or -1 if it is in none of the trees. */
  keyOf(table: NodeTable, pre: Pre): NodeKey {
    const entry = this.#byTable.get(table);
    const place = entry ? lowerBound(entry.rows, pre + 1) - 1 : -1;
    if (!entry || place < 0 || pre >= table.end(entry.rows[place])) return -1;
    return this.roots[entry.indexes[place]] + pre - entry.rows[place];
  }

  node(key: NodeKey): XNode {
    const index = this.#treeOf(key);
    const tree = this.#trees[index];
    return new XNode(tree.table, tree.pre + key - this.roots[index]);
  }

  kind(key: NodeKey): NodeKind {
    return this.node(key).kind;
  }

  name(key: NodeKey): NodeName {
    const { table, pre } = this.node(key);
    return names.get(table.name[pre]);
  }

  /** The key after the subtree. */
  end(key: NodeKey): NodeKey {
    const { table, pre } = this.node(key);
    return key + table.size[pre];
  }

  /** The parent's key, or -1 for a root. */
  parent(key: NodeKey): NodeKey {
    if (this.roots[this.#treeOf(key)] === key) return -1;
    const { table, pre } = this.node(key);
    return key - table.parentDistance[pre];
  }

  /** The node and its ancestors, outermost first. */
  ancestry(key: NodeKey): NodeKey[] {
    const keys = [];
    for (let current = key; current >= 0; current = this.parent(current)) keys.push(current);
    return keys.reverse();
  }

  resource(key: NodeKey): string {
    const { table, pre } = this.#trees[this.#treeOf(key)];
    return table.owner?.pathOf(table.root(pre)) ?? '';
  }

  /** The children without the whitespace between them. */
  children(key: NodeKey): NodeKey[] {
    const { table, pre } = this.node(key);
    const children = [];
    for (let row = table.firstChild(pre); row < table.end(pre); row = table.end(row)) {
      tick();
      if (table.kind[row] !== TEXT || !isBlank(table.value(row))) children.push(key + row - pre);
    }
    return children;
  }

  /** The children that a drawing shows: elements, unless the node is a short piece of prose. */
  parts(key: NodeKey): NodeKey[] {
    const { table, pre } = this.node(key);
    if (isProse(table, pre)) return [];
    const parts = [];
    for (let row = pre + 1; row < table.end(pre); row = table.end(row)) {
      tick();
      if (table.kind[row] === ELEMENT) parts.push(key + row - pre);
    }
    return parts;
  }

  /** The same nodes, but with the element of each document in its place. */
  withoutDocuments(keys: readonly NodeKey[]): NodeKey[] {
    return keys.flatMap((key) => (this.kind(key) === DOCUMENT ? this.parts(key) : key));
  }

  #treeOf(key: NodeKey): number {
    const { roots } = this;
    const last = this.#lastTree;
    if (key >= roots[last] && key < (roots[last + 1] ?? this.length)) return last;
    this.#lastTree = lowerBound(roots, key + 1) - 1;
    return this.#lastTree;
  }
}

/** Whether text that is more than whitespace lies directly in the element. */
export function hasOwnText(table: NodeTable, pre: Pre): boolean {
  for (let row = pre + 1; row < table.end(pre); row = table.end(row)) {
    if (table.kind[row] === TEXT && !isBlank(table.value(row))) return true;
  }
  return false;
}

export function hasChildElements(table: NodeTable, pre: Pre): boolean {
  for (let row = pre + 1; row < table.end(pre); row++) {
    if (table.kind[row] === ELEMENT) return true;
  }
  return false;
}

export function isProse(table: NodeTable, pre: Pre): boolean {
  return table.size[pre] <= PROSE_NODES && hasOwnText(table, pre);
}
