/** The EXPath Binary Module: operations on bits. */
import { base64Of, builtin, XyliteError, type Builtin } from '../../../interface/index.js';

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

export const bitwiseFunctions: Builtin[] = [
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
