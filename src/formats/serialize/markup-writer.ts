import { XyliteError } from '../../errors/xylite-error.js';
import { COMMENT, DOCUMENT, ELEMENT, TEXT } from '../../table/kinds.js';
import { names, type NodeName } from '../../table/names.js';
import type { NamespaceBinding, NodeTable, Pre } from '../../table/node-table.js';
import { isAllWhitespace } from '../../xdm/atomic/lexical.js';
import { XNode } from '../../xdm/node.js';
import { Characters } from './characters.js';
import { characterReference, escapeAttribute, escapeText } from '../common/escape.js';
import { NamespaceDeclarations } from '../common/namespace-declarations.js';
import { indentAt, type Output } from '../common/output.js';
import { hasText, preservesSpace, writeIndentedXml } from './indented-xml.js';
import { leafMarkupAt, writePlainXml } from './plain-xml.js';
import type { Settings } from './settings.js';
import { hasUnescapedText, textParts } from './unescaped-text.js';

/** An element whose start tag has been written. */
export interface OpenElement {
  readonly node: XNode;
  readonly name: NodeName;
  readonly tag: string;
  readonly parent: OpenElement | undefined;
  readonly depth: number;
  /** Whether whitespace must stay as it is anywhere inside. */
  frozen: boolean;
  /** Whether each child goes on its own line. */
  indents: boolean;
}

/** The XML output method. The HTML methods override what differs. */
export class MarkupWriter {
  protected readonly settings: Settings;
  protected readonly output: Output;
  protected readonly characters: Characters;
  protected readonly cdataElements: ReadonlySet<string>;
  protected readonly unindentedElements: ReadonlySet<string>;
  /** What came last at the top level. */
  #previous: 'nothing' | 'markup' | 'text' = 'nothing';
  #sawElement = false;
  #sawText = false;

  constructor(settings: Settings, output: Output) {
    this.settings = settings;
    this.output = output;
    this.characters = new Characters(settings);
    this.cdataElements = settings.names('cdata-section-elements');
    this.unindentedElements = settings.names('suppress-indentation');
  }

  /** Checks the parameters against each other, and writes the XML declaration. */
  begin(): void {
    const { settings } = this;
    const version = settings.get('version') ?? '1.0';
    const standalone = settings.get('standalone') ?? 'omit';
    if (version !== '1.0' && version !== '1.1') {
      throw new XyliteError('SESU0013', `XML ${version} is not supported. Use 1.0 or 1.1.`);
    }
    if (settings.flag('undeclare-prefixes') && version === '1.0') {
      throw new XyliteError('SEPM0010', 'undeclare-prefixes needs the version 1.1.');
    }
    const isNeeded =
      standalone !== 'omit' || (version !== '1.0' && !!settings.get('doctype-system'));
    if (!settings.flag('omit-xml-declaration', !isNeeded)) {
      const more = standalone === 'omit' ? '' : ` standalone="${standalone}"`;
      this.output.write(`<?xml version="${version}" encoding="${settings.encoding}"${more}?>`);
      this.#previous = 'markup';
    } else if (isNeeded) {
      throw new XyliteError(
        'SEPM0009',
        'These parameters need an XML declaration. Set omit-xml-declaration to no.',
      );
    }
  }

  /** Writes what stands between two items, as it is. */
  separator(text: string): void {
    this.output.write(this.characters.literal(text));
    this.#previous = 'text';
  }

  /** Writes text at the top level. */
  text(text: string): void {
    if (text === '') return;
    if (!isAllWhitespace(text)) this.#checkOneRoot();
    this.output.write(this.textMarkup(text, undefined));
    this.#previous = 'text';
    this.#sawText ||= !isAllWhitespace(text);
  }

