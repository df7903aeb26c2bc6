/**
 * Indents XML. Only the whitespace between the children of an element without text changes. Tags,
 * text, references, CDATA, comments and the DOCTYPE stay as they are written.
 */
import { parseXmlTree, type XmlPart } from '../syntax/xml-tree.js';

const INDENT = '  ';
/** Beyond this depth the margins would be most of the text. */
const MAX_DEPTH = 200;
const PRESERVES = /\sxml:space\s*=\s*["']preserve["']/;
/** A DTD can give `xml:space` to elements that do not show it. */
const PRESERVING_BY_DTD = /<!ATTLIST\s+(\S+)[^>]*xml:space/g;
/** What holds, and what runs within, a line of text in HTML, SVG, TEI, DocBook and JATS. */
const KNOWN_PROSE = 'p pre para h1 h2 h3 h4 h5 h6 l ab tspan textarea'.split(' ');
const KNOWN_INLINE = 'b i u em strong span sub sup hi emphasis italic bold tspan w'.split(' ');

const localOf = ({ name }: XmlPart): string => name.slice(name.indexOf(':') + 1);

/** @param isStylesheet XSLT drops whitespace that stands alone, so it may go between any tags. */
export function formatXml(source: string, isStylesheet = false): string {
  const document = parseXmlTree(source);
  const { prose, inline } = namesInProse(document);
  const preserving = new Set(Array.from(source.matchAll(PRESERVING_BY_DTD), ([, name]) => name));
  const slice = (from: number, to: number): string => source.slice(from, to);

  const isKept = (element: XmlPart): boolean => {
    const { children, name, from, content } = element;
    if (!children.some(({ kind }) => kind === 'element') || hasText(element)) return true;
    if (preserving.has(name) || PRESERVES.test(slice(from, content.from))) return true;
    if (isStylesheet) return false;
    // In `<b>two</b> <i>words</i>` the space is text, and in `<b>one</b><i>word</i>` its absence.
    const separatesWords = (child: XmlPart, index: number): boolean =>
      child.kind === 'space' &&
      !slice(child.from, child.to).includes('\n') &&
      children[index - 1]?.kind === 'element' &&
      children[index + 1]?.kind === 'element';
    if (prose.has(localOf(element)) || children.some(separatesWords)) return true;
    return children.some((child) => inline.has(localOf(child)));
  };

  const lines = (parent: XmlPart, depth: number): string => {
    let text = '';
    for (const child of parent.children) {
      if (child.kind !== 'space') text += `${INDENT.repeat(depth)}${write(child, depth)}\n`;
      else if (text !== '' && /\n[^]*\n/.test(slice(child.from, child.to))) text += '\n';
    }
    return text.replace(/\n\n$/, '\n');
  };

  const write = (part: XmlPart, depth: number): string => {
    const { from, to, content } = part;
    if (depth > MAX_DEPTH || isKept(part)) return slice(from, to);
    const endTag = INDENT.repeat(depth) + slice(content.to, to);
    return `${slice(from, content.from)}\n${lines(part, depth + 1)}${endTag}`;
  };

  return hasText(document) ? source : lines(document, 0);
}

function hasText({ children }: XmlPart): boolean {
  return children.some(({ kind }) => kind === 'text');
}

/** An element that has text somewhere in the document is prose everywhere, as are those beside text. */
function namesInProse(document: XmlPart): { prose: Set<string>; inline: Set<string> } {
  const prose = new Set(KNOWN_PROSE);
  const inline = new Set(KNOWN_INLINE);
  const waiting = [document];
  for (let element = waiting.pop(); element; element = waiting.pop()) {
    const isProse = hasText(element);
    if (isProse) prose.add(localOf(element));
    for (const child of element.children) {
      if (child.kind !== 'element') continue;
      if (isProse) inline.add(localOf(child));
      waiting.push(child);
    }
  }
  return { prose, inline };
}
