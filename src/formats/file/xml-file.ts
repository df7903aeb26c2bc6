import { ATTRIBUTE, ELEMENT, TEXT } from '../../table/kinds.js';
import { names } from '../../table/names.js';
import { NamespaceScope } from '../../table/namespaces.js';
import { nodeId } from '../../table/node-ids.js';
import type { NodeTable, Pre } from '../../table/node-table.js';
import type { XNode } from '../../xdm/node.js';
import { declare } from '../common/namespace-declarations.js';
import type { Output } from '../common/output.js';
import { hasOneRoot } from '../export.js';
import { leafMarkupAt } from '../serialize/plain-xml.js';
import type { XmlLayout } from '../xml/xml-layout.js';
import { ElementSpellings, type ElementSpelling } from './element-spellings.js';
import { SpelledText } from './spelled-text.js';

/** Those that refer to no other. A comment matches too, so that nothing in it does. */
const PLAIN_ENTITIES = /<!--.*?-->|<!ENTITY\s+(\S+)\s+(["'])(?:(?!\2)[^&%]|&#)*\2/gs;

interface OpenElement {
  readonly row: Pre;
  readonly spelling: ElementSpelling;
}

/** Writes a document as its XML file was spelled, wherever the nodes still allow it. */
export class XmlFileWriter {
  readonly #document: XNode;
  readonly #table: NodeTable;
  readonly #layout: XmlLayout;
  readonly #output: Output;
  readonly #doctype: string | undefined;
  readonly #spellings: ElementSpellings;
  readonly #text: SpelledText;
  readonly #scope = new NamespaceScope();
  readonly #firstId: number;

  /** A file that is `selfContained` refers only to entities that its DOCTYPE spells out. */
  constructor(document: XNode, layout: XmlLayout, output: Output, selfContained: boolean) {
    const { table, pre } = document;
    const doctype = hasOneRoot(document) ? table.trees.get(pre)?.doctype : undefined;
    this.#document = document;
    this.#table = table;
    this.#layout = layout;
    this.#output = output;
    this.#doctype = doctype;
    this.#firstId = nodeId(table, pre);
    this.#spellings = new ElementSpellings(layout);
    const declarations = doctype?.matchAll(PLAIN_ENTITIES) ?? [];
    const declared = new Set(Array.from(declarations, ([, name]) => name));
    const knowsAll = !selfContained && (doctype !== undefined || layout.doctypeAt === undefined);
    this.#text = new SpelledText(layout, (name) => knowsAll || declared.has(name));
  }

  write(): void {
    const { declaration = '', doctypeAt = Infinity, gaps = [] } = this.#layout;
    const children = this.#document.children();
    const parts: (XNode | string)[] = [...children];
    if (this.#doctype !== undefined) {
      const root = children.findIndex(({ kind }) => kind === ELEMENT);
      parts.splice(Math.min(doctypeAt, root), 0, this.#doctype);
    }
    // Beside other text or a second root, whitespace would be content.
    const spaces = hasOneRoot(this.#document) ? fitted(gaps, parts.length + 1) : [];
    this.#output.write(declaration + (spaces[0] ?? ''));
    parts.forEach((part, index) => {
      if (typeof part === 'string') this.#output.write(part);
      else this.#subtree(part.pre);
      this.#output.write(spaces[index + 1] ?? '');
    });
  }

  #subtree(root: Pre): void {
    const table = this.#table;
    const output = this.#output;
    const open: OpenElement[] = [];
    for (let row = root; row < table.end(root);) {
      if (table.kind[row] === ELEMENT) {
        const spelling = this.#spellings.of(nodeId(table, row) - this.#firstId);
        const content = table.firstChild(row);
        const isEmpty = content === table.end(row);
        const closesItself = isEmpty && !spelling.pair && !spelling.cdata;
        output.write(this.#startTag(row, spelling, open.length, closesItself));
        if (isEmpty && spelling.cdata) output.write(this.#text.cdata(''));
        if (closesItself) this.#scope.leave(open.length);
        else open.push({ row, spelling });
        row = content;
      } else {
        const isText = table.kind[row] === TEXT;
        output.write(isText ? this.#textAt(row, open.at(-1)) : leafMarkupAt(table, row));
        row++;
      }
      for (let last = open.at(-1); last && table.end(last.row) === row; last = open.at(-1)) {
        output.write(`</${this.#nameAt(last.row)}>`);
        open.pop();
        this.#scope.leave(open.length);
      }
    }
  }

  #startTag(row: Pre, spelling: ElementSpelling, depth: number, closesItself: boolean): string {
    const { tag } = spelling;
    const { quote: usualQuote = '"', emptyEnd = '/>' } = this.#layout;
    let markup = `<${this.#nameAt(row)}`;
    // A new attribute is set off like the one before it.
    let before = ' ';
    for (const [name, value] of this.#attributesOf(row, spelling, depth)) {
      const own = tag?.attributes.get(name);
      const quote = own?.quote ?? usualQuote;
      const escaped = this.#text.escape(value, quote, spelling.attribute);
      before = own?.before ?? before;
      markup += before + name + (own?.equals ?? '=') + quote;
      markup += (own?.spaces ? withSpaces(escaped, own.spaces) : escaped) + quote;
    }
    if (tag?.end.endsWith('/>') === closesItself) return markup + tag.end;
    return markup + (closesItself ? emptyEnd : '>');
  }

  /** Names and values, with the namespace declarations, in the order of the file. */
  #attributesOf(element: Pre, { tag }: ElementSpelling, depth: number): [string, string][] {
    const table = this.#table;
    const bindings = table.namespaces.get(element);
    const attributes = (bindings ? declare(this.#scope, depth, bindings, false) : []).map(
      ({ prefix, uri }): [string, string] => [prefix ? `xmlns:${prefix}` : 'xmlns', uri],
    );
    for (let row = element + 1; row < table.end(element) && table.kind[row] === ATTRIBUTE; row++) {
      attributes.push([this.#nameAt(row), table.value(row)]);
    }
    if (!tag) return attributes;
    const remaining = new Map(attributes);
    const ordered: [string, string][] = [];
    for (const name of tag.attributes.keys()) {
      // A declaration that the table lacks repeated one in scope.
      const repeated = /^xmlns(:|$)/.test(name) && this.#scope.uriOf(name.slice('xmlns:'.length));
      const value = remaining.get(name) ?? (repeated || undefined);
      if (value !== undefined) ordered.push([name, value]);
      remaining.delete(name);
    }
    return [...ordered, ...remaining];
  }

  #textAt(row: Pre, parent: OpenElement | undefined): string {
    const table = this.#table;
    const text = table.value(row);
    const { cdata, sections, text: references } = parent?.spelling ?? {};
    if (parent && (cdata ?? sections)) {
      const isOnlyChild = table.end(parent.row) === row + 1 && table.firstChild(parent.row) === row;
      if (cdata) return isOnlyChild ? this.#text.cdata(text) : this.#text.aroundContent(text);
      const own = sections?.get(nodeId(table, row) - nodeId(table, parent.row));
      if (own) return this.#text.withSections(text, own, references);
      if (isOnlyChild) return this.#text.aroundContent(text);
    }
    return this.#text.escape(text, '', references);
  }

  #nameAt(row: Pre): string {
    return names.get(this.#table.name[row]).lexical;
  }
}

/** Where nodes have come or gone beside the root, each stands on a line of its own. */
function fitted(gaps: readonly string[], count: number): readonly string[] {
  if (gaps.length === count || gaps.length === 0) return gaps;
  return [gaps[0], ...Array<string>(count - 2).fill('\n'), gaps[gaps.length - 1]];
}

function withSpaces(value: string, spaces: string): string {
  const words = value.split(' ');
  if (words.length !== spaces.length + 1) return value;
  return words.map((word, index) => word + spaces.charAt(index)).join('');
}
