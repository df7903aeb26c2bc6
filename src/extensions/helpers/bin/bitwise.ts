/** The EXPath Binary Module: operations on bits. */
import {
  base64Of,
  builtin,
  drafts,
  modIntegers,
  XyliteError,
  type Builtin,
  type Integer,
} from '../../../interface/index.js';

function bitwise(name: string, combine: (left: number, right: number) => number): Builtin {
  return builtin(
    `bin:${name}($a as xs:base64Binary?, $b as xs:base64Binary?) as xs:base64Binary?` as const,
    (left, right) => {
      if (left === undefined || right === undefined) return undefined;
      if (left.bytes.length !== right.bytes.length) {
        throw new XyliteError(
          'bin:differing-length-arguments',
          `The binaries differ in length: ${left.bytes.length} and ${right.bytes.length} bytes.`,
        );
      }
      return base64Of(left.bytes.map((byte, index) => combine(byte, right.bytes[index])));
    },
  );
}

/** To the left, or to the right if `bits` is negative. Zeros fill the gap. */
function shift(bytes: Uint8Array, bits: number): Uint8Array {
  const wholeBytes = Math.floor(bits / 8);
  const extraBits = bits - wholeBytes * 8;
  const byteAt = (index: number): number => (index >= 0 && index < bytes.length ? bytes[index] : 0);
  return bytes.map((_, index) => {
    const pair = (byteAt(index + wholeBytes) << 8) | byteAt(index + wholeBytes + 1);
    return (pair << extraBits) >> 8;
  });
}

function rotate(bytes: Uint8Array, by: Integer): Uint8Array {
  const size = bytes.length * 8;
  if (size === 0) return bytes;
  const bits = (Number(modIntegers(by, size)) + size) % size;
  const wrapped = shift(bytes, bits - size);
  return shift(bytes, bits).map((byte, index) => byte | wrapped[index]);
}

/** The byte and the mask of a bit. The first is the most significant. */
function bitAt(bytes: Uint8Array, index: Integer): [number, number] {
  if (index >= 0 && index < bytes.length * 8)
    return [Math.floor(Number(index) / 8), 0x80 >> (Number(index) % 8)];
  throw new XyliteError(
    'bin:index-out-of-range',
    `The bit ${index} is outside the ${bytes.length} bytes.`,
  );
}

function setBits(original: Uint8Array, indexes: readonly Integer[], isSet: boolean): Uint8Array {
  const bytes = new Uint8Array(original);
  for (const index of indexes) {
    const [byte, mask] = bitAt(bytes, index);
    bytes[byte] = isSet ? bytes[byte] | mask : bytes[byte] & ~mask;
  }
  return bytes;
}

function countBits(bytes: Uint8Array): number {
  let count = 0;
  for (const byte of bytes) for (let rest = byte; rest > 0; rest &= rest - 1) count++;
  return count;
}

export const bitwiseFunctions: Builtin[] = [
  ...drafts([
    builtin(
      'bin:rotate($value as xs:base64Binary?, $by as xs:integer) as xs:base64Binary?',
      (data, bits) => data && base64Of(rotate(data.bytes, bits)),
    ),
    builtin(
      'bin:count-bits-set($value as xs:base64Binary?) as xs:integer?',
      (data) => data && countBits(data.bytes),
    ),
    builtin(
      'bin:is-bit-set($value as xs:base64Binary?, $index as xs:integer) as xs:boolean?',
      (data, index) => {
        if (!data) return undefined;
        const [byte, mask] = bitAt(data.bytes, index);
        return (data.bytes[byte] & mask) !== 0;
      },
    ),
    builtin(
      'bin:set-bits($value as xs:base64Binary?, $indices as xs:integer*, $set as xs:boolean) as xs:base64Binary?',
      (data, indexes, isSet) => data && base64Of(setBits(data.bytes, indexes, isSet)),
    ),
  ]),
  bitwise('and', (left, right) => left & right),
  bitwise('or', (left, right) => left | right),
  bitwise('xor', (left, right) => left ^ right),
  builtin(
    'bin:not($in as xs:base64Binary?) as xs:base64Binary?',
    (data) => data && base64Of(data.bytes.map((byte) => ~byte)),
  ),
  builtin(
    'bin:shift($in as xs:base64Binary?, $by as xs:integer) as xs:base64Binary?',
    (data, bits) => data && base64Of(shift(data.bytes, Number(bits))),
  ),
];