  node(node: XNode): void {
    const { kind, table, pre } = node;
    if (kind === DOCUMENT) {
      for (const child of node.children()) this.node(child);
    } else if (kind === TEXT && hasUnescapedText(table)) {
      this.output.write(this.#textAt(table, pre, undefined));
      this.#previous = 'text';
    } else if (kind === TEXT) {
      this.text(table.value(pre));
    } else {
      if (this.#previous === 'markup' && this.separatesRoots(node)) this.#newLine(0);
      if (kind === ELEMENT) this.#rootElement(node);
      else this.output.write(this.#leaf(table, pre));
      this.#previous = 'markup';
    }
  }

  protected separatesRoots(node: XNode): boolean {
    return node.kind !== TEXT;
  }

  #checkOneRoot(): void {
    const { settings } = this;
    if (settings.method !== 'xml' && settings.method !== 'xhtml') return;
    if (!settings.get('doctype-system') && (settings.get('standalone') ?? 'omit') === 'omit')
      return;
    throw new XyliteError(
      'SEPM0004',
      'With doctype-system or standalone, the result must be one element without text around it.',
    );
  }

  #rootElement(root: XNode): void {
    if (this.#sawElement) this.#checkOneRoot();
    const doctype = this.#sawElement ? undefined : this.doctype(root.name, this.#sawText);
    this.#sawElement = true;
    if (doctype !== undefined) {
      this.output.write(this.characters.literal(doctype));
      this.#newLine(0);
    }
    if (!this.writesPlainXml() || hasUnescapedText(root.table)) this.#tree(root);
    else if (this.settings.indentation === undefined)
      writePlainXml(root.table, root.pre, this.output);
    else writeIndentedXml(root, this.settings.indentation, this.output);
  }

  /** Whether no parameter but the indentation bears on an element. */
  protected writesPlainXml(): boolean {
    return (
      this.characters.arePlain &&
      this.unindentedElements.size === 0 &&
      this.cdataElements.size === 0 &&
      !this.settings.flag('undeclare-prefixes')
    );
  }

  /** `afterText` says whether more than whitespace stands before the root. */
  protected doctype(root: NodeName, afterText: boolean): string | undefined;
  protected doctype(root: NodeName): string | undefined {
    return this.settings.get('doctype-system') ? this.doctypeWithIds(this.tagOf(root)) : undefined;
  }

  protected doctypeWithIds(name: string): string {
    const publicId = this.settings.get('doctype-public');
    const systemId = this.settings.get('doctype-system');
    const quote = systemId?.includes('"') ? "'" : '"';
    const system = systemId ? ` ${quote}${systemId}${quote}` : '';
    return `<!DOCTYPE ${name} ${publicId ? `PUBLIC "${publicId}"` : 'SYSTEM'}${system}>`;
  }

  #tree({ table, pre }: XNode): void {
    const undeclares = this.settings.flag('undeclare-prefixes') && this.settings.method !== 'html';
    const declarations = new NamespaceDeclarations(table, pre, undeclares);
    let open: OpenElement | undefined;
    let row = pre;
    do {
      if (table.kind[row] === TEXT) {
        if (!open?.indents) this.output.write(this.#textAt(table, row, open));
        row++;
      } else if (open && this.skips(table, row, open)) {
        row = table.end(row);
      } else {
        if (open?.indents) this.#newLine(open.depth + 1);
        if (table.kind[row] === ELEMENT) {
          open = this.#startElement(new XNode(table, row), open, declarations.at(row));
          row = table.firstChild(row);
        } else {
          this.output.write(this.#leaf(table, row++));
        }
      }
      for (; open && table.end(open.node.pre) === row; open = open.parent) {
        if (open.indents) this.#newLine(open.depth);
        this.output.write(`</${open.tag}>`);
      }
    } while (open);
  }

  #textAt(table: NodeTable, row: Pre, parent: OpenElement | undefined): string {
    if (!hasUnescapedText(table)) return this.textMarkup(table.value(row), parent);
    const markupOf = (part: string, index: number): string =>
      index % 2 === 0 ? this.textMarkup(part, parent) : this.characters.unmapped(part, String);
    return textParts(table, row).map(markupOf).join('');
  }

  /** Returns the element that is open afterwards, which is the parent if this one is empty. */
  #startElement(
    node: XNode,
    parent: OpenElement | undefined,
    bindings: readonly NamespaceBinding[],
  ): OpenElement | undefined {
    const { name, table, pre } = node;
    const tag = this.characters.literal(this.tagOf(name));
    const depth = parent ? parent.depth + 1 : 0;
    const element = { node, name, tag, parent, depth, frozen: true, indents: false };
    let markup = `<${tag}`;
    for (const { prefix, uri } of this.declarations(element, bindings)) {
      const value = this.characters.unmapped(uri, escapeAttribute);
      markup += ` xmlns${prefix === '' ? '' : ':'}${this.characters.literal(prefix)}="${value}"`;
    }
    const firstChild = table.firstChild(pre);
    for (let row = pre + 1; row < firstChild; row++) {
      markup += ` ${this.attributeMarkup(names.get(table.name[row]), table.value(row), element)}`;
    }
    const added = this.addedContent(element);
    if (firstChild === table.end(pre) && added === undefined) {
      this.output.write(markup + this.emptyElementEnd(element));
      return parent;
    }
    this.output.write(`${markup}>`);
    if (this.settings.indentation !== undefined) this.layOut(element);
    if (added !== undefined) {
      if (element.indents) this.#newLine(depth + 1);
      this.output.write(added);
    }
    return element;
  }

  /** Decides `frozen` and `indents`. Mixed content is never changed, at any depth. */
  protected layOut(element: OpenElement): void {
    element.frozen =
      element.parent?.frozen === true ||
      this.unindentedElements.has(`Q{${element.name.uri}}${element.name.local}`) ||
      preservesSpace(element.node) ||
      hasText(element.node);
    element.indents = !element.frozen;
  }

  #newLine(depth: number): void {
    const { indentation } = this.settings;
    if (indentation === undefined) return;
    this.output.write(indentAt(depth, indentation));
  }

