import { XNode } from '../../xdm/node.js';
import type { Frame, Writer } from './compiler.js';
import { TreeWriter } from './tree-writer.js';

const FIRST_CAPACITY = 64;
/** A table with more rows takes no new tree, so that it can be freed when its nodes are. */
const FULL_TABLE = 4096;

/**
 * Constructed trees share tables, since allocating columns costs far more than a small tree. A
 * constructor that runs inside another, but not as its content, takes a second writer.
 */
export class WriterPool {
  readonly #idle: TreeWriter[] = [];

  /** The tree that `write` makes, if it makes one. A writer that fails is dropped. */
  build(write: Writer, frame: Frame, baseUri: string | undefined): XNode | undefined {
    const tree = this.#idle.pop() ?? new TreeWriter(FIRST_CAPACITY);
    const { table } = tree;
    const root = table.length;
    if (root === 0) table.baseUri = baseUri;
    write(frame, tree);
    this.#idle.push(table.length < FULL_TABLE ? tree : new TreeWriter(FULL_TABLE + FIRST_CAPACITY));
    if (table.length === root) return undefined;
    if (table.baseUri !== baseUri) table.trees.set(root, { baseUri });
    return new XNode(table, root);
  }
}
