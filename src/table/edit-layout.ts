import { XyliteError } from '../errors/xylite-error.js';
import { LARGE_TABLE } from './columns.js';
import { insertedRows, isSplice, type TableEdit } from './edit.js';
import { MAX_POSITION, tooLarge } from './limits.js';
import type { NodeTable, Pre } from './node-table.js';
import { PackedText, type TextStore } from './text-store.js';

/** Old rows that move together, and whose values do. */
export interface Block {
  readonly start: Pre;
  readonly end: Pre;
  readonly rowShift: number;
  readonly textShift: number;
}

/** Where everything will be after an edit. */
export interface EditLayout {
  /** The rows before each step, and then those after the last. A changed row ends its block. */
  readonly blocks: readonly Block[];
  readonly length: number;
  readonly text: TextStore;
  /** Where the value of each new row starts in `text`. */
  readonly newTextStarts: readonly number[];
}

/** Checks that the edit fits the table, and does all that can fail. It changes nothing. */
export function layOut(table: NodeTable, edit: TableEdit): EditLayout {
  if (edit.tableLength !== table.length) throw misfit();
  const { textStart } = table;
  const text = table.text.empty();
  const blocks: Block[] = [];
  const newTextStarts: number[] = [];
  let start = 0;
  let rowShift = 0;

  const keepRows = (end: Pre, textEnd: Pre): void => {
    if (textEnd < start || end > table.length) throw misfit();
    blocks.push({ start, end, rowShift, textShift: text.end - textStart[start] });
    table.text.copyTo(text, textStart[start], textStart[textEnd]);
    start = end;
  };
  const addValue = (value: string): void => {
    if (value !== '') text.append(value);
  };

  for (const step of edit.steps) {
    if (isSplice(step)) {
      keepRows(step.at, step.at);
      const limit = step.parent < 0 ? table.length : table.end(step.parent);
      if (!(step.parent < step.at && step.at + step.removed <= limit)) throw misfit();
      if (newTextStarts.length + step.inserted > insertedRows(edit)) throw misfit();
      for (let count = 0; count < step.inserted; count++) {
        addValue(edit.rows.value[newTextStarts.push(text.end) - 1]);
      }
      start += step.removed;
      rowShift += step.inserted - step.removed;
    } else {
      keepRows(step.at + 1, step.at);
      addValue(step.value ?? table.value(step.at));
    }
  }
  keepRows(table.length, table.length);
  text.flush();

  const length = table.length + rowShift;
  if (length > MAX_POSITION) throw tooLarge('nodes');
  if (text.end > MAX_POSITION) throw tooLarge('characters');
  const layout = { blocks, length, text, newTextStarts };
  return table.length > LARGE_TABLE ? anchored(layout) : layout;
}

/** Whether more rows can stay as they are if the table's end stays than if its start does. */
export function keepsEnd(blocks: readonly Block[], shift: 'rowShift' | 'textShift'): boolean {
  const rowsMovingWith = (anchor: Block): number =>
    blocks.reduce(
      (sum, block) => (block[shift] === anchor[shift] ? sum + block.end - block.start : sum),
      0,
    );
  return rowsMovingWith(blocks[blocks.length - 1]) > rowsMovingWith(blocks[0]);
}

/** Lets the text's positions start wherever that leaves the most of them unchanged. */
function anchored(layout: EditLayout): EditLayout {
  const { blocks, length, text, newTextStarts } = layout;
  const start = -blocks[keepsEnd(blocks, 'textShift') ? blocks.length - 1 : 0].textShift;
  const fits = start >= -MAX_POSITION && start + text.end <= MAX_POSITION;
  if (start === 0 || !fits || !(text instanceof PackedText)) return layout;
  text.moveBy(start);
  return {
    blocks: blocks.map((block) => ({ ...block, textShift: block.textShift + start })),
    length,
    text,
    newTextStarts: newTextStarts.map((position) => position + start),
  };
}

export function misfit(): XyliteError {
  return new XyliteError('xylite:damaged', 'An edit does not fit the table that it is applied to.');
}
