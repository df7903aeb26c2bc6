/** Tells pages that were written as XML, and that an HTML parser would misread. */

const COMMENTS = String.raw`(?:\s*<!--(?:(?!-->).)*-->)*\s*`;
/** As `get` writes a page: without a DOCTYPE or a namespace, and with a head. */
const OWN_START = new RegExp(
  String.raw`^${COMMENTS}<html(?:\s(?:(?!xmlns=)[^<>])*)?>${COMMENTS}<head[\s/>]`,
  's',
);
const XHTML_START = /<html\s[^<>]*xmlns\s*=|<!DOCTYPE\s+html\s[^<>]*XHTML/;
const VOID =
  /^(?:area|base|basefont|br|col|embed|frame|hr|img|input|link|meta|param|source|track|wbr)$/;
const RAW_TEXT = /^(?:script|style|xmp|iframe|noembed|noframes)$/;
const DROPS_FIRST_NEWLINE = /^(?:pre|textarea|listing)$/;
const MARKUP = /<!--.*?-->|<!\[CDATA\[.*?\]\]>|<(\/?)([^\s/>!?]+)(?:"[^"]*"|'[^']*'|[^"'>])*>/gs;
/** How much of a page shows how it starts. */
export const START_LENGTH = 1 << 14;

export const isOwnOutput = (text: string): boolean => OWN_START.test(text.slice(0, START_LENGTH));

export const mayBeXml = (text: string): boolean =>
  isOwnOutput(text) || XHTML_START.test(text.slice(0, START_LENGTH));

/** Whether a well-formed page has markup that means something else in HTML. */
export function needsXmlParser(page: string): boolean {
  const isOwn = isOwnOutput(page);
  // In SVG and MathML, HTML reads `/>` and CDATA as XML does.
  let foreignDepth = 0;
  let rawTextStart = -1;
  for (const { 0: markup, 1: slash, 2: name, index } of page.matchAll(MARKUP)) {
    const end = index + markup.length;
    const isEmpty = markup.endsWith('/>');
    if (markup.startsWith('<!')) {
      if (markup[2] === '[' && foreignDepth === 0 && rawTextStart < 0) return true;
    } else if (name === 'svg' || name === 'math') {
      if (!isEmpty) foreignDepth += slash ? -1 : 1;
    } else if (foreignDepth > 0) {
      if (isOwn && isEmpty) return true;
    } else if (isEmpty) {
      if (!VOID.test(name.toLowerCase())) return true;
    } else if (RAW_TEXT.test(name)) {
      const rawText = slash && rawTextStart >= 0 ? page.slice(rawTextStart, index) : '';
      if (/&(?:lt|gt|amp);/.test(rawText) && !rawText.includes('<!')) return true;
      rawTextStart = slash ? -1 : end;
    } else if (isOwn && !slash && page[end] === '\n' && DROPS_FIRST_NEWLINE.test(name)) {
      return true;
    }
  }
  return false;
}
