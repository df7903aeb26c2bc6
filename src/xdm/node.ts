import { tickForText } from '../errors/watchdog.js';
import { COMMENT, type NodeKind } from '../table/kinds.js';
import { names, type NodeName } from '../table/names.js';
import type { NodeTable, Pre } from '../table/node-table.js';
import { Untyped } from './atomic/atomic.js';

/** A node as an item. Made on demand, so two objects may stand for one node: compare with `is`. */
export class XNode {
  constructor(
    readonly table: NodeTable,
    readonly pre: Pre,
    /** Its untyped value, if an index had that at hand. */
    private readonly known?: string,
  ) {}

  get kind(): NodeKind {
    return this.table.kind[this.pre] as NodeKind;
  }

  /** All its parts are empty for a node without a name. */
  get name(): NodeName {
    return names.get(this.table.name[this.pre]);
  }

  parent(): XNode | undefined {
    const parent = this.table.parent(this.pre);
    return parent < 0 ? undefined : new XNode(this.table, parent);
  }

  root(): XNode {
    return new XNode(this.table, this.table.root(this.pre));
  }

  attributes(): XNode[] {
    return this.#siblings(this.pre + 1, this.table.firstChild(this.pre));
  }

  children(): XNode[] {
    return this.#siblings(this.table.firstChild(this.pre), this.table.end(this.pre));
  }

  stringValue(): string {
    const { table, pre, known } = this;
    const text = known ?? table.stringValue(pre);
    tickForText(known === undefined ? text.length + table.size[pre] : text.length);
    return text;
  }

  /** The typed value's text if that is untyped: so not of a comment, instruction or namespace. */
  untypedText(): string | undefined {
    return this.known !== undefined || this.kind < COMMENT ? this.stringValue() : undefined;
  }

  typedValue(): Untyped | string {
    const text = this.untypedText();
    return text === undefined ? this.stringValue() : new Untyped(text);
  }

  is(other: XNode): boolean {
    return this.pre === other.pre && this.table === other.table;
  }

  #siblings(first: Pre, end: Pre): XNode[] {
    const nodes = [];
    for (let row = first; row < end; row = this.table.end(row)) {
      nodes.push(new XNode(this.table, row));
    }
    return nodes;
  }
}

export function compareDocumentOrder(left: XNode, right: XNode): number {
  return left.table === right.table ? left.pre - right.pre : left.table.order - right.table.order;
}
