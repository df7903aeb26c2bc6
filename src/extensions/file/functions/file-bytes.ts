/** Turns text and items into the bytes of a file. */
import {
  ATTRIBUTE,
  Binary,
  encodeString,
  FunctionItem,
  joinBytes,
  serialize,
  toArray,
  XArray,
  XNode,
  type Item,
  type Sequence,
} from '../../../interface/index.js';

export const CODING_ERRORS = {
  unknownEncoding: 'file:unknown-encoding',
  conversion: 'file:io-error',
};

/** Gives the bytes of a text, with a byte order mark if `marked` and the encoding has one. */
export type Encoder = (text: string, encoding?: string, marked?: boolean) => Uint8Array;

export const encodeWholeFile: Encoder = (text, encoding = 'utf-8', marked = false) => {
  // Plain UTF-16 gets its mark anyway.
  const needsMark = marked && /^utf-?(8|16[bl]e|32)/i.test(encoding);
  return encodeString(needsMark ? `\uFEFF${text}` : text, encoding, CODING_ERRORS);
};

/**
 * For text that follows `head`, the first two bytes of a file. It gets no second mark, and UTF-16
 * keeps the file's byte order. A new file is little-endian, as the EXPath tests expect of appending.
 */
export function appendingEncoder(head: () => Uint8Array | undefined): Encoder {
  return (text, encoding = 'utf-8', marked = false) => {
    const isUtf16 = /^utf-?16$/i.test(encoding.trim());
    const start = isUtf16 || marked ? head() : undefined;
    if (!isUtf16) return encodeWholeFile(text, encoding, marked && !start);
    if (!start) return encodeWholeFile(text, 'utf-16le', text !== '');
    return encodeWholeFile(text, start[0] === 0xff ? 'utf-16le' : 'utf-16be');
  };
}

function hasNoXmlForm(item: Item): boolean {
  if (item instanceof XNode) return item.kind === ATTRIBUTE;
  return item instanceof Binary || (item instanceof FunctionItem && !(item instanceof XArray));
}

/** The default method is `xml`, as EXPath says, or else BaseX's, which also writes bytes. */
export function serializedBytes(
  value: Sequence,
  given: ReadonlyMap<string, string>,
  encode: Encoder = encodeWholeFile,
): Uint8Array {
  const items = toArray(value);
  const method = given.get('method')?.trim() ?? (items.some(hasNoXmlForm) ? 'basex' : 'xml');
  const parameters = new Map([...given, ['method', method]]);
  const isSet = (name: string, byDefault: string): boolean =>
    /^(yes|true|1)$/.test(parameters.get(name)?.trim() ?? byDefault);
  const encoding = parameters.get('encoding');
  const writesBytes = method === 'raw' || (method === 'basex' && isSet('binary', 'yes'));
  if (!writesBytes || !items.some((item) => item instanceof Binary)) {
    return encode(serialize(value, parameters), encoding, isSet('byte-order-mark', 'no'));
  }
  const separator = parameters.get('item-separator') ?? (method === 'raw' ? '' : '\n');
  const parts = items.flatMap((item) => [
    encode(separator, encoding),
    item instanceof Binary ? item.bytes : encode(serialize(item, parameters), encoding),
  ]);
  return joinBytes(parts.slice(1));
}
