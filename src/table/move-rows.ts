/**
 * Shifts the rows that an edit keeps. A large table's columns are windows on buffers with room at
 * both ends, so an edit near the start moves the rows before it and not the many after it.
 */
import { addToAll, LARGE_TABLE, type Columns } from './columns.js';
import { keepsEnd, type Block } from './edit-layout.js';
import type { NodeTable, Pre } from './node-table.js';

/** The table must have room for its new length. */
export function moveRows(table: NodeTable, blocks: readonly Block[]): void {
  if (table.length <= LARGE_TABLE) {
    moveBlocks(table, blocks, 0, 0);
    return;
  }
  const origin = table.kind.byteOffset;
  const newOrigin = chooseOrigin(table, blocks);
  moveBlocks(windowsFrom(table, 0), blocks, origin, newOrigin);
  if (newOrigin !== origin) Object.assign(table, windowsFrom(table, newOrigin));
}

/** The place in the buffers for row 0. */
function chooseOrigin({ kind, length }: NodeTable, blocks: readonly Block[]): number {
  const roomBefore = kind.byteOffset;
  const growth = blocks[blocks.length - 1].rowShift;
  if (!keepsEnd(blocks, 'rowShift')) return roomBefore;
  if (growth <= roomBefore) return roomBefore - growth;
  // All rows move this once, to share the room between the two ends.
  const roomAfter = kind.length - length - growth;
  return (roomBefore + roomAfter) >> 1;
}

function windowsFrom(columns: Columns, origin: number): Columns {
  const offset = origin * Int32Array.BYTES_PER_ELEMENT;
  return {
    kind: new Uint8Array(columns.kind.buffer, origin),
    name: new Int32Array(columns.name.buffer, offset),
    size: new Int32Array(columns.size.buffer, offset),
    parentDistance: new Int32Array(columns.parentDistance.buffer, offset),
    textStart: new Int32Array(columns.textStart.buffer, offset),
  };
}

function moveBlocks(
  columns: Columns,
  blocks: readonly Block[],
  origin: number,
  newOrigin: number,
): void {
  const distanceOf = (block: Block): number => block.rowShift + newOrigin - origin;
  const move = (block: Block): void =>
    moveRange(
      columns,
      origin + block.start,
      origin + block.end,
      distanceOf(block),
      block.textShift,
    );
  // In this order no block lands on one that has yet to move.
  for (const block of blocks) if (distanceOf(block) <= 0) move(block);
  for (const block of blocks.toReversed()) if (distanceOf(block) > 0) move(block);
}

function moveRange(
  { kind, name, size, parentDistance, textStart }: Columns,
  start: Pre,
  end: Pre,
  distance: number,
  textShift: number,
): void {
  const target = start + distance;
  if (distance !== 0 && start < end) {
    kind.copyWithin(target, start, end);
    name.copyWithin(target, start, end);
    size.copyWithin(target, start, end);
    parentDistance.copyWithin(target, start, end);
    textStart.copyWithin(target, start, end);
  }
  if (textShift !== 0) addToAll(textStart.subarray(target, end + distance), textShift);
}
