import { LARGE_TABLE } from './columns.js';
import { combineEdits } from './combine-edits.js';
import { layOut, type Block, type EditLayout } from './edit-layout.js';
import { isSplice, type RowChange, type TableEdit } from './edit.js';
import { addToJournal } from './recent-moves.js';
import { ELEMENT } from './kinds.js';
import { MAX_POSITION } from './limits.js';
import { moveRows } from './move-rows.js';
import type { NameId } from './names.js';
import { numberNodes } from './node-ids.js';
import { withSpareRows, type NodeTable, type Pre } from './node-table.js';
import { RowMap } from './row-map.js';
import type { SparseColumn } from './sparse-column.js';
import { internStored } from './stored-names.js';

/** An element or document with a step somewhere below it. */
interface Ancestor {
  readonly row: Pre;
  readonly parent: Ancestor | undefined;
  newRow: Pre;
  growth: number;
  /** The new row of its first child that may lie at another distance from it than before. */
  firstMovedChild: Pre;
}

/** Combining is quadratic in the number of steps, so it is done for this many at a time. */
const COMBINED_STEPS = 4096;

/** Applies edits in place, as if one after another. Each is applied whole or not at all. */
export function applyEdits(table: NodeTable, edits: readonly TableEdit[]): void {
  let batch: TableEdit[] = [];
  let steps = 0;
  for (const edit of edits) {
    if (steps + edit.steps.length > COMBINED_STEPS) {
      applyBatch(table, batch);
      batch = [];
      steps = 0;
    }
    if (edit.steps.length > 0) batch.push(edit);
    steps += edit.steps.length;
  }
  applyBatch(table, batch);
}

function applyBatch(table: NodeTable, edits: readonly TableEdit[]): void {
  const rowsToShift = edits.reduce((sum, edit) => sum + edit.tableLength - edit.steps[0].at, 0);
  if (rowsToShift <= 2 * table.length) {
    for (const edit of edits) applyEdit(table, edit);
    return;
  }
  const { edit, ids, nextId } = combineEdits(table, edits);
  const tableIds = table.ids ?? numberNodes(table, 0);
  if (edit.steps.length > 0) applyEdit(table, edit, ids);
  tableIds.next = nextId;
}

function applyEdit(table: NodeTable, edit: TableEdit, newIds?: readonly number[]): void {
  const layout = layOut(table, edit);
  const { blocks, length } = layout;
  const wasLarge = table.length > LARGE_TABLE;
  const nameIds = edit.names.map(internStored);
  const ancestors = findAncestors(table, edit, blocks);
  if (length > table.kind.length) {
    // A small table doubles. In a large one, memory counts for more than copying.
    const spare = Math.max(Math.min(length, LARGE_TABLE), length >> 5);
    table.resize(Math.min(length + spare, MAX_POSITION));
  }

  // Nothing below throws, and nothing calls the watchdog.
  moveIds(table, edit, blocks, newIds);
  moveSideColumn(table.namespaces, edit, blocks, edit.rows.namespaces);
  moveSideColumn(table.trees, edit, blocks, edit.rows.trees);
  moveRows(table, blocks);
  table.length = length;
  table.text = layout.text;
  table.textStart[length] = layout.text.end;
  writeSteps(table, edit, layout, nameIds);
  relink(table, ancestors);
  table.version++;
  if (table.journal) addToJournal(table.journal, rowMap(edit, layout, ancestors));

  const capacity = table.kind.length + (wasLarge ? table.kind.byteOffset : 0);
  if (capacity > 2 * length + LARGE_TABLE) table.resize(withSpareRows(length));
}

/** The ancestors of all steps, in row order. Each is visited once, however deep the tree. */
function findAncestors(table: NodeTable, edit: TableEdit, blocks: readonly Block[]): Ancestor[] {
  const byRow = new Map<Pre, Ancestor>();
  const ancestorAt = (pre: Pre): Ancestor | undefined => {
    const unseen = [];
    let row = pre;
    for (; row >= 0 && !byRow.has(row); row = table.parent(row)) unseen.push(row);
    let parent = byRow.get(row);
    for (const row of unseen.reverse()) {
      parent = { row, parent, newRow: row, growth: 0, firstMovedChild: MAX_POSITION };
      byRow.set(row, parent);
    }
    return parent;
  };
  edit.steps.forEach((step, index) => {
    const parent = ancestorAt(isSplice(step) ? step.parent : table.parent(step.at));
    if (!parent || !isSplice(step)) return;
    parent.growth += step.inserted - step.removed;
    parent.firstMovedChild = Math.min(parent.firstMovedChild, step.at + blocks[index].rowShift);
  });

  const ancestors = Array.from(byRow.values()).sort((left, right) => left.row - right.row);
  let block = 0;
  for (const ancestor of ancestors) {
    while (blocks[block].end <= ancestor.row) block++;
    ancestor.newRow += blocks[block].rowShift;
  }
  return ancestors;
}

