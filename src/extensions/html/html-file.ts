/** Writes a document as the page that it came from, by HTML's rules for serializing. */
import {
  characterReference,
  COMMENT,
  ELEMENT,
  EMPTY_IN_HTML5,
  noPlaceFor,
  repertoireOf,
  TEXT,
  unwritableFile,
  XNode,
  type Output,
} from '../../interface/index.js';
import type { HtmlLayout } from './html-layout.js';

const VOID = new Set([...EMPTY_IN_HTML5, 'basefont', 'bgsound', 'frame']);
const RAW_TEXT = /^(script|style|xmp|iframe|noembed|noframes|plaintext)$/;
const ONLY_TEXT = /^(title|textarea)$/;
const DROPS_FIRST_BREAK = /^(pre|textarea|listing)$/;
/** The elements of SVG and MathML whose content is HTML again. */
const HOLDS_HTML = /^(foreignObject|desc|title|mi|mo|mn|ms|mtext)$/;
/** Without `<body>` before them, these would go into the head. */
const OF_THE_HEAD = /^(base|link|meta|noframes|noscript|script|style|template|title)$/;
const ESCAPES = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', '\r': '&#13;' };

interface OpenElement {
  readonly element: XNode;
  /** Its name, if it is an element of HTML itself. */
  readonly known: string;
  readonly holdsHtml: boolean;
  readonly endTag: string;
}

export class HtmlFileWriter {
  #layout: HtmlLayout;
  readonly #output: Output;
  readonly #names: ReadonlyMap<string, string>;
  readonly #references: ReadonlyMap<string, string>;
  readonly #repertoire: ReturnType<typeof repertoireOf>;
  #hasHead = false;

  constructor(layout: HtmlLayout, output: Output) {
    this.#layout = layout;
    this.#output = output;
    this.#names = new Map(layout.names);
    this.#references = new Map([...Object.entries(ESCAPES), ...(layout.references ?? [])]);
    this.#repertoire = repertoireOf(layout.encoding ?? 'utf-8');
  }

  write(document: XNode): void {
    const { doctype, doctypeAt = 0, afterProlog = '' } = this.#layout;
    const children = document.children();
    const root = children.findIndex(({ kind }) => kind === ELEMENT);
    // A page that was read as XML has this whitespace among its nodes.
    const inRoot = children[root]?.children() ?? [];
    if (inRoot.at(0)?.kind === TEXT) this.#layout = { ...this.#layout, afterRootStart: '' };
    if (inRoot.at(-1)?.kind === TEXT) this.#layout = { ...this.#layout, afterBody: '' };
    children.forEach((child, index) => {
      if (doctype && index === Math.min(doctypeAt, Math.max(root, 0))) {
        this.#output.write(doctype + afterProlog);
      }
      this.#subtree(child);
      if (index < root) this.#output.write(afterProlog);
    });
  }

  #subtree({ table, pre }: XNode): void {
    const open: OpenElement[] = [];
    for (let row = pre; row < table.end(pre);) {
      const node = new XNode(table, row);
      if (node.kind === ELEMENT) {
        open.push(this.#start(node, open.at(-1)));
        row = table.firstChild(row);
      } else {
        this.#output.write(this.#leaf(node, open.at(-1)));
        row++;
      }
      for (
        let last = open.at(-1);
        last && table.end(last.element.pre) === row;
        last = open.at(-1)
      ) {
        this.#output.write(last.endTag);
        open.pop();
      }
    }
  }

  #start(element: XNode, parent: OpenElement | undefined): OpenElement {
    const { table, pre } = element;
    const { voidEnd = '>', declarations = {}, afterRootStart = '' } = this.#layout;
    const { afterBody = '', afterRoot = '' } = this.#layout;
    const name = this.#nameOf(element);
    const isForeign = name === 'svg' || name === 'math' || parent?.holdsHtml === false;
    const known = isForeign ? '' : name.toLowerCase();
    const isEmpty = table.firstChild(pre) === table.end(pre);
    const opened = { element, known, holdsHtml: !isForeign || HOLDS_HTML.test(name), endTag: '' };
    this.#hasHead ||= parent !== undefined;
    if (parent) refuseInText(element, parent);
    if (VOID.has(known) && !isEmpty) throw noPlaceFor(element.children()[0]);
    if (this.#isImplied(element, known)) return opened;
    const declared = Object.hasOwn(declarations, name) ? declarations[name] : '';
    const start = `<${name}${declared}${element
      .attributes()
      .map((each) => this.#attribute(each))
      .join('')}`;
    if (VOID.has(known) || (isForeign && isEmpty)) {
      this.#output.write(start + (isForeign ? '/>' : voidEnd));
      return opened;
    }
    this.#output.write(`${start}>${known === 'html' ? afterRootStart : ''}`);
    const after = (known === 'body' && afterBody) || (known === 'html' && afterRoot) || '';
    return { ...opened, endTag: known === 'plaintext' ? '' : `</${name}>${after}` };
  }

