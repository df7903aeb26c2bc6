import { declaredXmlEncoding, encodingName, XyliteError } from '../../interface/index.js';

/** Where the standard wants the declaration. Browsers also heed a later one. */
const PROPER_LENGTH = 1024;
/** A `meta` element, or what may only seem to hold one. */
const META =
  /<!--.*?(?:-->|$)|<(script|style|textarea)[\s>].*?(?:<\/\1|$)|<meta\s[^<>]*?charset\s*=\s*["']?([\w:.-]+)/gis;
const UTF8_CHARACTER = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xf4][\x80-\xbf]{2,3}/g;

/** As in browsers, Latin-1 means windows-1252. */
const htmlEncodingName = (label: string): string =>
  encodingName(label).replace(/^(iso-8859-1|us-ascii)$/, 'windows-1252');

function declaredHtmlEncoding(head: string): string | undefined {
  const withoutEmptyScripts = head.replace(/<script\s[^<>]*\/>/gi, (tag) => ' '.repeat(tag.length));
  for (const { 2: label, index } of withoutEmptyScripts.matchAll(META)) {
    if (!label) continue;
    if (index < PROPER_LENGTH) return htmlEncodingName(label);
    const late = lateEncoding(label, head);
    if (late) return late;
    break;
  }
  const label = declaredXmlEncoding(head);
  return label && htmlEncodingName(label);
}

/** A late declaration may belong to a pasted part, so it must be known, and not deny UTF-8. */
function lateEncoding(label: string, head: string): string | undefined {
  const rest = head.replace(UTF8_CHARACTER, '');
  if (rest.length < head.length && !/[\x80-\xff]/.test(rest.slice(0, -3))) return undefined;
  try {
    return htmlEncodingName(label);
  } catch (error) {
    if (error instanceof XyliteError) return undefined;
    throw error;
  }
}

/** Finds the encoding that a `meta` element names, which large inline styles may stand before. */
export const HTML_DECLARATION = { declared: declaredHtmlEncoding, declaredWithin: 1 << 20 };
