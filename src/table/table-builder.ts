import { ATTRIBUTE, COMMENT, DOCUMENT, ELEMENT, PROCESSING_INSTRUCTION, TEXT } from './kinds.js';
import type { NodeKind } from './kinds.js';
import { MAX_POSITION, tooLarge } from './limits.js';
import { COMMENT_NAME, DOCUMENT_NAME, names, TEXT_NAME, type NameId } from './names.js';
import { NodeTable, withSpareRows, type NamespaceBinding, type Pre } from './node-table.js';
import { PackedText, type TextStore } from './text-store.js';
import type { TreeBuilder } from './tree-builder.js';

/** Appends trees to a table. */
export class TableBuilder implements TreeBuilder {
  readonly table: NodeTable;
  open: Pre = -1;
  /** The last row, while it is a text node that more text would join; else -1. */
  #openText: Pre = -1;

  constructor(text: TextStore = new PackedText(), capacity = 16) {
    this.table = new NodeTable(text, capacity);
  }

  get isInStartTag(): boolean {
    const { table, open } = this;
    const last = table.length - 1;
    return last === open || (table.kind[last] === ATTRIBUTE && table.parent(last) === open);
  }

  startDocument(): Pre {
    this.open = this.#addRow(DOCUMENT, DOCUMENT_NAME);
    return this.open;
  }

  startElement(name: NameId): Pre {
    this.open = this.#addRow(ELEMENT, name);
    return this.open;
  }

  end(): void {
    const { table, open } = this;
    table.size[open] = table.length - open;
    this.open = table.parent(open);
    this.#openText = -1;
  }

  declareNamespaces(bindings: readonly NamespaceBinding[]): void {
    this.table.namespaces.set(this.open, bindings);
  }

  attribute(name: NameId, value: string): void {
    this.leaf(ATTRIBUTE, name, value);
  }

  text(value: string): void {
    if (value === '') return;
    const { table } = this;
    if (this.#openText < 0) {
      const pre = this.leaf(TEXT, TEXT_NAME, value);
      if (this.open >= 0) this.#openText = pre;
    } else {
      table.text.extend(value);
      this.#endValue();
    }
  }

  comment(value: string): void {
    this.leaf(COMMENT, COMMENT_NAME, value);
  }

  processingInstruction(target: string, value: string): void {
    this.leaf(PROCESSING_INSTRUCTION, names.intern(PROCESSING_INSTRUCTION, target), value);
  }

  leaf(kind: NodeKind, name: NameId, value: string): Pre {
    const pre = this.#addRow(kind, name);
    if (value !== '') {
      this.table.text.append(value);
      this.#endValue();
    }
    return pre;
  }

  /** Also copies other nodes. Text goes through `text` if it may have to join its neighbour. */
  copyRows(source: NodeTable, pre: Pre): Pre {
    const { table } = this;
    const count = source.size[pre];
    const copy = table.length;
    this.#reserve(count);
    const { kind, name, size, parentDistance, textStart, text } = table;
    for (let offset = 0; offset < count; offset++) {
      const from = pre + offset;
      const to = copy + offset;
      kind[to] = source.kind[from];
      name[to] = source.name[from];
      size[to] = source.size[from];
      parentDistance[to] = source.parentDistance[from];
      if (source.textStart[from] !== source.textStart[from + 1]) text.append(source.value(from));
      textStart[to + 1] = text.end;
    }
    parentDistance[copy] = this.open < 0 ? 0 : copy - this.open;
    table.length += count;
    this.#endValue();
    this.#openText = -1;
    table.namespaces.copyFrom(source.namespaces, pre, pre + count, copy - pre);
    return copy;
  }

  /** Makes the text readable and gives back the room that was not needed. */
  finish(): NodeTable {
    const { table } = this;
    table.text.flush();
    const capacity = withSpareRows(table.length);
    if (table.kind.length > capacity + 64) table.resize(capacity);
    return table;
  }

  #addRow(kind: NodeKind, name: NameId): Pre {
    const { table } = this;
    const pre = table.length;
    if (pre === table.kind.length) this.#reserve(1);
    table.kind[pre] = kind;
    table.name[pre] = name;
    table.size[pre] = 1;
    table.parentDistance[pre] = this.open < 0 ? 0 : pre - this.open;
    table.textStart[pre + 1] = table.textStart[pre];
    table.length = pre + 1;
    this.#openText = -1;
    return pre;
  }

  #endValue(): void {
    const { table } = this;
    const end = table.text.end;
    if (end > MAX_POSITION) throw tooLarge('characters');
    table.textStart[table.length] = end;
  }

  #reserve(rows: number): void {
    const { table } = this;
    const needed = table.length + rows;
    if (needed <= table.kind.length) return;
    if (needed > MAX_POSITION) throw tooLarge('nodes');
    table.resize(Math.min(MAX_POSITION, Math.max(needed, table.kind.length * 2)));
  }
}
