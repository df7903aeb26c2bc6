import createPurifier, { type Config, type DOMPurify } from 'dompurify';
import { badArgument, checkOptionNames, typeName } from '../../client/page/arguments.js';
import { trusted } from '../../client/page/trusted-types.js';
import type { XmlNode } from '../../client/xml-node.js';
import { XyliteError } from '../../errors/xylite-error.js';
import { appendAsHtml } from './from-xml.js';

export interface HtmlOptions {
  /** Only `false` turns it off, and lets the content run scripts. */
  sanitize?: boolean;
  /** Keeps `<style>` elements, which outside a shadow root apply to the whole page. */
  styles?: boolean;
}

/** An instance of our own, which the hooks and settings of an app's DOMPurify do not reach. */
let purifier: DOMPurify | undefined;

/** A template's content belongs to a document that loads and runs nothing. */
function inertTemplate(): HTMLTemplateElement {
  if (typeof document !== 'undefined') return document.createElement('template');
  throw new XyliteError('xylite:dom', 'Rendering HTML needs a document, and there is none here.');
}

function sanitized(content: DocumentFragment, keepsStyles: boolean): DocumentFragment {
  purifier ??= createPurifier(window);
  // It would give the content back as it is.
  if (!purifier.isSupported) throw new XyliteError('xylite:dom', 'This DOM cannot be sanitized.');
  // DOMPurify treats a root apart from its content.
  const holder = content.ownerDocument.createElement('div');
  holder.append(content);
  const clean = purifier.sanitize(holder, {
    RETURN_DOM_FRAGMENT: true,
    FORBID_TAGS: keepsStyles ? ['form'] : ['form', 'style'],
    // They open an element above the whole page, whatever contains it.
    FORBID_ATTR: ['popover', 'commandfor'],
    TRUSTED_TYPES_POLICY: trusted() as unknown as Config['TRUSTED_TYPES_POLICY'],
  });
  const range = content.ownerDocument.createRange();
  if (clean?.firstChild) range.selectNodeContents(clean.firstChild);
  return range.extractContents();
}

function finish(content: DocumentFragment, options: HtmlOptions): DocumentFragment {
  // A document's title would become that of the page.
  for (const title of content.querySelectorAll('title')) {
    if (title instanceof HTMLTitleElement) title.remove();
  }
  const result = options.sanitize === false ? content : sanitized(content, options.styles === true);
  return document.importNode(result, true);
}

/**
 * Nodes, or a whole result, as elements that a page shows. Other values are text, never markup,
 * with a space between two of them.
 */
export function toHTML(items: unknown, options: HtmlOptions = {}): DocumentFragment {
  checkOptionNames(options, ['sanitize', 'styles']);
  const { content } = inertTemplate();
  let followsValue = false;
  for (const item of [items].flat(Infinity)) {
    if (item === null || item === undefined) continue;
    const isValue = typeof item !== 'object';
    if (isValue) content.append(followsValue ? ` ${item}` : `${item}`);
    else appendAsHtml(domOf(item), content);
    followsValue = isValue;
  }
  return finish(content, options);
}

function domOf(item: object): Node {
  if (typeof (item as XmlNode).toDOM === 'function') return (item as XmlNode).toDOM();
  if (typeof (item as Node).cloneNode === 'function') return item as Node;
  throw badArgument(`Only nodes and simple values can be shown as HTML, not ${typeName(item)}.`);
}

/** For what the `html` output method has written. */
export function parseHTML(markup: string, options: HtmlOptions): DocumentFragment {
  const template = inertTemplate();
  template.innerHTML = trusted().createHTML(markup);
  return finish(template.content, options);
}
