import { XyliteError } from '../../errors/xylite-error.js';
import { createDecoder, encodingName } from './encodings.js';
import { describeCodePoint } from './xml-characters.js';

/** V8 keeps typed arrays up to this size on its heap, where they are cheap to make. */
const SHORT_TEXT = 64;

const DOUBLE_BYTE = /^(shift_jis|euc-jp|euc-kr|gbk|gb18030|big5)$/;

const codesByEncoding = new Map<string, ReadonlyMap<string, number>>();

/** The byte, or pair of bytes, of each character. The platform only decodes, so this inverts it. */
function codesOf(encoding: string): ReadonlyMap<string, number> {
  const known = codesByEncoding.get(encoding);
  if (known) return known;
  if (encoding === 'iso-2022-jp') {
    throw new XyliteError('xylite:unknown-encoding', 'ISO-2022-JP can be read but not written.');
  }
  const codes = new Map<string, number>();
  for (let byte = 0; byte < 0x100; byte++) {
    const { text, valid } = createDecoder(encoding)(Uint8Array.of(byte), true);
    if (valid && !codes.has(text)) codes.set(text, byte);
  }
  if (DOUBLE_BYTE.test(encoding)) {
    const decoder = new TextDecoder(encoding);
    for (let code = 0x8140; code <= 0xfefe; code++) {
      const text = decoder.decode(Uint8Array.of(code >> 8, code & 0xff));
      if (/^[^\ufffd]$/u.test(text) && !codes.has(text)) codes.set(text, code);
    }
  }
  codesByEncoding.set(encoding, codes);
  return codes;
}

/** Tells which characters an encoding has; `undefined` if it has all. */
export function repertoireOf(label: string): { has(character: string): boolean } | undefined {
  const encoding = encodingName(label);
  return encoding.startsWith('utf-') ? undefined : codesOf(encoding);
}

/** Adds no byte order mark. Raises `xylite:encoding` for a character that the encoding lacks. */
export function encodeText(text: string, label = 'utf-8'): Uint8Array<ArrayBuffer> {
  const encoding = label === 'utf-8' ? label : encodingName(label);
  if (encoding === 'utf-8') return shortAscii(text) ?? new TextEncoder().encode(text);
  const littleEndian = encoding.endsWith('le');
  const view = new DataView(new ArrayBuffer(text.length * (encoding.startsWith('utf-32') ? 4 : 2)));
  let length = 0;
  if (encoding.startsWith('utf-16')) {
    for (; length < view.byteLength; length += 2) {
      view.setUint16(length, text.charCodeAt(length / 2), littleEndian);
    }
  } else if (encoding.startsWith('utf-32')) {
    for (const character of text) {
      view.setUint32(length, character.codePointAt(0) as number, littleEndian);
      length += 4;
    }
  } else {
    const codes = codesOf(encoding);
    for (const character of text) {
      const code = codes.get(character);
      if (code === undefined) throw notEncodable('xylite:encoding', character, label);
      if (code > 0xff) view.setUint8(length++, code >> 8);
      view.setUint8(length++, code & 0xff);
    }
  }
  return new Uint8Array(view.buffer.slice(0, length));
}

/** For a short text, a call of the platform's encoder costs many times the copying. */
function shortAscii(text: string): Uint8Array<ArrayBuffer> | undefined {
  if (text.length > SHORT_TEXT) return undefined;
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code > 0x7f) return undefined;
    bytes[index] = code;
  }
  return bytes;
}

export function notEncodable(code: string, character: string, encoding: string): XyliteError {
  const name = describeCodePoint(character.codePointAt(0) as number);
  return new XyliteError(code, `The encoding ${encoding} has no '${character}' (${name}).`);
}
