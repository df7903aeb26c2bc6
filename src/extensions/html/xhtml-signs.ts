/** Tells pages that were written as XML, and that an HTML parser would misread. */

const PAGE_START = /^\s*(?:<!--(?:(?!-->).)*-->\s*|<\?[^>]*>\s*)*<(?:!DOCTYPE\s+html|html[\s>])/is;
/** As `get` writes a page: without a DOCTYPE, and with nothing before the head. */
const OWN_START =
  /^(?:<!--(?:(?!-->).)*-->)*<html(?:\s[^<>]*)?>(?:<!--(?:(?!-->).)*-->)*<head[\s/>]/s;
const VOID =
  /^(?:area|base|basefont|br|col|embed|frame|hr|img|input|link|meta|param|source|track|wbr)$/;
const RAW_TEXT = /^(?:script|style|xmp|iframe|noembed|noframes)$/;
const DROPS_FIRST_NEWLINE = /^(?:pre|textarea|listing)$/;
const MARKUP = /<!--.*?-->|<!\[CDATA\[.*?\]\]>|<(\/?)([^\s/>!?]+)(?:"[^"]*"|'[^']*'|[^"'>])*>/gs;
const START_LENGTH = 1 << 14;

export const startsPage = (text: string): boolean => PAGE_START.test(text.slice(0, START_LENGTH));
export const isOwnOutput = (text: string): boolean => OWN_START.test(text.slice(0, START_LENGTH));

/** Whether a well-formed page has markup that means something else in HTML. */
export function needsXmlParser(page: string): boolean {
  const isOwn = isOwnOutput(page);
  const isXhtml = isOwn || /<html\s[^<>]*xmlns\s*=/.test(page.slice(0, START_LENGTH));
  // In SVG and MathML, HTML reads `/>` and CDATA as XML does.
  let foreignDepth = 0;
  let rawTextStart = -1;
  for (const { 0: markup, 1: slash, 2: name, index } of page.matchAll(MARKUP)) {
    const end = index + markup.length;
    const isEmpty = markup.endsWith('/>');
    if (markup.startsWith('<!')) {
      if (markup[2] === '[' && foreignDepth === 0 && rawTextStart < 0 && isXhtml) return true;
    } else if (name === 'svg' || name === 'math') {
      if (!isEmpty) foreignDepth += slash ? -1 : 1;
    } else if (foreignDepth > 0) {
      if (isOwn && isEmpty) return true;
    } else if (isEmpty) {
      if (!VOID.test(name.toLowerCase())) return true;
    } else if (RAW_TEXT.test(name)) {
      const rawText = slash && rawTextStart >= 0 ? page.slice(rawTextStart, index) : '';
      if (isXhtml && /&(?:lt|gt|amp);/.test(rawText) && !rawText.includes('<!')) return true;
      rawTextStart = slash ? -1 : end;
    } else if (isOwn && !slash && page[end] === '\n' && DROPS_FIRST_NEWLINE.test(name)) {
      return true;
    }
  }
  return false;
}
