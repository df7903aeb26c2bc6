/** The EXPath Binary Module: numbers as octets. */
import {
  base64Of,
  builtin,
  encodeHex,
  integerOf,
  XsFloat,
  XyliteError,
  type Binary,
  type Builtin,
  type Integer,
} from '../../../interface/index.js';
import { sizeOf, windowOf } from './bounds.js';

const BIG_ENDIAN = ['most-significant-first', 'big-endian', 'BE'];
const LITTLE_ENDIAN = ['least-significant-first', 'little-endian', 'LE'];

/** A copy of big-endian bytes in the given order, or the other way round. */
function inOrder(bytes: Uint8Array, order = 'BE'): Uint8Array {
  if (BIG_ENDIAN.includes(order)) return new Uint8Array(bytes);
  if (LITTLE_ENDIAN.includes(order)) return new Uint8Array(bytes).reverse();
  throw new XyliteError(
    'bin:unknown-significance-order',
    `'${order}' is no octet order. Use one of: ${[...BIG_ENDIAN, ...LITTLE_ENDIAN].join(', ')}.`,
  );
}

function packFloating(value: number, size: 4 | 8, order: string | undefined): Binary {
  const view = new DataView(new ArrayBuffer(size));
  // A NaN may have any of many bit patterns; the module prescribes this one.
  if (Number.isNaN(value)) view.setUint16(0, size === 4 ? 0x7fc0 : 0x7ff8);
  else if (size === 4) view.setFloat32(0, value);
  else view.setFloat64(0, value);
  return base64Of(inOrder(new Uint8Array(view.buffer), order));
}

function packInteger(value: Integer, size: Integer, order: string | undefined): Binary {
  const bytes = new Uint8Array(sizeOf(size)).fill(value < 0 ? 0xff : 0);
  let rest = BigInt(value);
  for (let index = bytes.length - 1; index >= 0 && rest !== 0n && rest !== -1n; index--) {
    bytes[index] = Number(rest & 0xffn);
    rest >>= 8n;
  }
  return base64Of(inOrder(bytes, order));
}

function field(
  data: Binary,
  offset: Integer,
  size: Integer,
  order: string | undefined,
): Uint8Array {
  return inOrder(windowOf(data.bytes, offset, size), order);
}

function unsigned(bytes: Uint8Array): bigint {
  return BigInt(`0x0${encodeHex(bytes)}`);
}

export const packingFunctions: Builtin[] = [
  builtin(
    'bin:pack-double($in as xs:double, $octet-order? as xs:string) as xs:base64Binary',
    (value, order) => packFloating(value, 8, order),
  ),
  builtin(
    'bin:pack-float($in as xs:double, $octet-order? as xs:string) as xs:base64Binary',
    (value, order) => packFloating(value, 4, order),
  ),
  builtin(
    'bin:pack-integer($in as xs:integer, $size as xs:integer, $octet-order? as xs:string) as xs:base64Binary',
    packInteger,
  ),
  builtin(
    'bin:unpack-double($in as xs:base64Binary, $offset as xs:integer, $octet-order? as xs:string) as xs:double',
    (data, offset, order) => new DataView(field(data, offset, 8, order).buffer).getFloat64(0),
  ),
  builtin(
    'bin:unpack-float($in as xs:base64Binary, $offset as xs:integer, $octet-order? as xs:string) as xs:float',
    (data, offset, order) =>
      new XsFloat(new DataView(field(data, offset, 4, order).buffer).getFloat32(0)),
  ),
  builtin(
    'bin:unpack-integer($in as xs:base64Binary, $offset as xs:integer, $size as xs:integer, $octet-order? as xs:string) as xs:integer',
    (data, offset, size, order) => {
      const bytes = field(data, offset, size, order);
      return integerOf(BigInt.asIntN(bytes.length * 8, unsigned(bytes)));
    },
  ),
  builtin(
    'bin:unpack-unsigned-integer($in as xs:base64Binary, $offset as xs:integer, $size as xs:integer, $octet-order? as xs:string) as xs:integer',
    (data, offset, size, order) => integerOf(unsigned(field(data, offset, size, order))),
  ),
];
