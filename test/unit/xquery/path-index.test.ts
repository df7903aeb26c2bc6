import { describe, expect, it } from 'vitest';
import { evaluate, parseXml } from '../../../src/engine.js';
import { parseXmlDocument } from '../../../src/formats/xml/parse.js';
import { engineExtensions } from '../../../src/engine-extensions.js';
import { PathResults } from '../../../src/indexes/path-results.js';
import { withoutIndexes } from '../../../src/indexes/settings.js';
import { rowStack } from '../../../src/xdm/row-stack.js';
import { DynamicContext } from '../../../src/xquery/context/dynamic-context.js';
import { compileQuery } from '../../../src/xquery/query.js';
import { randomDocument } from '../../support/random-xml.js';
import { Seeded } from '../../support/seeded.js';

const { library } = engineExtensions;

const xml = randomDocument(new Seeded(7), 200, 3);

const QUERIES = [
  'for $e in //* return string-join($e/a/b, "|")',
  'for $e in reverse(//*) return string-join($e/a/text(), "|")',
  'for $e in //* return ($e/b[2]/@k, $e/b[last()]/n, $e/c/*[1])',
  'for $e in //* return count($e/a[@n > 1])',
  'for $e in //* where $e/c/@k return name($e)',
  'for $e in //* return ($e/processing-instruction(go) ! (data() instance of xs:string))',
  // The contexts are nested, and only some of the nodes that have a result.
  '//*/a/n',
  '(//*)[position() mod 3 = 0]/b/@n',
  'for $e in //b return $e/*[self::a]/c/@k',
];

describe('a path that is walked often is indexed, and gives what a walk gives', () => {
  it.each(QUERIES)('%s', (text) => {
    const context = parseXmlDocument(xml);
    const run = (optimize: boolean) => {
      const query = compileQuery(text, { library, optimize });
      const result = query.serialize(new DynamicContext(), { context }, new Map());
      return { result, indexes: query.explain().indexes };
    };
    const { result } = run(false);
    expect(result).not.toBe('');
    const runs = Array.from({ length: 12 }, () => run(true));
    expect(new Set(runs.map((each) => each.result))).toEqual(new Set([result]));
    expect(runs.at(-1)?.indexes).toContain('path index');
  });
});

it('is not built for a single pass', () => {
  const context = parseXmlDocument(`<r>${'<p><v>1</v></p>'.repeat(500)}</r>`);
  const query = compileQuery('sum(for $p in //p return $p/v + 1)', { library });
  expect(query.serialize(new DynamicContext(), { context }, new Map())).toBe('1000');
  expect(query.explain().indexes).not.toContain('path index');
});

it('gives no old value after an update', () => {
  const context = parseXml(xml);
  const read = () => evaluate('//* ! string-join(a/@k)', { context }).serialize();
  const before = [read(), read(), read()][2];
  evaluate('for $k in //a/@k return replace value of node $k with "new"', { context });
  const expected = withoutIndexes(read);
  expect(expected).not.toBe(before);
  expect([read(), read(), read()]).toEqual([expected, expected, expected]);
});

it.each([[[]], [[7]], [[2, 3, 5, 8, 13, 21, 34, 55, 89]], [[1, 2, 3, 4, 90]]])(
  'finds the place of any row among %j from any guess',
  (owners: number[]) => {
    const results = new PathResults(Int32Array.from(owners), (owner) => rowStack.push(owner));
    for (let row = 0; row < 92; row++) {
      const place = owners.filter((owner) => owner < row).length;
      for (let guess = 0; guess < 12; guess++) expect(results.placeOf(row, guess)).toBe(place);
    }
  },
);
