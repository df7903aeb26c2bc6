import { expect, test } from 'vitest';
import { XyliteError } from '../../../src/errors/xylite-error.js';
import { parseXmlDocument } from '../../../src/formats/xml/parse.js';
import { rowsNamed } from '../../../src/indexes/name-index.js';
import { pathSummary } from '../../../src/indexes/path-summary.js';
import { ANY_ATTRIBUTE, ANY_PARENT } from '../../../src/indexes/selection.js';
import { keepsIndex, withoutIndexes } from '../../../src/indexes/settings.js';
import type { ValueRange } from '../../../src/indexes/sorted-rows.js';
import { tokenIndex, valueIndex } from '../../../src/indexes/value-index.js';
import { applyEdits } from '../../../src/table/apply-edits.js';
import { ATTRIBUTE, ELEMENT } from '../../../src/table/kinds.js';
import { names, TEXT_NAME } from '../../../src/table/names.js';
import type { NodeTable } from '../../../src/table/node-table.js';
import { appendTrees } from '../../../src/table/tree-edits.js';
import { compareCodepoints } from '../../../src/xdm/atomic/collation.js';
import { tryParseDouble } from '../../../src/xdm/atomic/numeric.js';
import { randomDocument, WORDS } from '../../support/random-xml.js';
import { Seeded, seeds } from '../../support/seeded.js';
import { randomUpdates } from '../xquery/update/random-updates.js';

const A = names.intern(ELEMENT, 'a');
const N = names.intern(ELEMENT, 'n');
const SELECTIONS = [
  [A, ANY_PARENT],
  [N, ANY_PARENT],
  [TEXT_NAME, ANY_PARENT],
  [TEXT_NAME, N],
  [ANY_ATTRIBUTE, ANY_PARENT],
  [names.intern(ATTRIBUTE, 'k'), A],
  [names.intern(ATTRIBUTE, 'n'), ANY_PARENT],
];

function scan(table: NodeTable, name: number, parent: number): number[] {
  const has = (row: number, wanted: number) => names.expanded[table.name[row]] === wanted;
  return Array.from({ length: table.length }, (_, row) => row)
    .filter((row) => (name === ANY_ATTRIBUTE ? table.kind[row] === ATTRIBUTE : has(row, name)))
    .filter((row) => parent === ANY_PARENT || has(table.parent(row), parent));
}

function randomRange<Value>(random: Seeded, values: Value[]): ValueRange<Value> {
  const bound = () => (random.chance(0.8) ? random.pick(values) : undefined);
  return {
    min: bound(),
    max: bound(),
    excludeMin: random.chance(0.5),
    excludeMax: random.chance(0.5),
  };
}

function within<Value>(range: ValueRange<Value>, compare: (bound: Value) => number): boolean {
  const { min, max, excludeMin, excludeMax } = range;
  if (min !== undefined && !(excludeMin ? compare(min) > 0 : compare(min) >= 0)) return false;
  return max === undefined || (excludeMax ? compare(max) < 0 : compare(max) <= 0);
}

function checkLookups(random: Seeded, table: NodeTable, where: string): void {
  const [name, parent] = random.pick(SELECTIONS);
  const rows = scan(table, name, parent);
  const index = valueIndex(table, name, parent);
  const expectRows = (
    found: Int32Array,
    holds: (value: string) => boolean,
    estimate = Infinity,
  ) => {
    expect(found.join(), where).toBe(rows.filter((row) => holds(table.stringValue(row))).join());
    expect(estimate, where).toBeGreaterThanOrEqual(found.length);
  };

  if (name !== ANY_ATTRIBUTE && parent === ANY_PARENT)
    expectRows(rowsNamed(table, name), () => true);
  const word = rows.length > 0 ? table.stringValue(random.pick(rows)) : '';
  expectRows(index.equalTo(word), (value) => value === word, index.estimateEqualTo(word));
  const token = random.pick(['x', 'y', '1']);
  expectRows(tokenIndex(table, name, parent).withToken(token), (value) =>
    value.split(' ').includes(token),
  );

  const strings = randomRange(random, ['', ...WORDS]);
  const inStrings = (value: string) => within(strings, (bound) => compareCodepoints(value, bound));
  expectRows(index.inStringRange(strings), inStrings, index.estimateStringRange(strings));

  const numbers = randomRange(random, [-4, 0, 1, 2.5, 10, NaN, Infinity]);
  const inNumbers = (value: string) => {
    const number = tryParseDouble(value) ?? NaN;
    return (
      !Number.isNaN(number) && within(numbers, (bound) => (number === bound ? 0 : number - bound))
    );
  };
  expectRows(index.inNumberRange(numbers), inNumbers, index.estimateNumberRange(numbers));
  const allNumeric = rows.every((row) => tryParseDouble(table.stringValue(row)) !== undefined);
  expect(index.allNumeric(), where).toBe(allNumeric);
}

