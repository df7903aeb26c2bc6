import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { XArray } from '../../../src/xdm/array.js';
import { xs } from '../../../src/xdm/atomic/types.js';
import { XMap } from '../../../src/xdm/map.js';
import { Branch, type Rope } from '../../../src/xdm/rope.js';
import { concatenate } from '../../../src/xdm/sequence-concat.js';
import { atomicItem, one, zeroOrMore } from '../../../src/xdm/sequence-type.js';
import {
  IntegerRange,
  itemAt,
  lengthOf,
  reverse,
  RopeList,
  sequenceOf,
  sliceOf,
  toArray,
  type Sequence,
} from '../../../src/xdm/sequence.js';
import { matchesType } from '../../../src/xdm/type-match.js';
import { checkQueries } from '../../support/check-queries.js';

const SEEDED = { seed: 15, numRuns: 20 };
const LONGEST = 1500;

type Value = number | string;
const INTEGER = atomicItem(xs.integer);
const ATOMIC = atomicItem(xs.anyAtomicType);
const areIntegers = (model: Value[]) => model.every((value) => typeof value === 'number');

/** Mostly the newest version, and sometimes an older one. */
const age = fc.oneof(
  { weight: 6, arbitrary: fc.constant(0) },
  { weight: 1, arbitrary: fc.nat(30) },
);
const edits = fc.array(
  fc.record({
    kind: fc.constantFrom(
      'append',
      'append',
      'prepend',
      'insert',
      'put',
      'remove',
      'slice',
      'join',
      'fresh',
      'turn',
    ),
    age,
    other: fc.nat(40),
    at: fc.nat(9999),
    isText: fc.nat(25).map((roll) => roll === 0),
  }),
  { minLength: 150, maxLength: 200 },
);

interface Operations<List> {
  of(values: Value[]): List;
  slice(list: List, from: number, to: number): List;
  join(left: List, right: List): List;
  append(list: List, value: Value): List;
  put?(list: List, index: number, value: Value): List;
  reverse(list: List): List;
  /** Compares the list with its model, and gives its rope if it has one. */
  check(list: List, model: Value[]): Rope<unknown> | undefined;
}

const PLAIN: Omit<Operations<Value[]>, 'check'> = {
  of: (values) => values,
  slice: (list, from, to) => list.slice(from, to),
  join: (left, right) => [...left, ...right],
  append: (list, value) => [...list, value],
  reverse: (list) => list.toReversed(),
};

function edited<List>(
  ops: Omit<Operations<List>, 'check'>,
  list: List,
  other: List,
  length: number,
  step,
  value: Value,
): List {
  const at = step.at % (length + 1);
  const head = ops.slice(list, 0, at);
  const rest = ops.slice(list, Math.min(at + 1, length), length);
  switch (length > LONGEST ? 'slice' : step.kind) {
    case 'append':
      return ops.append(list, value);
    case 'prepend':
      return ops.join(ops.of([value]), list);
    case 'insert':
      return ops.join(ops.append(head, value), ops.slice(list, at, length));
    case 'put':
      return ops.put && at < length
        ? ops.put(list, at, value)
        : ops.join(ops.append(head, value), rest);
    case 'remove':
      return ops.join(head, rest);
    case 'slice':
      return ops.slice(list, at >> 1, length - (at >> 3));
    case 'join':
      return ops.join(list, other);
    case 'fresh':
      return ops.join(ops.of(Array.from({ length: step.at % 150 }, (_, index) => index)), list);
    default:
      return ops.reverse(list);
  }
}

function isBalanced(rope: Rope<unknown> | undefined): boolean {
  if (!(rope instanceof Branch)) return true;
  const { left, right } = rope;
  return (
    Math.abs(left.height - right.height) <= 1 &&
    left.length > 0 &&
    right.length > 0 &&
    isBalanced(left) &&
    isBalanced(right)
  );
}

function agreesWithPlainArrays<List>(ops: Operations<List>): void {
  const property = fc.property(edits, (steps) => {
    const versions = [{ list: ops.of([]), model: [] as Value[] }];
    const pick = (back: number) => versions[Math.max(versions.length - 1 - back, 0)];
    steps.forEach((step, number) => {
      const [{ list, model }, other] = [pick(step.age), pick(step.other)];
      const value = step.isText ? `text ${number}` : -number - 1;
      const next = {
        list: edited(ops, list, other.list, model.length, step, value),
        model: edited(PLAIN, model, other.model, model.length, step, value),
      };
      // Checking some now leaves what they have passed for later versions to rely on.
      if (number % 3 > 0) ops.check(next.list, next.model);
      versions.push(next);
    });
    return versions.every(({ list, model }) => isBalanced(ops.check(list, model)));
  });
  fc.assert(property, SEEDED);
}

