import { domNodeToText, isDomNode } from '../engine/dom.js';
import { XmlNode } from '../engine/xml-node.js';
import { XyliteError } from '../errors/xylite-error.js';
import { escapeText } from '../formats/common/escape.js';
import { parseXmlFragment } from '../formats/xml/parse.js';
import { guarded } from '../xquery/context/guarded.js';
import { browserOutput, type BrowserOutput } from './browser-output.js';
import type { NamedValues, XmlInput } from './options.js';
import { sameOriginResolver } from './same-origin.js';
import { compileStylesheet, type Stylesheet } from './stylesheet.js';

const XHTML = 'http://www.w3.org/1999/xhtml';

/**
 * The browsers' class, with the behaviour of Chromium's. As there, a stylesheet that fails gives
 * `null`; the error goes to the console.
 */
export class XSLTProcessor {
  #style: Node | undefined = undefined;
  /** With the markup that it came from, as the nodes may change between calls. */
  #compiled: { markup: string; sheet: Stylesheet } | undefined = undefined;
  readonly #parameters = new Map<string, string>();

  importStylesheet(style: Node): void {
    this.#style = requireNode(style, 'importStylesheet');
    this.#compiled = undefined;
  }

  transformToFragment(source: Node, output: Document): DocumentFragment | null {
    requireNode(output, 'transformToFragment');
    const isHtml = output.contentType === 'text/html';
    const result = this.#transform(
      requireNode(source, 'transformToFragment'),
      isHtml ? 'html' : undefined,
    );
    return result ? fragmentOf(result, output) : null;
  }

  transformToDocument(source: Node): Document | null {
    const result = this.#transform(requireNode(source, 'transformToDocument'));
    return result ? documentOf(result) : null;
  }

  /** The value becomes a string. */
  setParameter(namespaceURI: string | null, localName: string, value: unknown): void {
    this.#parameters.set(parameterName(namespaceURI, localName), String(value));
  }

  getParameter(namespaceURI: string | null, localName: string): string | null {
    return this.#parameters.get(parameterName(namespaceURI, localName)) ?? null;
  }

  removeParameter(namespaceURI: string | null, localName: string): void {
    this.#parameters.delete(parameterName(namespaceURI, localName));
  }

  clearParameters(): void {
    this.#parameters.clear();
  }

  reset(): void {
    this.#style = this.#compiled = undefined;
    this.#parameters.clear();
  }

  #transform(source: Node, byDefault?: 'html'): BrowserOutput | undefined {
    if (!this.#style) return undefined;
    try {
      const markup = markupOfNode(this.#style);
      if (this.#compiled?.markup !== markup)
        this.#compiled = { markup, sheet: compileForPage(markup, addressOf(this.#style)) };
      return transformForPage(
        this.#compiled.sheet,
        source,
        Object.fromEntries(this.#parameters),
        byDefault,
      );
    } catch (error) {
      report(error);
      return undefined;
    }
  }
}

/** Chromium goes by the local name alone, and pages have come to pass anything for the namespace. */
function parameterName(_namespaceURI: string | null, localName: string): string {
  return localName;
}

function requireNode(value: unknown, method: string): Node {
  if (typeof value === 'object' && value !== null && isDomNode(value)) return value;
  throw new TypeError(`XSLTProcessor.${method} takes DOM nodes.`);
}

function addressOf(node: Node): string {
  const { URL: address } = node.ownerDocument ?? (node as Document);
  return address.startsWith('about:') ? document.baseURI : address;
}

function markupOfNode(node: Node): string {
  return domNodeToText(node).xml;
}

export function compileForPage(source: XmlInput, baseUri: string): Stylesheet {
  return compileStylesheet(source, {
    baseUri,
    resolver: sameOriginResolver,
    asXslt1: true,
    sortLanguage: 'en',
  });
}

export function transformForPage(
  sheet: Stylesheet,
  source: Node,
  params: NamedValues,
  byDefault?: 'html',
): BrowserOutput {
  const tree = guarded(() =>
    parseXmlFragment(markupOfNode(source), { baseUri: addressOf(source) }),
  );
  const result = sheet.transform(new XmlNode(tree, 'current'), {
    params,
    onMessage: (message) => console.info(message),
  });
  return guarded(() => browserOutput(result.final, byDefault));
}

export function report(error: unknown): void {
  if (!(error instanceof XyliteError)) throw error;
  const place =
    error.line === undefined ? '' : ` at ${error.uri ?? 'the stylesheet'}, line ${error.line}`;
  console.error(`XSLT error ${error.code}${place}: ${error.message}`);
}

function fragmentOf({ method, text }: BrowserOutput, owner: Document): DocumentFragment | null {
  const fragment = owner.createDocumentFragment();
  if (method === 'text') {
    fragment.append(text);
  } else if (method === 'html') {
    // Unlike innerHTML, this leaves scripts able to run when they are inserted.
    const page =
      owner.contentType === 'text/html' ? owner : owner.implementation.createHTMLDocument();
    const range = page.createRange();
    range.selectNodeContents(page.createElement('body'));
    fragment.append(range.createContextualFragment(text));
  } else {
    const content = text.replace(/<!DOCTYPE[^>]*>\n?/, '');
    const parsed = new DOMParser().parseFromString(
      `<fragment>${content}</fragment>`,
      'application/xml',
    );
    if (parsed.getElementsByTagName('parsererror').length > 0) return null;
    for (const child of Array.from(parsed.documentElement.childNodes)) fragment.append(child);
  }
  return fragment;
}

export function documentOf({ method, text }: BrowserOutput): Document {
  const parser = new DOMParser();
  if (method !== 'text')
    return parser.parseFromString(text, method === 'html' ? 'text/html' : 'application/xml');
  const doctype =
    '<!DOCTYPE html PUBLIC "-//W3C//DTD XHTML 1.0 Strict//EN" "http://www.w3.org/TR/xhtml1/DTD/xhtml1-strict.dtd">';
  const page = `<html xmlns="${XHTML}">\n<head><title/></head>\n<body>\n<pre>${escapeText(text)}</pre>\n</body>\n</html>`;
  return parser.parseFromString(
    `<?xml version="1.0" encoding="UTF-8"?>${doctype}${page}`,
    'application/xhtml+xml',
  );
}
