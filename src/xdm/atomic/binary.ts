import { BoxedAtomic } from './atomic.js';
import { trimWhitespace } from './lexical.js';
import { xs, type AtomicType } from './types.js';

const HEX_DIGITS = '0123456789ABCDEF';
/** Up to this many digits, a plain array is cheaper than a call of the platform's decoder. */
const LONGEST_DIGEST = 128;
const BASE64_DIGITS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';
const PADDING = '='.charCodeAt(0);

/** An `xs:base64Binary` or `xs:hexBinary`. Nobody changes its bytes. */
export class Binary extends BoxedAtomic {
  constructor(
    readonly type: AtomicType,
    readonly bytes: Uint8Array,
  ) {
    super();
  }

  static tryParse(text: string, type: AtomicType): Binary | undefined {
    const bytes = type === xs.hexBinary ? decodeHex(text) : decodeBase64(text);
    return bytes === undefined ? undefined : new Binary(type, bytes);
  }

  compare(other: Binary): number {
    const shared = Math.min(this.bytes.length, other.bytes.length);
    for (let index = 0; index < shared; index++) {
      if (this.bytes[index] !== other.bytes[index]) return this.bytes[index] - other.bytes[index];
    }
    return this.bytes.length - other.bytes.length;
  }

  toString(): string {
    return this.type === xs.hexBinary ? encodeHex(this.bytes) : encodeBase64(this.bytes);
  }
}

export function encodeHex(bytes: Uint8Array): string {
  const codes = newCodes(bytes.length * 2);
  for (let index = 0; index < bytes.length; index++) {
    codes[index * 2] = HEX_DIGITS.charCodeAt(bytes[index] >> 4);
    codes[index * 2 + 1] = HEX_DIGITS.charCodeAt(bytes[index] & 0xf);
  }
  return textOfCodes(codes);
}

type Codes = number[] | Uint8Array;

function newCodes(length: number): Codes {
  return length <= LONGEST_DIGEST ? new Array<number>(length) : new Uint8Array(length);
}

function textOfCodes(codes: Codes): string {
  return Array.isArray(codes) ? String.fromCharCode(...codes) : new TextDecoder().decode(codes);
}

export function encodeBase64(bytes: Uint8Array): string {
  const codes = newCodes(Math.ceil(bytes.length / 3) * 4).fill(PADDING);
  let written = 0;
  let pending = 0;
  let pendingBits = 0;
  for (let index = 0; index < bytes.length; index++) {
    pending = (pending << 8) | bytes[index];
    for (pendingBits += 8; pendingBits >= 6; pendingBits -= 6) {
      codes[written++] = BASE64_DIGITS.charCodeAt((pending >> (pendingBits - 6)) & 0x3f);
    }
  }
  if (pendingBits > 0) {
    codes[written] = BASE64_DIGITS.charCodeAt((pending << (6 - pendingBits)) & 0x3f);
  }
  return textOfCodes(codes);
}

function decodeHex(text: string): Uint8Array | undefined {
  const digits = trimWhitespace(text);
  if (digits.length % 2 !== 0 || /[^0-9a-fA-F]/.test(digits)) return undefined;
  const bytes = new Uint8Array(digits.length / 2);
  for (let index = 0; index < bytes.length; index++) {
    bytes[index] = hexValue(digits, index * 2) * 16 + hexValue(digits, index * 2 + 1);
  }
  return bytes;
}

function hexValue(digits: string, index: number): number {
  const code = digits.charCodeAt(index);
  // In either case, the low bits of the letters A to F count from 1.
  return (code & 0xf) + (code > 0x39 ? 9 : 0);
}

/** The last digit before the padding must leave no bits over. */
const BASE64_ENDING = /^(?:[^=]*|[^=]{2}[AEIMQUYcgkosw048]=|[^=][AQgw]==)$/;

function decodeBase64(text: string): Uint8Array | undefined {
  const digits = text.replace(/[ \t\n\r]+/g, '');
  const valid =
    digits.length % 4 === 0 &&
    !/[^A-Za-z0-9+/=]/.test(digits) &&
    !digits.slice(0, -4).includes('=') &&
    BASE64_ENDING.test(digits.slice(-4));
  if (!valid) return undefined;
  const characters = atob(digits);
  const bytes = new Uint8Array(characters.length);
  for (let index = 0; index < bytes.length; index++) bytes[index] = characters.charCodeAt(index);
  return bytes;
}
