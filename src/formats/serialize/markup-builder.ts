import { ATTRIBUTE, ELEMENT, type NodeKind } from '../../table/kinds.js';
import type { NameId } from '../../table/names.js';
import { NamespaceScope } from '../../table/namespaces.js';
import { NodeTable, type NamespaceBinding, type Pre } from '../../table/node-table.js';
import { LooseText } from '../../table/text-store.js';
import type { TreeBuilder } from '../../table/tree-builder.js';
import { escapeAttribute, escapeText } from '../common/escape.js';
import { declare, declarationMarkup } from '../common/namespace-declarations.js';
import type { Output } from '../common/output.js';
import { leafMarkup, writePlainXml } from './plain-xml.js';
import { tagsOf } from './tags.js';

const FIRST_CAPACITY = 8;

/**
 * Writes elements as plain XML while they are built, in the place of a table that would only be
 * serialized. Its table holds no more than the open elements and the attributes of the innermost,
 * which namespace fixup may still change until content arrives.
 */
export class MarkupBuilder implements TreeBuilder {
  readonly table = new NodeTable(new LooseText(), FIRST_CAPACITY);
  open: Pre = -1;
  isInStartTag = false;
  readonly #attributeValues: string[] = [];
  readonly #written = new NamespaceScope();

  constructor(private readonly output: Output) {}

  startElement(name: NameId): Pre {
    this.#startContent();
    this.open = this.#addRow(ELEMENT, name);
    this.isInStartTag = true;
    return this.open;
  }

  end(): void {
    const { table, open, output } = this;
    if (this.isInStartTag) this.#writeStartTag(true);
    else output.text += tagsOf(table.name[open]).end;
    if (!table.namespaces.isEmpty) {
      table.namespaces.delete(open);
      this.#written.leave(open);
    }
    // Each open element's row follows its parent's.
    table.length = open;
    this.open = open - 1;
    output.settle();
  }

  declareNamespaces(bindings: readonly NamespaceBinding[]): void {
    this.table.namespaces.set(this.open, bindings);
  }

  attribute(name: NameId, value: string): void {
    this.#attributeValues[this.#addRow(ATTRIBUTE, name) - this.open - 1] = value;
  }

  text(value: string): void {
    if (value === '') return;
    this.#startContent();
    this.output.write(escapeText(value));
  }

  leaf(kind: NodeKind, name: NameId, value: string): void {
    this.#startContent();
    this.output.write(leafMarkup(kind, name, value));
  }

  copyRows(source: NodeTable, pre: Pre): void {
    this.#startContent();
    writePlainXml(source, pre, this.output);
  }

  #startContent(): void {
    if (this.isInStartTag) this.#writeStartTag(false);
  }

  #writeStartTag(isEmpty: boolean): void {
    const { table, open } = this;
    const tags = tagsOf(table.name[open]);
    const declared = table.namespaces.isEmpty ? undefined : table.namespaces.get(open);
    this.isInStartTag = false;
    if (table.length === open + 1 && !declared) {
      this.output.text += isEmpty ? tags.empty : tags.whole;
      return;
    }
    let markup = this.output.text + tags.start;
    if (declared) markup += declarationMarkup(declare(this.#written, open, declared, false));
    for (let row = open + 1; row < table.length; row++) {
      if (row > open + 1) markup += '"';
      markup += tagsOf(table.name[row]).start;
      markup += escapeAttribute(this.#attributeValues[row - open - 1]);
    }
    if (table.length > open + 1) this.output.text = markup + (isEmpty ? '"/>' : '">');
    else this.output.text = markup + (isEmpty ? '/>' : '>');
    table.length = open + 1;
  }

  #addRow(kind: NodeKind, name: NameId): Pre {
    const { table } = this;
    const pre = table.length;
    if (pre === table.kind.length) table.resize(pre * 2);
    table.kind[pre] = kind;
    table.name[pre] = name;
    table.parentDistance[pre] = this.open < 0 ? 0 : pre - this.open;
    table.length = pre + 1;
    return pre;
  }
}