function relink({ size, parentDistance }: NodeTable, ancestors: readonly Ancestor[]): void {
  for (const { newRow, parent, growth, firstMovedChild } of ancestors.toReversed()) {
    size[newRow] += growth;
    const end = newRow + size[newRow];
    for (let child = firstMovedChild; child < end; child += size[child]) {
      parentDistance[child] = child - newRow;
    }
    if (parent && growth !== 0) {
      parent.growth += growth;
      parent.firstMovedChild = Math.min(parent.firstMovedChild, end);
    }
  }
}

function writeSteps(
  table: NodeTable,
  edit: TableEdit,
  layout: EditLayout,
  nameIds: readonly NameId[],
): void {
  const { kind, name, size, parentDistance, textStart } = table;
  const { rows } = edit;
  let source = 0;
  edit.steps.forEach((step, index) => {
    const start = step.at + layout.blocks[index].rowShift;
    if (!isSplice(step)) {
      changeRow(table, start, step, nameIds);
      return;
    }
    const end = start + step.inserted;
    for (let row = start; row < end; row++, source++) {
      kind[row] = edit.names[rows.name[source]][0];
      name[row] = nameIds[rows.name[source]];
      size[row] = rows.size[source];
      parentDistance[row] = 0;
      textStart[row] = layout.newTextStarts[source];
    }
    // The outermost new rows get their distances when their parent is relinked.
    for (let row = start; row < end; row++) {
      for (let child = row + 1; child < row + size[row]; child += size[child]) {
        parentDistance[child] = child - row;
      }
    }
  });
}

function changeRow(
  table: NodeTable,
  row: Pre,
  change: RowChange,
  nameIds: readonly NameId[],
): void {
  if (change.name !== undefined) table.name[row] = nameIds[change.name];
  if (change.tree) table.trees.set(row, change.tree);
  if (change.namespaces?.length === 0) table.namespaces.delete(row);
  else if (change.namespaces) table.namespaces.set(row, change.namespaces);
}

/** Only entries from the first step on are touched, so appending a tree costs no more than it. */
function moveSideColumn<T>(
  column: SparseColumn<T>,
  edit: TableEdit,
  blocks: readonly Block[],
  added: readonly (readonly [number, T])[],
): void {
  const old = column.splitOff(edit.steps[0].at);
  if (old.isEmpty && added.length === 0) return;
  let next = 0;
  let rowsAdded = 0;
  blocks.forEach(({ start, end, rowShift }, index) => {
    column.copyFrom(old, start, end, rowShift);
    const step = edit.steps.at(index);
    if (!step || !isSplice(step)) return;
    const shift = end + rowShift - rowsAdded;
    rowsAdded += step.inserted;
    for (; next < added.length && added[next][0] < rowsAdded; next++) {
      column.set(added[next][0] + shift, added[next][1]);
    }
  });
}

function moveIds(
  table: NodeTable,
  edit: TableEdit,
  blocks: readonly Block[],
  newIds?: readonly number[],
): void {
  if (!edit.steps.some(isSplice)) return;
  const ids = table.ids ?? numberNodes(table, 0);
  const firstRow = edit.steps[0].at;
  const old = ids.splitOff(firstRow);
  const firstId = edit.firstId ?? ids.next;
  let added = 0;
  blocks.forEach(({ start, end, rowShift }, index) => {
    ids.copyFrom(old, Math.max(start, firstRow), end, rowShift);
    const step = edit.steps.at(index);
    if (!step || !isSplice(step)) return;
    for (let offset = 0; offset < step.inserted; offset++, added++) {
      ids.addRun(end + rowShift + offset, newIds ? newIds[added] : firstId + added);
    }
  });
  if (added > 0) ids.next = Math.max(ids.next, firstId + added);
}

function rowMap(edit: TableEdit, layout: EditLayout, ancestors: readonly Ancestor[]): RowMap {
  const map = new RowMap(layout.length);
  map.renamesElements = edit.steps.some(
    (step) => !isSplice(step) && step.name !== undefined && edit.names[step.name][0] === ELEMENT,
  );
  let next = 0;
  layout.blocks.forEach(({ start, end, rowShift }, index) => {
    let from = start;
    for (; next < ancestors.length && ancestors[next].row < end; next++) {
      map.keep(from, ancestors[next].row, rowShift);
      from = ancestors[next].row + 1;
    }
    const step = edit.steps.at(index);
    map.keep(from, step ? step.at : end, rowShift);
  });
  return map;
}