  /** Whether the page had no tags for it, and a parser would add it again. */
  #isImplied(element: XNode, known: string): boolean {
    if (!this.#layout.implied?.includes(known) || element.attributes().length > 0) return false;
    const first = element.children().at(0);
    if (!first) return known === 'head' || known === 'body';
    if (first.kind === TEXT) return known === 'body' && /^\S/.test(first.stringValue());
    if (first.kind !== ELEMENT) return false;
    if (known !== 'tbody') return known !== 'body' || !OF_THE_HEAD.test(first.name.local);
    const groups = element
      .parent()
      ?.children()
      .filter(({ name }) => name.local === 'tbody');
    return first.name.local === 'tr' && groups?.length === 1;
  }

  #attribute(attribute: XNode): string {
    const name = this.#nameOf(attribute);
    const value = attribute.stringValue();
    const isBare = !this.#layout.spellsEmptyValues && !/^(alt|value|content|class)$/.test(name);
    if (value === '' && isBare) return ` ${name}`;
    return ` ${name}="${this.#escape(value, /[&"\r]|[^\0-~]/gu)}"`;
  }

  #leaf(node: XNode, parent: OpenElement | undefined): string {
    let text = node.stringValue();
    if (node.kind !== TEXT) {
      if (parent) refuseInText(node, parent);
      if (node.kind !== COMMENT || /^-?>/.test(text)) throw noPlaceFor(node);
      // The parser drops whitespace before the head.
      const isBeforeHead = parent?.known === 'html' && !this.#hasHead;
      if (isBeforeHead) return `<!--${text}-->${this.#layout.afterRootStart ?? ''}`;
      // HTML reads `<?xml …?>` as a comment.
      return /^\?[^>]*\?$/.test(text) ? `<${text}>` : `<!--${text}-->`;
    }
    if (!parent) return this.#escape(text, /[&<>\r]|[^\0-~]/gu);
    const { known, element } = parent;
    if (RAW_TEXT.test(known)) return rawText(text, known);
    const { afterBody = '', afterRoot = '' } = this.#layout;
    const isLast = node.pre + 1 === node.table.end(element.pre);
    // The parser moves the whitespace that follows the body into it.
    if (known === 'body' && isLast && text.endsWith(afterBody + afterRoot)) {
      text = text.slice(0, text.length - afterBody.length - afterRoot.length);
    }
    const isFirst = node.pre === node.table.firstChild(element.pre);
    if (isFirst && text.startsWith('\n') && DROPS_FIRST_BREAK.test(known)) text = `\n${text}`;
    return this.#escape(text, /[&<>\r]|[^\0-~]/gu);
  }

  #escape(text: string, special: RegExp): string {
    return text.replace(special, (character) => {
      const reference = this.#references.get(character);
      if (reference) return reference;
      return this.#repertoire?.has(character) === false ? characterReference(character) : character;
    });
  }

  #nameOf({ name }: XNode): string {
    return this.#names.get(name.lexical) ?? name.lexical;
  }
}

function refuseInText(node: XNode, { known }: OpenElement): void {
  if (RAW_TEXT.test(known) || ONLY_TEXT.test(known)) throw noPlaceFor(node);
}

/** Nothing can be escaped here. In a script, `<!--<script>` makes the next end tag part of it. */
function rawText(text: string, name: string): string {
  let isCommented = false;
  let isNested = false;
  for (const [mark] of text.matchAll(new RegExp(`<!(?=--)|-->|</?${name}(?=[\\s/>])`, 'gi'))) {
    if (mark === '<!') isCommented = name === 'script';
    else if (mark === '-->') isCommented = isNested = false;
    else if (mark[1] !== '/') isNested = isCommented;
    else if (isNested) isNested = false;
    else throw unwritableFile(`the text of <${name}> has its end tag in it`);
  }
  if (isNested) throw unwritableFile('the text of <script> would hide its end tag');
  return text;
}
