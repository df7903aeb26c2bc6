/** The facets of the types derived from `xs:integer` and `xs:string`. */
import { TypedInteger, TypedString, type Atomic, type Integer } from './atomic.js';
import { collapseWhitespace, isName, isNameToken, isNCName } from './lexical.js';
import { xs, type AtomicType } from './types.js';

const INTEGER_RANGES = new Map<AtomicType, readonly [Integer, Integer]>([
  [xs.nonPositiveInteger, [-Infinity, 0]],
  [xs.negativeInteger, [-Infinity, -1]],
  [xs.long, [-(2n ** 63n), 2n ** 63n - 1n]],
  [xs.int, [-(2 ** 31), 2 ** 31 - 1]],
  [xs.short, [-32_768, 32_767]],
  [xs.byte, [-128, 127]],
  [xs.nonNegativeInteger, [0, Infinity]],
  [xs.positiveInteger, [1, Infinity]],
  [xs.unsignedLong, [0, 2n ** 64n - 1n]],
  [xs.unsignedInt, [0, 2 ** 32 - 1]],
  [xs.unsignedShort, [0, 65_535]],
  [xs.unsignedByte, [0, 255]],
]);

const LANGUAGE = /^[a-zA-Z]{1,8}(?:-[a-zA-Z0-9]{1,8})*$/;

/** The value as `xs:integer` or a subtype; `undefined` if it is out of that type's range. */
export function restrictInteger(value: Integer, type: AtomicType): Atomic | undefined {
  const range = INTEGER_RANGES.get(type);
  if (range === undefined) return value;
  return value >= range[0] && value <= range[1] ? new TypedInteger(type, value) : undefined;
}

/** The text as a subtype of `xs:string`; `undefined` if it does not fit that type. */
export function restrictString(text: string, type: AtomicType): TypedString | undefined {
  if (type === xs.normalizedString) return new TypedString(type, text.replace(/[\t\n\r]/g, ' '));
  const token = collapseWhitespace(text);
  return fitsToken(token, type) ? new TypedString(type, token) : undefined;
}

function fitsToken(token: string, type: AtomicType): boolean {
  switch (type) {
    case xs.token:
      return true;
    case xs.language:
      return LANGUAGE.test(token);
    case xs.NMTOKEN:
      return isNameToken(token);
    case xs.Name:
      return isName(token);
    default:
      return isNCName(token);
  }
}
