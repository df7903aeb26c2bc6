import { XyliteError } from '../../errors/xylite-error.js';
import type { NodeName } from '../../table/names.js';
import type { NamespaceBinding } from '../../table/node-table.js';
import { describeCodePoint } from '../common/xml-characters.js';
import { escapeAttribute, escapeText } from '../common/escape.js';
import { BOOLEAN_ATTRIBUTES, EMPTY_IN_HTML5, XHTML_NAMESPACE } from './html-vocabulary.js';
import type { OpenElement } from './markup-writer.js';
import { XhtmlWriter } from './xhtml-writer.js';

/** The HTML output method. Without a version it knows the elements of both 4.01 and 5. */
export class HtmlWriter extends XhtmlWriter {
  readonly #version = this.settings.get('html-version') ?? this.settings.get('version');
  readonly #versionNumber = Number(this.#version);
  /** The depth of the open `script` or `style` element, in which nothing is escaped. */
  #rawDepth = Infinity;

  protected override get isHtml5(): boolean {
    return this.#versionNumber >= 5;
  }

  override begin(): void {
    const version = Number(this.#version ?? 5);
    if (version >= 1 && version <= 5) return;
    throw new XyliteError('SESU0013', `HTML ${this.#version} is not supported. Use 4.01 or 5.0.`);
  }

  protected override htmlName({ uri, local }: NodeName): string | undefined {
    const knowsXhtml = this.isHtml5 || this.#version === undefined;
    return uri === '' || (uri === XHTML_NAMESPACE && knowsXhtml) ? local.toLowerCase() : undefined;
  }

  protected override isVoid(name: NodeName): boolean {
    if (super.isVoid(name)) return true;
    return this.#version === undefined && EMPTY_IN_HTML5.has(this.htmlName(name) ?? '');
  }

  protected override get voidEnd(): string {
    return '>';
  }

  protected override doctype(root: NodeName, afterText: boolean): string | undefined {
    const { settings } = this;
    if (settings.get('doctype-public') || settings.get('doctype-system')) {
      return this.doctypeWithIds('html');
    }
    return super.doctype(root, afterText) && '<!DOCTYPE html>';
  }

  protected override declarations(
    element: OpenElement,
    bindings: readonly NamespaceBinding[],
  ): readonly NamespaceBinding[] {
    if (element.depth <= this.#rawDepth) {
      const known = this.htmlName(element.name);
      this.#rawDepth = known === 'script' || known === 'style' ? element.depth : Infinity;
    }
    return super.declarations(element, bindings);
  }

  protected override emptyElementEnd(element: OpenElement): string {
    return this.htmlName(element.name) === undefined ? '/>' : super.emptyElementEnd(element);
  }

  protected override attributeMarkup(name: NodeName, value: string, element: OpenElement): string {
    const known = name.lexical.toLowerCase();
    const isBoolean = BOOLEAN_ATTRIBUTES.has(known) && this.htmlName(element.name) !== undefined;
    if (isBoolean && value.toLowerCase() === known) return name.lexical;
    return super.attributeMarkup(name, value, element);
  }

  protected override escapeAttribute(value: string, element: OpenElement): string {
    this.#checkCharacters(value);
    if (element.depth > this.#rawDepth) return value;
    if (this.htmlName(element.name) === undefined) return escapeAttribute(value);
    if (!/[&<>]/.test(value)) return escapeAttribute(value);
    return value.replace(/&(?!\{)|[^<>&]+/g, escapeAttribute);
  }

  protected override textMarkup(text: string, parent: OpenElement | undefined): string {
    this.#checkCharacters(text);
    if (parent && parent.depth >= this.#rawDepth) return this.characters.expandRaw(text);
    if (parent && this.htmlName(parent.name) === undefined) return super.textMarkup(text, parent);
    return this.characters.expand(text, escapeHtmlText);
  }

  protected override instructionMarkup(xml: string): string {
    const content = xml.slice(0, -2);
    if (!content.includes('>')) return `${content}>`;
    throw new XyliteError('SERE0015', "In HTML, a processing instruction cannot contain '>'.");
  }

  #checkCharacters(text: string): void {
    const control = this.#versionNumber < 5 ? /[\x7f-\x9f]/.exec(text) : null;
    if (!control) return;
    const name = describeCodePoint(control[0].charCodeAt(0));
    throw new XyliteError(
      'SERE0014',
      `HTML before version 5 does not allow the character ${name}.`,
    );
  }
}

function escapeHtmlText(text: string): string {
  return text.includes('\xa0') ? escapeText(text).replaceAll('\xa0', '&nbsp;') : escapeText(text);
}
