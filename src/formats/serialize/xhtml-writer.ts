import { ELEMENT } from '../../table/kinds.js';
import type { NodeName } from '../../table/names.js';
import { NamespaceScope } from '../../table/namespaces.js';
import type { NamespaceBinding, NodeTable, Pre } from '../../table/node-table.js';
import { XNode } from '../../xdm/node.js';
import { childElements } from '../common/child-elements.js';
import { escapeAttribute } from '../common/escape.js';
import {
  BLOCK_ELEMENTS,
  EMPTY_IN_HTML4,
  EMPTY_IN_HTML5,
  FORMATTED_ELEMENTS,
  isUriAttribute,
  UNPREFIXED_NAMESPACES,
  XHTML_NAMESPACE,
} from './html-vocabulary.js';
import { hasText, preservesSpace } from './indented-xml.js';
import { MarkupWriter, type OpenElement } from './markup-writer.js';

/** The XHTML output method, with the rules that it shares with the HTML method. */
export class XhtmlWriter extends MarkupWriter {
  /** The namespaces as written, which differ from the tree's once prefixes are dropped. */
  readonly #written = new NamespaceScope();

  readonly #escapesUris = this.settings.flag('escape-uri-attributes');

  protected get isHtml5(): boolean {
    return Number(this.settings.get('html-version')) >= 5;
  }

  /** The name under which HTML's rules know an element, if they apply to it. */
  protected htmlName({ uri, local }: NodeName): string | undefined {
    if (uri === XHTML_NAMESPACE) return this.isHtml5 ? local.toLowerCase() : local;
    const isHtml4 = Number(this.settings.get('html-version')) < 5;
    return uri === '' && !isHtml4 ? local.toLowerCase() : undefined;
  }

  protected isVoid(name: NodeName): boolean {
    return (this.isHtml5 ? EMPTY_IN_HTML5 : EMPTY_IN_HTML4).has(this.htmlName(name) ?? '');
  }

  protected override writesPlainXml(): boolean {
    return false;
  }

  protected override doctype(root: NodeName, afterText: boolean): string | undefined {
    const isHtml5Page = this.isHtml5 && this.htmlName(root) === 'html' && !afterText;
    return super.doctype(root, afterText) ?? (isHtml5Page ? `<!DOCTYPE ${root.local}>` : undefined);
  }

  protected override tagOf(name: NodeName): string {
    return this.isHtml5 && UNPREFIXED_NAMESPACES.has(name.uri) ? name.local : name.lexical;
  }

  protected override declarations(
    { node, name, tag, depth }: OpenElement,
    bindings: readonly NamespaceBinding[],
  ): readonly NamespaceBinding[] {
    if (!this.isHtml5 || node.table.namespaces.isEmpty) return bindings;
    const wanted = new Map<string, string>();
    for (const { prefix, uri } of bindings) {
      if (!UNPREFIXED_NAMESPACES.has(uri)) wanted.set(prefix, uri);
    }
    wanted.set(tag === name.local ? '' : name.prefix, name.uri);
    for (const { name: attribute } of node.attributes()) {
      if (attribute.prefix !== '') wanted.set(attribute.prefix, attribute.uri);
    }
    this.#written.leave(depth);
    const needed = [];
    for (const [prefix, uri] of wanted) {
      if (this.#written.uriOf(prefix) === uri) continue;
      this.#written.bind(depth, prefix, uri);
      needed.push({ prefix, uri });
    }
    return needed;
  }

  protected override attributeMarkup(name: NodeName, value: string, element: OpenElement): string {
    const escape = (text: string): string => this.escapeAttribute(text, element);
    const isUri =
      this.#escapesUris &&
      name.uri === '' &&
      isUriAttribute(this.htmlName(element.name) ?? '', name.local.toLowerCase());
    const text = isUri ? escape(asciiUri(value)) : this.characters.expand(value, escape);
    return `${this.characters.literal(name.lexical)}="${text}"`;
  }

  protected escapeAttribute(value: string, element: OpenElement): string;
  protected escapeAttribute(value: string): string {
    return escapeAttribute(value);
  }

  protected override emptyElementEnd({ name, tag }: OpenElement): string {
    return this.isVoid(name) ? this.voidEnd : `></${tag}>`;
  }

  protected get voidEnd(): string {
    return ' />';
  }

  #getsContentType(name: NodeName): boolean {
    return this.htmlName(name) === 'head' && this.settings.flag('include-content-type', true);
  }

  protected override addedContent({ name, tag }: OpenElement): string | undefined {
    if (!this.#getsContentType(name)) return undefined;
    const { settings } = this;
    const content = `${settings.get('media-type') ?? 'text/html'}; charset=${settings.encoding}`;
    const meta = `${tag.slice(0, -'head'.length)}meta`;
    return `<${meta} http-equiv="Content-Type" content="${this.characters.expand(content, escapeAttribute)}"${this.voidEnd}`;
  }

  /** A `meta` element that gives an encoding makes way for the one that was added. */
  protected override skips(table: NodeTable, row: Pre, parent: OpenElement): boolean {
    if (table.kind[row] !== ELEMENT || !this.#getsContentType(parent.name)) return false;
    const element = new XNode(table, row);
    const declaresEncoding = (attribute: XNode): boolean =>
      /^(http-equiv=\s*content-type\s*$|charset=)/i.test(
        `${attribute.name.lexical}=${attribute.stringValue()}`,
      );
    return this.htmlName(element.name) === 'meta' && element.attributes().some(declaresEncoding);
  }

  protected override separatesRoots(node: XNode): boolean {
    return node.kind !== ELEMENT || !this.#isInline(node.name);
  }

  #isInline(name: NodeName): boolean {
    const known = this.htmlName(name);
    if (known === undefined) return UNPREFIXED_NAMESPACES.has(name.uri);
    return !BLOCK_ELEMENTS.has(known);
  }

  protected override layOut(element: OpenElement): void {
    const { name, node, parent } = element;
    const known = this.htmlName(name);
    const mixed = hasText(node);
    element.frozen =
      parent?.frozen === true ||
      this.#isInline(name) ||
      FORMATTED_ELEMENTS.has(known ?? '') ||
      this.#isUnindented(name) ||
      preservesSpace(node) ||
      (mixed && known === undefined);
    const elements = childElements(node);
    const hasOnlyBlocks =
      elements.length > 0 && !elements.some((each) => this.#isInline(each.name));
    element.indents = !element.frozen && !mixed && (known === 'head' || hasOnlyBlocks);
  }

  #isUnindented(name: NodeName): boolean {
    if (this.unindentedElements.has(`Q{${name.uri}}${name.local}`)) return true;
    const known = this.htmlName(name);
    const spellings = [`q{}${known}`, `q{${XHTML_NAMESPACE}}${known}`];
    return (
      known !== undefined &&
      [...this.unindentedElements].some((each) => spellings.includes(each.toLowerCase()))
    );
  }
}

function asciiUri(uri: string): string {
  return /[^ -~]/.test(uri) ? uri.normalize('NFC').replace(/[^ -~]+/g, encodeURIComponent) : uri;
}
