import { tick } from '../errors/watchdog.js';
import type { EditStep, RowChange, TableEdit } from './edit.js';
import type { NameId } from './names.js';
import type { NamespaceBinding, NodeTable, Pre, TreeInfo } from './node-table.js';
import { storedName, type StoredName } from './stored-names.js';

/** Writes an edit, step by step in row order. New rows come first, then the splice for them. */
export class EditWriter {
  readonly #tableLength: number;
  readonly #steps: EditStep[] = [];
  readonly #names: StoredName[] = [];
  readonly #nameIndexes = new Map<NameId, number>();
  readonly #rows = {
    name: [] as number[],
    size: [] as number[],
    value: [] as string[],
    namespaces: [] as [number, readonly NamespaceBinding[]][],
    trees: [] as [number, TreeInfo][],
  };
  #rowsSpliced = 0;

  constructor(table: NodeTable) {
    this.#tableLength = table.length;
  }

  /** Adds one new row, and returns its index among them. */
  addRow(name: NameId, value: string, size = 1): number {
    const rows = this.#rows;
    rows.name.push(this.nameIndex(name));
    rows.value.push(value);
    return rows.size.push(size) - 1;
  }

  /** Sets the declarations of the row that was added last. */
  declareNamespaces(bindings: readonly NamespaceBinding[]): void {
    if (bindings.length > 0) this.#rows.namespaces.push([this.#rows.name.length - 1, bindings]);
  }

  /** Sets what is known about the tree whose root was added last. */
  describeTree(tree: TreeInfo): void {
    this.#rows.trees.push([this.#rows.name.length - 1, tree]);
  }

  /** Adds the rows from `start` up to `end` with the declarations that stand on them. */
  addRows(source: NodeTable, start: Pre, end: Pre): void {
    tick(end - start);
    const { rows, values } = source.namespaces;
    let declaration = source.namespaces.indexFrom(start);
    for (let row = start; row < end; row++) {
      this.addRow(source.name[row], source.value(row), source.size[row]);
      if (declaration < rows.length && rows[declaration] === row) {
        this.declareNamespaces(values[declaration++]);
      }
    }
  }

  /** Adds every tree of `source`, with what is known about it. */
  addTrees(source: NodeTable): void {
    const first = this.#rows.name.length;
    const { rows, values } = source.trees;
    rows.forEach((root, index) => this.#rows.trees.push([first + root, values[index]]));
    this.addRows(source, 0, source.length);
  }

  /** Puts the rows added since the last splice in the place of `removed` rows at `at`. */
  splice(parent: Pre, at: Pre, removed: number): void {
    const inserted = this.#rows.name.length - this.#rowsSpliced;
    this.#rowsSpliced += inserted;
    if (removed > 0 || inserted > 0) this.#steps.push({ at, parent, removed, inserted });
  }

  change(change: RowChange): void {
    this.#steps.push(change);
  }

  nameIndex(name: NameId): number {
    let index = this.#nameIndexes.get(name);
    if (index === undefined) {
      index = this.#names.push(storedName(name)) - 1;
      this.#nameIndexes.set(name, index);
    }
    return index;
  }

  finish(): TableEdit {
    return {
      tableLength: this.#tableLength,
      steps: this.#steps,
      names: this.#names,
      rows: this.#rows,
    };
  }
}
