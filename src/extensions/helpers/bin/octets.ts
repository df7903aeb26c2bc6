/** The EXPath Binary Module: making, cutting and joining binaries, and their text. */
import {
  base64Of,
  builtin,
  checkLength,
  contextual,
  createDecoder,
  decodeString,
  encodeString,
  encodingName,
  findIllegalCharacter,
  joinBytes,
  startsWithBytes,
  tick,
  XMap,
  XyliteError,
  type Binary,
  type Builtin,
  type Call,
  type Integer,
} from '../../../interface/index.js';
import { octetOf, sizeOf, windowOf } from './bounds.js';

const CODING_ERRORS = {
  unknownEncoding: 'bin:unknown-encoding',
  conversion: 'bin:conversion-error',
};

const MARKS = new Map([
  ['UTF-8', [0xef, 0xbb, 0xbf]],
  ['UTF-16BE', [0xfe, 0xff]],
  ['UTF-16LE', [0xff, 0xfe]],
]);

/** The digits' bits, padded on the left to whole octets. */
function fromDigits(
  call: Call,
  given: string | undefined,
  bitsPerDigit: number,
): Binary | undefined {
  if (given === undefined) return undefined;
  const digits = call.static.version ? given.replace(/[ \t\r\n_]/g, '') : given;
  const radix = 2 ** bitsPerDigit;
  const bytes = new Uint8Array(Math.ceil((digits.length * bitsPerDigit) / 8));
  for (let place = 0; place < digits.length; place++) {
    const digit = digits[digits.length - 1 - place];
    const value = parseInt(digit, radix);
    if (Number.isNaN(value)) {
      throw new XyliteError(
        'bin:non-numeric-character',
        `'${digit}' is no digit in base ${radix}.`,
      );
    }
    const bit = place * bitsPerDigit;
    const index = bytes.length - 1 - Math.floor(bit / 8);
    const shifted = value << (bit % 8);
    bytes[index] |= shifted;
    if (shifted > 0xff) bytes[index - 1] |= shifted >> 8;
  }
  // In 4.0, the zeros that the first octal digit starts with make no octet.
  const spare = call.static.version === '4.0' && bitsPerDigit === 3 ? 2 : 0;
  const isNeedless =
    bytes[0] === 0 && digits.length * bitsPerDigit - spare <= (bytes.length - 1) * 8;
  return base64Of(isNeedless ? bytes.slice(1) : bytes);
}

/** In 4.0, a byte order mark counts only if it fits the given encoding. */
function decodeByDrafts(bytes: Uint8Array, given: string | undefined): string {
  const inferred = inferEncoding(bytes, given);
  const encoding = encodingName(inferred.get('encoding') as string);
  const { text, valid } = createDecoder(encoding)(
    bytes.subarray(inferred.get('offset') as number),
    true,
  );
  if (valid && findIllegalCharacter(text) < 0) return text;
  throw new XyliteError(CODING_ERRORS.conversion, `The data is no text in ${encoding}.`);
}

function joined(parts: readonly Uint8Array[]): Binary {
  sizeOf(parts.reduce((size, part) => size + part.length, 0));
  return base64Of(joinBytes(parts));
}

function padding(size: Integer, octet: Integer = 0): Uint8Array {
  return new Uint8Array(sizeOf(size)).fill(octetOf(octet));
}

function insertBefore(bytes: Uint8Array, offset: Integer, extra: Binary | undefined): Binary {
  const after = windowOf(bytes, offset);
  return joined([windowOf(bytes, 0, offset), extra?.bytes ?? new Uint8Array(), after]);
}

function find(bytes: Uint8Array, offset: Integer, search: Uint8Array): number | undefined {
  const last = bytes.length - search.length;
  for (let start = bytes.length - windowOf(bytes, offset).length; start <= last; start++) {
    let matched = 0;
    while (matched < search.length && bytes[start + matched] === search[matched]) matched++;
    if (matched === search.length) return start;
    tick(matched + 1);
  }
  return undefined;
}

