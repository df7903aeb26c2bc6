import {
  Binary,
  binaryBytes,
  builtin,
  checkLength,
  DateTime,
  Decimal,
  decodeString,
  Duration,
  encodeString,
  integerOf,
  modIntegers,
  TypedInteger,
  xs,
  XyliteError,
  type AtomicType,
  type Builtin,
  type Integer,
} from '../../../interface/index.js';

const DECODING_ERRORS = { unknownEncoding: 'convert:encoding', conversion: 'convert:string' };
const ENCODING_ERRORS = { unknownEncoding: 'convert:encoding', conversion: 'convert:binary' };
/** The conversions between bases work on a machine word, with negative numbers as complements. */
const WORD_BITS = 64;

function toBinary(form: 'base64' | 'hex', type: AtomicType): Builtin[] {
  return [
    builtin(
      `convert:string-to-${form}($string as xs:string, $encoding? as xs:string) as xs:${form}Binary` as const,
      (text, encoding) => new Binary(type, encodeString(text, encoding, ENCODING_ERRORS)),
    ),
    builtin(
      `convert:integers-to-${form}($integers as xs:integer*) as xs:${form}Binary` as const,
      (integers) =>
        new Binary(
          type,
          Uint8Array.from(integers, (each) => Number(modIntegers(each, 256))),
        ),
      { aliases: [`convert:bytes-to-${form}`] },
    ),
  ];
}

function itemsOf<Result>(bytes: Uint8Array, convert: (byte: number) => Result): Result[] {
  checkLength(bytes.length);
  return Array.from(bytes, convert);
}

function radixOf(base: Integer): number {
  if (base >= 2 && base <= 36) return Number(base);
  throw new XyliteError('convert:base', `The base ${base} is not between 2 and 36.`);
}

function integerToBase(number: Integer, base: Integer): string {
  const unsigned = number < 0 ? BigInt.asUintN(WORD_BITS, BigInt(number)) : BigInt(number);
  return unsigned.toString(radixOf(base));
}

function integerFromBase(digits: string, base: Integer): Integer {
  const radix = radixOf(base);
  let value = 0n;
  for (const digit of digits) {
    const worth = parseInt(digit, radix);
    if (Number.isNaN(worth)) {
      throw new XyliteError('convert:integer', `'${digit}' is no digit in base ${radix}.`);
    }
    value = BigInt.asIntN(WORD_BITS, value * BigInt(radix) + BigInt(worth));
  }
  return integerOf(value);
}

export const conversionFunctions: Builtin[] = [
  ...toBinary('base64', xs.base64Binary),
  ...toBinary('hex', xs.hexBinary),
  builtin(
    'convert:binary-to-string($bytes as xs:anyAtomicType, $encoding? as xs:string, $fallback? as xs:boolean) as xs:string',
    (data, encoding, fallback) =>
      decodeString(binaryBytes(data), encoding, DECODING_ERRORS, fallback),
  ),
  builtin('convert:binary-to-bytes($binary as xs:anyAtomicType) as xs:byte*', (data) =>
    itemsOf(binaryBytes(data), (byte) => new TypedInteger(xs.byte, byte < 128 ? byte : byte - 256)),
  ),
  builtin('convert:binary-to-integers($binary as xs:anyAtomicType) as xs:integer*', (data) =>
    itemsOf(binaryBytes(data), Number),
  ),
  builtin(
    'convert:integer-to-base($number as xs:integer, $base as xs:integer) as xs:string',
    integerToBase,
  ),
  builtin(
    'convert:integer-from-base($string as xs:string, $base as xs:integer) as xs:integer',
    integerFromBase,
  ),
  builtin('convert:integer-to-dateTime($milliseconds as xs:integer) as xs:dateTime', (count) =>
    DateTime.fromEpoch(0, 0).plusSeconds(Decimal.of(count, 3)),
  ),
  builtin('convert:dateTime-to-integer($dateTime as xs:dateTime) as xs:integer', (value) =>
    value.epochSeconds.shift(3).toInteger('floor'),
  ),
  builtin(
    'convert:integer-to-dayTime($milliseconds as xs:integer) as xs:dayTimeDuration',
    (count) => Duration.ofSeconds(Decimal.of(count, 3)),
  ),
  builtin('convert:dayTime-to-integer($dayTime as xs:dayTimeDuration) as xs:integer', (value) =>
    value.seconds.shift(3).toInteger(),
  ),
];
