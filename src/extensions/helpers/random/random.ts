import {
  builtin,
  checkLength,
  contextual,
  encodeHex,
  SeededRandom,
  tick,
  toArray,
  XsDouble,
  XyliteError,
  type Atomic,
  type Builtin,
  type Call,
  type Integer,
} from '../../../interface/index.js';

const LARGEST_BOUND = 2 ** 31 - 1;
const NONDETERMINISTIC = { nondeterministic: true };

function boundOf(max: Integer): number {
  if (max >= 1 && max <= LARGEST_BOUND) return Number(max);
  throw new XyliteError('random:bounds', `The maximum ${max} is not from 1 to ${LARGEST_BOUND}.`);
}

function repeat(count: Integer, next: () => Atomic): Atomic[] {
  if (count < 0) throw new XyliteError('random:negative', `The count ${count} is negative.`);
  checkLength(Number(count));
  const values = [];
  while (values.length < count) {
    tick();
    values.push(next());
  }
  return values;
}

function seededIntegers(seed: Integer, count: Integer, max: Integer | undefined): Atomic[] {
  const random = new SeededRandom(BigInt(seed));
  if (max === undefined) return repeat(count, () => random.bits(32) | 0);
  const bound = boundOf(max);
  return repeat(count, () => random.integer(bound));
}

function draw({ dynamic }: Call): number {
  return dynamic.journal.random.double();
}

function integer(call: Call, max: Integer | undefined): number {
  return max === undefined ? (draw(call) * 2 ** 32) | 0 : Math.floor(draw(call) * boundOf(max));
}

/** By the Box–Muller transform. */
function gaussian(call: Call): XsDouble {
  const radius = Math.sqrt(-2 * Math.log(1 - draw(call)));
  return new XsDouble(radius * Math.cos(2 * Math.PI * draw(call)));
}

/** A version 4 UUID. `crypto.randomUUID` is missing on pages without HTTPS. */
function uuid({ dynamic }: Call): string {
  const bytes = dynamic.journal.random.bytes(16);
  bytes[6] = (bytes[6] & 0x0f) | 0x40;
  bytes[8] = (bytes[8] & 0x3f) | 0x80;
  return encodeHex(bytes)
    .toLowerCase()
    .replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
}

export const randomFunctions: Builtin[] = [
  contextual('random:double() as xs:double', draw, NONDETERMINISTIC),
  contextual('random:integer($max? as xs:integer) as xs:integer', integer, NONDETERMINISTIC),
  contextual(
    'random:gaussian($count as xs:integer) as xs:double*',
    (call, count) => repeat(count < 0 ? 0 : count, () => gaussian(call)),
    NONDETERMINISTIC,
  ),
  contextual('random:uuid() as xs:string', uuid, NONDETERMINISTIC),
  builtin(
    'random:seeded-double($seed as xs:integer, $count as xs:integer) as xs:double*',
    (seed, count) => {
      const random = new SeededRandom(BigInt(seed));
      return repeat(count, () => new XsDouble(random.double()));
    },
  ),
  builtin(
    'random:seeded-integer($seed as xs:integer, $count as xs:integer, $max? as xs:integer) as xs:integer*',
    seededIntegers,
  ),
  builtin(
    'random:seeded-permutation($seed as xs:integer, $items as item()*) as item()*',
    (seed, items) => new SeededRandom(BigInt(seed)).shuffled(toArray(items)),
  ),
];
