/** Canonical XML 1.0 and 1.1, and Exclusive Canonical XML, written from the node table. */
import {
  COMMENT,
  compareCodepoints,
  DOCUMENT,
  ELEMENT,
  inScopeNamespaces,
  names,
  NamespaceScope,
  PROCESSING_INSTRUCTION,
  TEXT,
  tick,
  XML_NAMESPACE,
  type NodeName,
  type NodeTable,
  type Pre,
} from '../../../interface/index.js';
import type { Canonicalization } from './algorithms.js';
import type { Selection } from './selection.js';

const ESCAPES: Readonly<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  '\t': '&#x9;',
  '\n': '&#xA;',
  '\r': '&#xD;',
};

export const escapeText = (text: string): string =>
  text.replace(/[&<>\r]/g, (mark) => ESCAPES[mark]);
export const escapeAttribute = (text: string): string =>
  text.replace(/[&<"\t\n\r]/g, (mark) => ESCAPES[mark]);

interface Attribute {
  readonly name: NodeName;
  readonly value: string;
}

/** @param inclusivePrefixes Those that the exclusive form treats as the inclusive one does. */
export function canonicalize(
  selection: Selection,
  method: Canonicalization,
  inclusivePrefixes: readonly string[] = [],
): string {
  return new CanonicalWriter(selection, method, inclusivePrefixes).write();
}

class CanonicalWriter {
  readonly #table: NodeTable;
  readonly #inScope = new NamespaceScope();
  /** What the output has declared so far. */
  readonly #declared = new NamespaceScope();
  readonly #open: Pre[] = [];
  #output = '';
  #isAfterRoot = false;

  constructor(
    private readonly selection: Selection,
    private readonly method: Canonicalization,
    private readonly inclusivePrefixes: readonly string[],
  ) {
    this.#table = selection.top.table;
  }

  write(): string {
    const table = this.#table;
    const top = this.selection.top.pre;
    for (const [prefix, uri] of inScopeNamespaces(table, top)) this.#inScope.bind(0, prefix, uri);
    for (let row = top; row < table.end(top); row++) {
      tick();
      this.#closeBefore(row);
      if (table.kind[row] === ELEMENT) this.#startElement(row);
      else if (this.selection.has(row)) this.#leaf(row);
    }
    this.#closeBefore(Infinity);
    return this.#output;
  }

  #closeBefore(row: Pre): void {
    const open = this.#open;
    while (open.length > 0 && this.#table.end(open[open.length - 1]) <= row) {
      this.#inScope.leave(open.length);
      this.#declared.leave(open.length);
      const element = open.pop() as Pre;
      if (this.selection.has(element)) this.#output += `</${this.#nameAt(element).lexical}>`;
    }
  }

  #startElement(row: Pre): void {
    const table = this.#table;
    const depth = this.#open.push(row);
    this.#isAfterRoot = true;
    for (const { prefix, uri } of table.namespaces.get(row) ?? []) {
      this.#inScope.bind(depth, prefix, uri);
    }
    const attributes = this.#attributesOf(row, true);
    if (!this.selection.has(row)) return void (this.#output += attributeText(attributes));
    const isApex = depth === 1 || !this.selection.has(table.parent(row));
    let tag = `<${this.#nameAt(row).lexical}`;
    for (const prefix of this.#prefixesToConsider(row, attributes, isApex)) {
      const uri = this.#inScope.uriOf(prefix);
      if (uri === this.#declared.uriOf(prefix) || (uri === '' && prefix !== '')) continue;
      this.#declared.bind(depth, prefix, uri);
      tag += ` ${prefix === '' ? 'xmlns' : `xmlns:${prefix}`}="${escapeAttribute(uri)}"`;
    }
    if (isApex && this.method.form !== 'exclusive') attributes.push(...this.#inheritedBy(row));
    this.#output += `${tag}${attributeText(attributes)}>`;
  }

  #prefixesToConsider(row: Pre, attributes: readonly Attribute[], isApex: boolean): string[] {
    let prefixes: string[];
    if (this.method.form === 'exclusive') {
      const ofAttributes = attributes.map(({ name }) => name.prefix).filter(Boolean);
      prefixes = [this.#nameAt(row).prefix, ...ofAttributes, ...this.inclusivePrefixes];
    } else if (isApex) {
      prefixes = ['', ...this.#inScope.prefixes()];
    } else {
      prefixes = this.#table.namespaces.get(row)?.map(({ prefix }) => prefix) ?? [];
    }
    return prefixes.sort(compareCodepoints);
  }

  /** The `xml:` attributes that an element takes from its ancestors if its parent is left out. */
  #inheritedBy(element: Pre): Attribute[] {
    const table = this.#table;
    const inherited = [];
    const seen = new Set<string>();
    for (let row = element; row >= 0; row = table.parent(row)) {
      tick();
      for (const attribute of this.#attributesOf(row, false)) {
        const { uri, local } = attribute.name;
        if (uri !== XML_NAMESPACE || seen.has(local)) continue;
        seen.add(local);
        const isPassedOn = this.method.form === '1.0' || local !== 'id';
        if (row !== element && isPassedOn) inherited.push(attribute);
      }
    }
    return inherited;
  }

  #attributesOf(element: Pre, selectedOnly: boolean): Attribute[] {
    const table = this.#table;
    const attributes = [];
    for (let row = element + 1, end = table.firstChild(element); row < end; row++) {
      if (selectedOnly && !this.selection.has(row)) continue;
      attributes.push({ name: this.#nameAt(row), value: table.value(row) });
    }
    return attributes;
  }

  #leaf(row: Pre): void {
    const table = this.#table;
    const kind = table.kind[row];
    if (kind === TEXT) {
      this.#output += escapeText(table.value(row));
    } else if (kind === COMMENT && this.method.keepsComments) {
      this.#addMarkup(`<!--${table.value(row)}-->`);
    } else if (kind === PROCESSING_INSTRUCTION) {
      const value = table.value(row);
      this.#addMarkup(`<?${this.#nameAt(row).local}${value && ` ${value}`}?>`);
    }
  }

  #addMarkup(markup: string): void {
    const isBesideRoot = this.#open.length === 0 && this.selection.top.kind === DOCUMENT;
    if (!isBesideRoot) this.#output += markup;
    else this.#output += this.#isAfterRoot ? `\n${markup}` : `${markup}\n`;
  }

  #nameAt(row: Pre): NodeName {
    return names.get(this.#table.name[row]);
  }
}

function attributeText(attributes: Attribute[]): string {
  attributes.sort(
    ({ name: left }, { name: right }) =>
      compareCodepoints(left.uri, right.uri) || compareCodepoints(left.local, right.local),
  );
  return attributes
    .map(({ name, value }) => ` ${name.lexical}="${escapeAttribute(value)}"`)
    .join('');
}
