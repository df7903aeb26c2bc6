import { XyliteError } from '../../errors/xylite-error.js';
import { copyBytes, joinBytes, latin1, NO_BYTES } from './bytes.js';
import { DOS_CODE_PAGES } from './code-pages.js';

/** Java's and IANA's names that the platform lacks, or reads as another encoding. */
const ALIASES: readonly (readonly [RegExp, string])[] = [
  [/^(iso[-_]?8859[-_]?1(:1987)?|latin-?1|l1|8859_1|cp819|ibm819)$/, 'iso-8859-1'],
  [/^((us-?)?ascii|ansi_x3\.4-1968|iso646-us)$/, 'us-ascii'],
  [/^(?:cp|windows|win)-?(125\d|874)$/, 'windows-$1'],
  [/^utf[-_]?(8|16|32|16[bl]e|32[bl]e)$/, 'utf-$1'],
  [/^(iso-10646-)?ucs-?2$/, 'utf-16'],
  [/^(iso-10646-)?ucs-?4$/, 'utf-32'],
  [/^(cp|windows-)932$/, 'shift_jis'],
  [/^(cp|ms|windows-)936$/, 'gbk'],
  [/^(cp|ms)949$/, 'euc-kr'],
  [/^(?:cp|ibm|dos|oem)?[-_ ]?0*(437|85[028])$/, 'ibm$1'],
  [/^mac-?roman$/, 'macintosh'],
];

/** The usual lower-case name of an encoding. `utf-16` and `utf-32` leave the byte order open. */
export function encodingName(label: string): string {
  const name = label.trim().toLowerCase();
  const alias = ALIASES.find(([pattern]) => pattern.test(name));
  if (alias) return name.replace(alias[0], alias[1]);
  try {
    return new TextDecoder(name).encoding;
  } catch {
    throw new XyliteError(
      'xylite:unknown-encoding',
      `The encoding '${label}' is unknown. Known ones include UTF-8, UTF-16, ISO-8859-1, ` +
        'windows-1252 and Shift_JIS.',
    );
  }
}

export function knownEncoding(label: string): string | undefined {
  try {
    return encodingName(label);
  } catch {
    return undefined;
  }
}

export interface Decoded {
  readonly text: string;
  /** If not, `text` is what stands before the first invalid byte. */
  readonly valid: boolean;
}

/** Decodes the next bytes of one input. Characters may be cut between calls. */
export type ChunkDecoder = (bytes: Uint8Array, last: boolean) => Decoded;

export function createDecoder(encoding: string): ChunkDecoder {
  const codePage = DOS_CODE_PAGES.get(encoding);
  if (codePage) {
    const characterOf = (byte: string): string => codePage[byte.charCodeAt(0) - 0x80];
    return (bytes) => ({ text: latin1(bytes).replace(/[\x80-\xff]/g, characterOf), valid: true });
  }
  switch (encoding) {
    case 'utf-8':
      return utf8Decoder();
    case 'iso-8859-1':
      return (bytes) => ({ text: latin1(bytes), valid: true });
    case 'us-ascii':
      return (bytes) => upTo(latin1(bytes), /[\x80-\xff]/);
    case 'windows-1252':
      return decodeWindows1252;
    case 'utf-16':
      return platformDecoder('utf-16be');
    case 'utf-32':
    case 'utf-32be':
    case 'utf-32le':
      return utf32Decoder(encoding === 'utf-32le');
    default:
      return platformDecoder(encoding);
  }
}

function upTo(text: string, invalid: RegExp): Decoded {
  const index = text.search(invalid);
  return index < 0 ? { text, valid: true } : { text: text.slice(0, index), valid: false };
}

/** Bytes 0x80 to 0x9F. Some releases of Node decode windows-1252 as if it were ISO-8859-1. */
const WINDOWS_1252 = '€\ufffd‚ƒ„…†‡ˆ‰Š‹Œ\ufffdŽ\ufffd\ufffd‘’“”•–—˜™š›œ\ufffdžŸ';

function decodeWindows1252(bytes: Uint8Array): Decoded {
  const text = latin1(bytes).replace(
    /[\x80-\x9f]/g,
    (character) => WINDOWS_1252[character.charCodeAt(0) - 0x80],
  );
  return upTo(text, /\ufffd/);
}

/** Holds back a cut character itself, as decoding whole ones is much faster than `stream`. */
function utf8Decoder(): ChunkDecoder {
  const decoder = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });
  let held = NO_BYTES;
  return (chunk, last) => {
    const bytes = held.length === 0 ? chunk : joinBytes([held, chunk]);
    const end = last ? bytes.length : wholeUtf8Length(bytes);
    held = copyBytes(bytes.subarray(end));
    try {
      return { text: decoder.decode(bytes.subarray(0, end)), valid: true };
    } catch {
      const text = new TextDecoder('utf-8', { ignoreBOM: true }).decode(bytes);
      return upTo(text, /\ufffd/);
    }
  };
}

/** The length of `bytes` without a character that is cut off at the end. */
function wholeUtf8Length(bytes: Uint8Array): number {
  const { length } = bytes;
  if (bytes[length - 1] >= 0xc0) return length - 1;
  if (bytes[length - 2] >= 0xe0) return length - 2;
  if (bytes[length - 3] >= 0xf0) return length - 3;
  return length;
}

function utf32Decoder(littleEndian: boolean): ChunkDecoder {
  let held = NO_BYTES;
  return (chunk, last) => {
    const bytes = joinBytes([held, chunk]);
    const view = new DataView(bytes.buffer);
    const end = bytes.length - (bytes.length % 4);
    held = bytes.slice(end);
    let text = '';
    for (let offset = 0; offset < end; offset += 4) {
      const code = view.getUint32(offset, littleEndian);
      if (code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff)) return { text, valid: false };
      text += String.fromCodePoint(code);
    }
    return { text, valid: !last || held.length === 0 };
  };
}

function platformDecoder(encoding: string): ChunkDecoder {
  const strict = new TextDecoder(encoding, { fatal: true, ignoreBOM: true });
  // A decoder that throws gives no text, so a second one keeps step to show where the fault is.
  const lenient = new TextDecoder(encoding, { ignoreBOM: true });
  return (bytes, last) => {
    const text = lenient.decode(bytes, { stream: !last });
    try {
      strict.decode(bytes, { stream: !last });
      return { text, valid: true };
    } catch {
      return { text: upTo(text, /\ufffd/).text, valid: false };
    }
  };
}
