/** The nodes of an XML text by their places in it. The text is taken to be well-formed. */
import type { Span } from './tokens.js';

export interface XmlPart extends Span {
  /** `other` is a comment, a processing instruction or the DOCTYPE. CDATA counts as text. */
  readonly kind: 'element' | 'text' | 'space' | 'other';
  readonly name: string;
  readonly children: XmlPart[];
  /** After the start tag, and before the end tag. */
  readonly content: { from: number; to: number };
  to: number;
}

const QUOTED = `"[^"]*"|'[^']*'`;
const COMMENT_OR_INSTRUCTION = String.raw`<!--[^]*?-->|<\?[^]*?\?>`;
const SUBSET = String.raw`\[(?:${COMMENT_OR_INSTRUCTION}|${QUOTED}|[^\]"'])*\]`;
const TOKEN = new RegExp(
  [
    `(?<other>${COMMENT_OR_INSTRUCTION}|<!DOCTYPE(?:${QUOTED}|${SUBSET}|[^>"'[])*>)`,
    String.raw`<!\[CDATA\[[^]*?\]\]>`,
    '(?<end></[^>]*>)',
    String.raw`<(?<name>[^\s/>]+)[^>"']*(?:(?:${QUOTED})[^>"']*)*>`,
    '[^<]+|<',
  ].join('|'),
  'g',
);

/** The document, as an element without a name. */
export function parseXmlTree(text: string): XmlPart {
  const partAt = (kind: XmlPart['kind'], from: number, to: number, name = ''): XmlPart => ({
    kind,
    name,
    from,
    to,
    children: [],
    content: { from: to, to },
  });
  const document = partAt('element', 0, 0);
  const open = [document];
  for (const { 0: token, index: from, groups = {} } of text.matchAll(TOKEN)) {
    const to = from + token.length;
    const parent = open[open.length - 1];
    if (groups.end && parent !== document) {
      parent.content.to = from;
      parent.to = to;
      open.pop();
    } else if (groups.name) {
      const element = partAt('element', from, to, groups.name);
      parent.children.push(element);
      if (!token.endsWith('/>')) open.push(element);
    } else {
      const kind = /[^ \t\r\n]/.test(token) ? 'text' : 'space';
      parent.children.push(partAt(groups.other ? 'other' : kind, from, to));
    }
  }
  return document;
}

/** The start tag of the element that a path such as `/order[1]/Q{urn:x}item[2]/@id` leads to. */
export function startTagAt(text: string, path: string): Span | undefined {
  let element: XmlPart | undefined = parseXmlTree(text);
  for (const step of path
    .replace(/Q\{[^}]*\}/g, '')
    .split('/')
    .slice(1)) {
    const [, local, position = 1] = /^([^@[(]+)(?:\[(\d+)\])?$/.exec(step) ?? [];
    if (!local) break;
    const named: XmlPart[] = element.children.filter(
      ({ name }) => name.split(':').at(-1) === local,
    );
    element = named.at(Number(position) - 1);
    if (!element) return undefined;
  }
  return element.name === '' ? undefined : { from: element.from, to: element.content.from };
}
