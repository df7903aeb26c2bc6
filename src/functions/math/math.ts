import { crc32 } from '../../formats/common/crc32.js';
import { Binary } from '../../xdm/atomic/binary.js';
import { toDouble } from '../../xdm/atomic/numeric.js';
import { xs } from '../../xdm/atomic/types.js';
import { builtin, type Builtin } from '../../xquery/plan/builtin.js';

const LIKE_JAVASCRIPT = [
  'exp',
  'log',
  'log10',
  'sqrt',
  'sin',
  'cos',
  'tan',
  'asin',
  'acos',
  'atan',
  'sinh',
  'cosh',
  'tanh',
] as const;

function unary(name: string, apply: (arg: number) => number): Builtin {
  return builtin(`math:${name}($arg as xs:double?) as xs:double?` as const, (arg) =>
    arg === undefined ? undefined : apply(arg),
  );
}

function power(base: number, exponent: number): number {
  // IEEE 754 defines these as 1, and JavaScript as NaN.
  if (base === 1 || (base === -1 && Math.abs(exponent) === Infinity)) return 1;
  // Engines miss some powers of ten by one bit, and users see that.
  if (base === 10 && Number.isInteger(exponent) && Math.abs(exponent) < 400) {
    return Number(`1e${exponent}`);
  }
  return base ** exponent;
}

function checksum(text: string): Binary {
  const view = new DataView(new ArrayBuffer(4));
  view.setUint32(0, crc32(new TextEncoder().encode(text)));
  return new Binary(xs.hexBinary, new Uint8Array(view.buffer));
}

export const mathFunctions: Builtin[] = [
  builtin('math:pi() as xs:double', () => Math.PI),
  builtin('math:e() as xs:double', () => Math.E),
  ...LIKE_JAVASCRIPT.map((name) => unary(name, Math[name])),
  unary('exp10', (arg) => power(10, arg)),
  builtin('math:pow($x as xs:double?, $y as xs:numeric) as xs:double?', (x, y) =>
    x === undefined ? undefined : power(x, toDouble(y)),
  ),
  builtin('math:atan2($y as xs:double, $x as xs:double) as xs:double', Math.atan2),
  builtin('math:crc32($string as xs:string?) as xs:hexBinary?', (text) =>
    text === undefined ? undefined : checksum(text),
  ),
];