  #leaf(table: NodeTable, pre: Pre): string {
    const markup = leafMarkupAt(table, pre);
    if (table.kind[pre] === COMMENT) return this.characters.literal(markup);
    if (markup.startsWith('<?')) return this.characters.literal(this.instructionMarkup(markup));
    return this.characters.unmapped(markup, (text) => text);
  }

  protected instructionMarkup(xml: string): string {
    return xml;
  }

  protected tagOf(name: NodeName): string {
    return name.lexical;
  }

  protected declarations(
    _element: OpenElement,
    bindings: readonly NamespaceBinding[],
  ): readonly NamespaceBinding[] {
    return bindings;
  }

  protected attributeMarkup(name: NodeName, value: string, element: OpenElement): string;
  protected attributeMarkup(name: NodeName, value: string): string {
    const { characters } = this;
    return `${characters.literal(name.lexical)}="${characters.expand(value, escapeAttribute)}"`;
  }

  protected emptyElementEnd(element: OpenElement): string;
  protected emptyElementEnd(): string {
    return '/>';
  }

  /** Markup that goes before an element's children. */
  protected addedContent(element: OpenElement): string | undefined;
  protected addedContent(): string | undefined {
    return undefined;
  }

  protected skips(table: NodeTable, row: Pre, parent: OpenElement): boolean;
  protected skips(): boolean {
    return false;
  }

  protected textMarkup(text: string, parent: OpenElement | undefined): string {
    if (!parent || !this.isCdataElement(parent.name)) {
      return this.characters.expand(text, escapeText);
    }
    const outside = (character: string): string => `]]>${characterReference(character)}<![CDATA[`;
    const escape = (run: string): string =>
      run.replaceAll(']]>', ']]]]><![CDATA[>').replace(/[\r\x85\u2028]/g, outside);
    const sections = `<![CDATA[${this.characters.unmapped(text, escape, outside)}]]>`;
    return sections.replace(/(^|;)<!\[CDATA\[\]\]>(?=&#x|$)/g, '$1');
  }

  protected isCdataElement({ uri, local }: NodeName): boolean {
    return this.cdataElements.size > 0 && this.cdataElements.has(`Q{${uri}}${local}`);
  }
}