test('every lookup finds what a scan finds, however many edits its index has missed', () => {
  for (const seed of seeds(25)) {
    const random = new Seeded(seed);
    const { table } = parseXmlDocument(randomDocument(random, random.pick([5, 150]), 2, true));
    for (let round = 0; round < 40; round++) {
      checkLookups(random, table, `seed ${seed}, round ${round}`);
      checkLookups(random, table, `seed ${seed}, round ${round}`);
      try {
        const { edits } = randomUpdates(random, table, 3).pending.finish();
        applyEdits(table, Array.from(edits.values()));
      } catch (error) {
        if (!(error instanceof XyliteError && error.code === 'XUDY0021')) throw error;
      }
    }
  }
});

test('an index that has missed more edits than the journal holds is built again', () => {
  const { table } = parseXmlDocument('<a>x</a>');
  const index = valueIndex(table, A);
  expect([index.equalTo('x').length, rowsNamed(table, A).length]).toEqual([1, 1]);
  const source = parseXmlDocument('<a>x</a>').table;
  for (let count = 0; count < 999; count++) applyEdits(table, [appendTrees(table, [source])]);
  expect([index.equalTo('x').length, rowsNamed(table, A).length]).toEqual([1000, 1000]);
});

test('a dropped index still answers, but is not kept', () => {
  const { table } = parseXmlDocument('<a>x</a>');
  table.owner = { database: 'd', pathOf: () => 'a.xml', droppedIndexes: new Set(['text']) };
  expect(Array.from(valueIndex(table, A).equalTo('x'))).toEqual([1]);
  expect(valueIndex(table, A).isBuilt('equal')).toBe(false);
  expect(keepsIndex(table, 'attribute')).toBe(true);
  expect(withoutIndexes(() => keepsIndex(table, 'attribute'))).toBe(false);
});

test('the path summary adds up several tables, and follows edits', () => {
  const tables = ['<r><n>3</n></r>', '<r><n>1.5</n><n>3</n></r>'].map(
    (xml) => parseXmlDocument(xml).table,
  );
  const statistics = () => pathSummary(tables).byName(ELEMENT).get('n');
  expect(statistics()).toMatchObject({ count: 3, values: { type: 'double', min: 1.5, max: 3 } });
  expect(statistics()?.values.categories).toEqual(
    new Map([
      ['3', 2],
      ['1.5', 1],
    ]),
  );
  applyEdits(tables[0], [appendTrees(tables[0], [parseXmlDocument('<n>many</n>').table])]);
  expect(statistics()).toMatchObject({ count: 4, values: { type: 'string' } });
});

test('a name is found whether it is rare, frequent, or has several prefixes', () => {
  const frequent = '<often/>'.repeat(10_000);
  const prefixed = '<p:twice xmlns:p="urn:t"/><twice xmlns="urn:t"/>';
  const { table } = parseXmlDocument(`<r><seldom/>${frequent}${prefixed}<seldom/></r>`);
  for (const [local, uri, count] of [
    ['seldom', '', 2],
    ['often', '', 10_000],
    ['twice', 'urn:t', 2],
  ] as const) {
    const name = names.intern(ELEMENT, local, uri);
    expect(rowsNamed(table, name)).toHaveLength(count);
    expect(Array.from(rowsNamed(table, name))).toEqual(scan(table, name, ANY_PARENT));
  }
});