/** The encoding by the byte order mark, if `given` allows that, and where the text starts. */
function inferEncoding(bytes: Uint8Array, given?: string): XMap {
  encodeString('', given, CODING_ERRORS);
  const family = given?.toUpperCase().replace(/^(UTF-16)[BL]E$/, '$1');
  const mark = [...MARKS].find(
    ([name, start]) => startsWithBytes(bytes, start) && name.startsWith(family ?? ''),
  );
  const unmarked = given
    ?.replace(/^utf-16$/i, 'UTF-16BE')
    .replace(/^utf-\w+$/i, (name) => name.toUpperCase());
  return XMap.ofDistinct([
    'encoding',
    mark?.[0] ?? unmarked ?? 'UTF-8',
    'offset',
    mark?.[1].length ?? 0,
  ]);
}

export const octetFunctions: Builtin[] = [
  contextual('bin:hex($in as xs:string?) as xs:base64Binary?', (call, digits) =>
    fromDigits(call, digits, 4),
  ),
  contextual('bin:octal($in as xs:string?) as xs:base64Binary?', (call, digits) =>
    fromDigits(call, digits, 3),
  ),
  contextual('bin:bin($in as xs:string?) as xs:base64Binary?', (call, digits) =>
    fromDigits(call, digits, 1),
  ),
  builtin('bin:to-octets($in as xs:base64Binary) as xs:integer*', ({ bytes }) => {
    checkLength(bytes.length);
    return Array.from(bytes);
  }),
  builtin('bin:from-octets($in as xs:integer*) as xs:base64Binary', (octets) =>
    base64Of(Uint8Array.from(octets, octetOf)),
  ),
  builtin('bin:length($in as xs:base64Binary) as xs:integer', ({ bytes }) => bytes.length),
  builtin(
    'bin:part($in as xs:base64Binary?, $offset as xs:integer, $size? as xs:integer) as xs:base64Binary?',
    (data, offset, size) => data && base64Of(new Uint8Array(windowOf(data.bytes, offset, size))),
  ),
  builtin('bin:join($in as xs:base64Binary*) as xs:base64Binary', (parts) =>
    joined(parts.map((part) => part.bytes)),
  ),
  builtin(
    'bin:insert-before($in as xs:base64Binary?, $offset as xs:integer, $extra as xs:base64Binary?) as xs:base64Binary?',
    (data, offset, extra) => data && insertBefore(data.bytes, offset, extra),
  ),
  builtin(
    'bin:pad-left($in as xs:base64Binary?, $size as xs:integer, $octet? as xs:integer) as xs:base64Binary?',
    (data, size, octet) => data && joined([padding(size, octet), data.bytes]),
  ),
  builtin(
    'bin:pad-right($in as xs:base64Binary?, $size as xs:integer, $octet? as xs:integer) as xs:base64Binary?',
    (data, size, octet) => data && joined([data.bytes, padding(size, octet)]),
  ),
  builtin(
    'bin:find($in as xs:base64Binary?, $offset as xs:integer, $search as xs:base64Binary) as xs:integer?',
    (data, offset, search) => data && find(data.bytes, offset, search.bytes),
  ),
  contextual(
    'bin:decode-string($in as xs:base64Binary?, $encoding? as xs:string, $offset? as xs:integer, $size? as xs:integer) as xs:string?',
    (call, data, encoding, offset = 0, size) => {
      if (!data) return undefined;
      const bytes = windowOf(data.bytes, offset, size);
      if (call.static.version === '4.0') return decodeByDrafts(bytes, encoding);
      return decodeString(bytes, encoding, CODING_ERRORS);
    },
  ),
  contextual(
    'bin:encode-string($in as xs:string?, $encoding? as xs:string) as xs:base64Binary?',
    (call, text, given) => {
      // XQuery 4.0 writes no byte order mark.
      const isUnmarked = call.static.version === '4.0' && given?.toUpperCase() === 'UTF-16';
      const encoding = isUnmarked ? 'UTF-16BE' : given;
      return text === undefined ? undefined : base64Of(encodeString(text, encoding, CODING_ERRORS));
    },
  ),
  builtin(
    'bin:infer-encoding($value as xs:base64Binary, $encoding? as xs:string?) as map(*)',
    ({ bytes }, encoding) => inferEncoding(bytes, encoding),
    { draft: true },
  ),
];
