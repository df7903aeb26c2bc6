import { TableBuilder } from '../../table/table-builder.js';
import { LooseText } from '../../table/text-store.js';
import { XNode } from '../../xdm/node.js';
import { TreeWriter } from './tree-writer.js';

const FIRST_CAPACITY = 64;
/** A table with more rows takes no new tree, so that it can be freed when its nodes are. */
const FULL_TABLE = 4096;

export type TableWriter = TreeWriter<TableBuilder>;

function newWriter(capacity: number): TableWriter {
  return new TreeWriter(new TableBuilder(new LooseText(), capacity));
}

/**
 * Constructed trees share tables, since allocating columns costs far more than a small tree. A
 * constructor that runs inside another, but not as its content, takes a second writer.
 */
export class WriterPool {
  readonly #idle: TableWriter[] = [];

  /** The tree that `write` makes, if it makes one. A writer that fails is dropped. */
  build<Input>(
    write: (input: Input, tree: TableWriter) => void,
    input: Input,
    baseUri: string | undefined,
  ): XNode | undefined {
    const tree = this.take(baseUri);
    const root = tree.builder.table.length;
    write(input, tree);
    return this.finish(tree, root, baseUri);
  }

  take(baseUri: string | undefined): TableWriter {
    const tree = this.#idle.pop() ?? newWriter(FIRST_CAPACITY);
    const { table } = tree.builder;
    if (table.length === 0) table.baseUri = baseUri;
    return tree;
  }

  /** Takes a writer back, and gives the tree that it has written from the row `root` on. */
  finish(tree: TableWriter, root: number, baseUri: string | undefined): XNode | undefined {
    const { table } = tree.builder;
    this.#idle.push(table.length < FULL_TABLE ? tree : newWriter(FULL_TABLE + FIRST_CAPACITY));
    if (table.length === root) return undefined;
    if (table.baseUri !== baseUri) table.trees.set(root, { baseUri });
    return new XNode(table, root);
  }
}
