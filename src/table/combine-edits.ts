/**
 * Makes one edit of many, so that replaying a log shifts a large table once instead of once an
 * entry. The table is left alone; a list of pieces says which rows it would have by now.
 */
import { misfit } from './edit-layout.js';
import { EditWriter } from './edit-writer.js';
import { insertedRows, isSplice, type RowChange, type Splice, type TableEdit } from './edit.js';
import type { NameId } from './names.js';
import type { NamespaceBinding, NodeTable, Pre, TreeInfo } from './node-table.js';
import { internStored } from './stored-names.js';

/** A row of the table itself, or, from its length on, one that the edits have added. */
type Handle = number;

interface Piece {
  readonly start: Handle;
  readonly length: number;
}

interface RowData {
  name?: NameId;
  value?: string;
  namespaces?: readonly NamespaceBinding[];
  tree?: TreeInfo;
}

interface AddedRow extends RowData {
  name: NameId;
  value: string;
  size: number;
  readonly parent: Handle;
  readonly id: number;
}

export interface CombinedEdit {
  readonly edit: TableEdit;
  /** The id of each new row, as the edits would have given it one by one. */
  readonly ids: readonly number[];
  readonly nextId: number;
}

export function combineEdits(table: NodeTable, edits: readonly TableEdit[]): CombinedEdit {
  const combiner = new EditCombiner(table);
  for (const edit of edits) combiner.add(edit);
  return combiner.finish();
}

class EditCombiner {
  readonly #table: NodeTable;
  readonly #pieces: Piece[];
  readonly #added: AddedRow[] = [];
  readonly #changed = new Map<Pre, RowData>();
  #length: number;
  #nextId: number;

  constructor(table: NodeTable) {
    this.#table = table;
    this.#pieces = [{ start: 0, length: table.length }];
    this.#length = table.length;
    this.#nextId = table.ids?.next ?? table.length;
  }

  add(edit: TableEdit): void {
    if (edit.tableLength !== this.#length) throw misfit();
    const nameIds = edit.names.map(internStored);
    const firstId = edit.firstId ?? this.#nextId;
    const firstAdded = this.#added.length;
    const splices = new Map<Splice, Piece>();
    for (const step of edit.steps) {
      if (!isSplice(step)) {
        this.#change(step, nameIds);
        continue;
      }
      const parent = step.parent < 0 ? -1 : this.#handleAt(step.parent);
      const firstRow = this.#added.length - firstAdded;
      splices.set(step, { start: this.#table.length + this.#added.length, length: step.inserted });
      this.#addRows(edit, nameIds, { start: firstRow, length: step.inserted }, parent, firstId);
      for (let row = this.#addedRow(parent); row; row = this.#addedRow(row.parent)) {
        row.size += step.inserted - step.removed;
      }
    }
    for (const [row, bindings] of edit.rows.namespaces)
      this.#added[firstAdded + row].namespaces = bindings;
    for (const [row, tree] of edit.rows.trees) this.#added[firstAdded + row].tree = tree;
    if (insertedRows(edit) > 0) this.#nextId = Math.max(this.#nextId, firstId + insertedRows(edit));

    // From the back, the rows of the steps still to come stay where they are.
    for (const [{ at, removed }, piece] of Array.from(splices).reverse()) {
      const first = this.#splitAt(at);
      const count = this.#splitAt(at + removed) - first;
      this.#pieces.splice(first, count, ...(piece.length > 0 ? [piece] : []));
      this.#length += piece.length - removed;
    }
  }

  finish(): CombinedEdit {
    const table = this.#table;
    const writer = new EditWriter(table);
    const ids: number[] = [];
    const changedRows = Int32Array.from(this.#changed.keys()).sort();
    let nextChanged = 0;
    let cursor = 0;
    let waiting: AddedRow[] = [];

    const removeUpTo = (end: Pre): void => {
      for (; cursor < end; cursor = table.end(cursor)) {
        writer.splice(table.parent(cursor), cursor, table.size[cursor]);
      }
    };
    /** Between two kept rows, removals and insertions may belong to several parents. */
    const fillGap = (end: Pre): void => {
      for (let top = 0; top < waiting.length; top += waiting[top].size) {
        const { parent, size } = waiting[top];
        removeUpTo(parent < 0 ? end : Math.min(end, table.end(parent)));
        for (const row of waiting.slice(top, top + size)) {
          writer.addRow(row.name, row.value, row.size);
          if (row.namespaces) writer.declareNamespaces(row.namespaces);
          if (row.tree) writer.describeTree(row.tree);
          ids.push(row.id);
        }
        writer.splice(parent, cursor, 0);
      }
      removeUpTo(end);
      waiting = [];
    };

    for (const { start, length } of this.#pieces) {
      if (start >= table.length) {
        for (let row = 0; row < length; row++)
          waiting.push(this.#added[start - table.length + row]);
        continue;
      }
      fillGap(start);
      cursor = start + length;
      for (; nextChanged < changedRows.length && changedRows[nextChanged] < cursor; nextChanged++) {
        const at = changedRows[nextChanged];
        const { name, ...rest } = this.#changed.get(at) ?? {};
        if (at < start) continue;
        writer.change({ at, name: name === undefined ? name : writer.nameIndex(name), ...rest });
      }
    }
    fillGap(table.length);
    return { edit: writer.finish(), ids, nextId: this.#nextId };
  }

  #addRows(
    { rows }: TableEdit,
    nameIds: readonly NameId[],
    range: Piece,
    parent: Handle,
    firstId: number,
  ): void {
    if (range.start + range.length > rows.name.length) throw misfit();
    const open = [{ handle: parent, end: Infinity }];
    for (let row = range.start; row < range.start + range.length; row++) {
      while (open[open.length - 1].end <= row) open.pop();
      const handle = this.#table.length + this.#added.length;
      this.#added.push({
        name: nameIds[rows.name[row]],
        value: rows.value[row],
        size: rows.size[row],
        parent: open[open.length - 1].handle,
        id: firstId + row,
      });
      open.push({ handle, end: row + rows.size[row] });
    }
  }

  #change({ at, name, value, namespaces, tree }: RowChange, nameIds: readonly NameId[]): void {
    const handle = this.#handleAt(at);
    const row: RowData = this.#addedRow(handle) ?? this.#changed.get(handle) ?? {};
    if (handle < this.#table.length) this.#changed.set(handle, row);
    if (name !== undefined) row.name = nameIds[name];
    if (value !== undefined) row.value = value;
    if (namespaces) row.namespaces = namespaces;
    if (tree) row.tree = tree;
  }

  #addedRow(handle: Handle): AddedRow | undefined {
    return handle < this.#table.length ? undefined : this.#added[handle - this.#table.length];
  }

  #handleAt(pre: Pre): Handle {
    let offset = pre;
    for (const { start, length } of this.#pieces) {
      if (offset < length) return start + offset;
      offset -= length;
    }
    throw misfit();
  }

  /** Makes a piece start at row `pre`, and returns its index. */
  #splitAt(pre: Pre): number {
    const pieces = this.#pieces;
    let offset = pre;
    let index = 0;
    for (; index < pieces.length && offset >= pieces[index].length; index++)
      offset -= pieces[index].length;
    if (offset === 0) return index;
    if (index === pieces.length) throw misfit();
    const { start, length } = pieces[index];
    pieces.splice(
      index,
      1,
      { start, length: offset },
      { start: start + offset, length: length - offset },
    );
    return index + 1;
  }
}
