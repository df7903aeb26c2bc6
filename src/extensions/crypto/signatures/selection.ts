import { COMMENT, tick, type Pre, type XNode } from '../../../interface/index.js';

/** Some of the nodes in a subtree. An element's namespaces are in it if the element is. */
export class Selection {
  readonly #flags: Uint8Array;

  /** Starts with all of them, or with none. */
  constructor(
    readonly top: XNode,
    isFull = true,
  ) {
    this.#flags = new Uint8Array(top.table.size[top.pre]).fill(Number(isFull));
  }

  get isEmpty(): boolean {
    return !this.#flags.includes(1);
  }

  has(row: Pre): boolean {
    return this.#flags[row - this.top.pre] === 1;
  }

  /** Puts in or takes out as much of a node's subtree as lies in this one's. */
  setSubtree({ table, pre }: XNode, isIn: boolean): void {
    if (table !== this.top.table) return;
    const [start, end] = [pre, table.end(pre)].map((row) => Math.max(row - this.top.pre, 0));
    tick((end - start) >> 6);
    this.#flags.fill(Number(isIn), start, end);
  }

  /** Decides anew about every node. */
  update(isIn: (row: Pre, wasIn: boolean) => boolean): void {
    const flags = this.#flags;
    tick(flags.length);
    for (let at = 0; at < flags.length; at++) {
      flags[at] = Number(isIn(this.top.pre + at, flags[at] === 1));
    }
  }

  dropComments(): void {
    const { kind } = this.top.table;
    this.update((row, wasIn) => wasIn && kind[row] !== COMMENT);
  }
}