function expectSame(model: Value[], listed: readonly unknown[], at: (index: number) => unknown) {
  const isSame = model.every((value, index) => listed[index] === value && at(index) === value);
  if (!isSame || listed.length !== model.length)
    expect([listed, model.map((_, index) => at(index))]).toEqual([model, model]);
}

describe('every version agrees with a plain array, and with its types', () => {
  it('of a sequence', () => {
    agreesWithPlainArrays<Sequence>({
      of: (values) =>
        values.length > 1 && values.length % 2
          ? new IntegerRange(0, values.length)
          : sequenceOf(values),
      slice: sliceOf,
      join: concatenate,
      append: concatenate,
      reverse,
      check(list, model) {
        expectSame(model, toArray(list), (index) => itemAt(list, index));
        const verdicts = [ATOMIC, INTEGER].map((item) => matchesType(list, zeroOrMore(item)));
        expect([lengthOf(list), ...verdicts]).toEqual([model.length, true, areIntegers(model)]);
        return list instanceof RopeList ? list.rope : undefined;
      },
    });
  });

  it('of an array', () => {
    agreesWithPlainArrays<XArray>({
      of: (values) => new XArray(values),
      slice: (list, from, to) => list.slice(from, to),
      join: (left, right) => left.concat(right),
      append: (list, value) => list.append(value),
      put: (list, index, value) => list.with(index, value),
      reverse: (list) => new XArray(list.copyOfMembers().reverse()),
      check(list, model) {
        expectSame(model, list.members(), (index) => list.at(index));
        const verdicts = [ATOMIC, INTEGER].map((item) =>
          matchesType(list, one({ kind: 'array', member: one(item) })),
        );
        expect([list.length, ...verdicts]).toEqual([model.length, true, areIntegers(model)]);
        return list.rope;
      },
    });
  });
});

it('a map keeps a type only while its entries have it', () => {
  const type = one({ kind: 'map', key: xs.integer, value: one(INTEGER) });
  let map = XMap.EMPTY;
  for (let key = 0; key < 40; key++) map = map.put(key, key);
  const versions = [map, map.put(3, 'text'), map.put('text', 3), map.put(50, 1).remove(2)];
  expect(matchesType(map, type)).toBe(true);
  versions.push(map.put(3, 'text'), map.put('text', 3), map.put(3, 'text').remove(3));
  expect(versions.map((each) => matchesType(each, type))).toEqual([
    true,
    false,
    false,
    true,
    false,
    false,
    true,
  ]);
});

describe('long values in queries', () => {
  const turned = 'fold-left(1 to 600, (), function($all, $n) { reverse(($all, $n)) })';
  const nested = 'fold-left(1 to 50000, (), function($all, $n) { -$n, $all, $n })';
  checkQueries(undefined, [
    { query: `sum(${turned})`, result: '180300' },
    { query: `deep-equal(${nested}, (-50000 to -1, 1 to 50000))`, result: 'true' },
    {
      query: `let $all := fold-left(1 to 99, [], array:append#2)
        let $items := $all?*
        return (count(array:append($all, (1, 2))?*), count(($items, 0)), count(array:put($all, 5, ())?*))`,
      result: '101\n100\n98',
    },
    { query: 'array:remove([1, 2, 3, 4, 5], (4, 1, 4, 2))?*', result: '3\n5' },
    { query: 'string(xs:integer(reverse(tail((0, [], [7])))))', result: '7' },
    { query: 'count((1 to 20000000, 1 to 20000000)[. > 0])', error: 'XPDY0130' },
    {
      query:
        'function($all as xs:double+) { $all[last()] instance of xs:double, count($all) }(((1 to 99) ! 1e0, [2, 3], <a>4</a>))',
      result: 'true\n102',
    },
    { query: 'function($all as xs:double+) { $all }((1 to 99) ! [])', error: 'XPTY0004' },
    {
      query:
        'fold-left((1 to 99, "x"), (), function($all as xs:integer*, $n) as xs:integer* { $all, $n })',
      error: 'XPTY0004',
      message: 'the xs:string "x"',
    },
  ]);
});
