import type { EditWriter } from '../../table/edit-writer.js';
import { TEXT } from '../../table/kinds.js';
import { TEXT_NAME } from '../../table/names.js';
import type { NodeTable, Pre } from '../../table/node-table.js';

/**
 * Writes changes to lists of children, given in document order, so that no text node is left
 * empty or next to another. Of text nodes that merge, the first old one keeps its identity.
 */
export class ChildSplicer {
  readonly #table: NodeTable;
  readonly #writer: EditWriter;
  /** The parent of the run of children being replaced, or -1 between runs. */
  #parent: Pre = -1;
  /** The old rows of the run that no step covers yet. */
  #start: Pre = 0;
  #end: Pre = 0;
  /** The text at the end of the run so far, and the old text node that will hold it, or -1. */
  #text = '';
  #textRow: Pre = -1;

  constructor(table: NodeTable, writer: EditWriter) {
    this.#table = table;
    this.#writer = writer;
  }

  /** Goes to the gap before row `at` among the children of `parent`. */
  moveTo(parent: Pre, at: Pre): void {
    if (parent === this.#parent && at === this.#end + 1) this.#takeNextText();
    if (parent === this.#parent && at === this.#end) return;
    this.finish();
    this.#parent = parent;
    this.#start = this.#end = this.#isText(at - 1) ? at - 1 : at;
    if (this.#end < at) this.#takeNextText();
  }

  /** Removes the next rows. */
  remove(rows: number): void {
    this.#end += rows;
  }

  /** Gives the next row, a text node, a new value. */
  replaceText(value: string): void {
    if (this.#textRow < 0) this.#textRow = this.#end;
    this.#text += value;
    this.#end++;
  }

  addText(value: string): void {
    this.#text += value;
  }

  /** Writes out the text so far. Call it before adding the rows of a node that is not text. */
  endText(): void {
    const text = this.#text;
    const row = this.#textRow;
    this.#text = '';
    this.#textRow = -1;
    if (text === '') return;
    if (row < 0) {
      this.#writer.addRow(TEXT_NAME, text);
      return;
    }
    this.#writer.splice(this.#parent, this.#start, row - this.#start);
    if (text !== this.#table.value(row)) this.#writer.change({ at: row, value: text });
    this.#start = row + 1;
  }

  /** Ends the run, if there is one. Call it before writing any other step. */
  finish(): void {
    if (this.#parent < 0) return;
    this.#takeNextText();
    this.endText();
    this.#writer.splice(this.#parent, this.#start, this.#end - this.#start);
    this.#parent = -1;
  }

  #takeNextText(): void {
    if (this.#isText(this.#end)) this.replaceText(this.#table.value(this.#end));
  }

  #isText(row: Pre): boolean {
    const table = this.#table;
    return row < table.length && table.kind[row] === TEXT && table.parent(row) === this.#parent;
  }
}
