/** libxml2 takes no address with a space or a letter beyond ASCII, and stored paths have both. */
import { prologOf } from '../base/markup.js';

const BEFORE_ADDRESS = [
  `[sS]chemaLocation\\s*=\\s*`,
  `<(?:\\w+:)?(?:include|externalRef)\\s[^<>]*?href\\s*=\\s*`,
  `\\sSYSTEM\\s+`,
  `\\sPUBLIC\\s+"[^"]*"\\s+`,
];
const ADDRESS = `(${BEFORE_ADDRESS.join('|')})(["'])(.*?)\\2`;

export function withEscapedAddresses(schema: string): string {
  const escape = (_: string, start: string, quote: string, address: string, at: number): string => {
    // The spaces in an `xsi:schemaLocation` separate its addresses.
    const unsafe = schema[at - 1] === ':' ? /[^\0-~]+/g : / |[^\0-~]+/g;
    return start + quote + address.trim().replace(unsafe, encodeURIComponent) + quote;
  };
  return schema.replace(new RegExp(ADDRESS, 'g'), escape);
}

/** For a document that names its schema, in its DOCTYPE or on its root. */
export function withEscapedHints(document: string): string {
  const { rootEnd } = prologOf(document);
  return withEscapedAddresses(document.slice(0, rootEnd)) + document.slice(rootEnd);
}

/** libxml2 undoes the escapes itself only where it has a base. */
export function unescapedPath(address: string): string {
  if (/^(\/|[a-z][\w+.-]*:)/i.test(address)) return address;
  try {
    return decodeURI(address);
  } catch {
    return address;
  }
}
