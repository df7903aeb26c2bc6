import { afterAll, beforeAll, expect, test } from 'vitest';
import { open, type Store } from '../../../../src/index.js';

const DOCUMENT = `<r xmlns:p="urn:p"><a n="1" p:k="x y">5</a><a n="2.5">7</a><a n="1">5</a><b z="">hi<c/></b></r>`;

let store: Store;
beforeAll(async () => {
  store = await open({ storage: 'memory' });
  await store.db('d').put('r.xml', DOCUMENT);
});
afterAll(() => store.close());

test.each([
  [`db:text('d', ('hi', '5', '5')) ! name(..)`, 'a a b'],
  [`db:text-range('d', '6', 'hi')`, '7 hi'],
  [`db:attribute('d', '') ! name()`, 'z'],
  [`count(db:attribute('d', '1', 'n')), count(db:attribute('d', '1', 'z'))`, '2 0'],
  [`<e xmlns:q="urn:p">{ db:token('d', 'y', 'q:k') ! name() }</e>`, 'p:k'],
  [`count(db:token('d', 'x y')), count(db:attribute('d', '1', 'no name'))`, '0 0'],
  [`db:attribute-range('d', '2', 'z') ! name()`, 'p:k n'],
  [`index:texts('d') ! (. || '×' || @count)`, '5×2 7×1 hi×1'],
  [`index:texts('d', 'h'), index:texts('d', '7', true())`, 'hi 7 hi'],
  [`index:texts('d', 'hi', false()), index:texts('d', '', false())`, '7 5 hi 7 5'],
  [`index:tokens('d')`, '1 2.5 x y'],
  [`index:element-names('d'), index:attribute-names('d')`, 'r a b c n p:k z'],
  [`index:facets('d')//element[@name = 'a']/text/(@*, entry)`, 'integer 3 5 7 5 7'],
  [`index:facets('d', 'flat')/*/attribute[1]/@*`, 'n double 3 1 2.5'],
])('%s', async (query, expected) => {
  expect(await store.query(`string-join((${query}), ' ')`)).toEqual([expected]);
});

test('results are the same with and without indexes, also just after an update', async () => {
  const long = 'ab'.repeat(200);
  const records = `<v n="01">${long}1</v><v n="1.0" e="">${long}2</v><v n="2"/>`;
  const query = `count(//v[. = '${long}2']), count(//v[. = '']), count(//v[@e = '']),
    count(//v[@n = 1]), count(//v[../@k = 'x']), count(db:attribute('big', '01'))`;
  const big = store.db('big');
  await big.put('r.xml', `<r>${`<g k="x">${records}</g><g k="y">${records}</g>`.repeat(500)}</r>`);
  const expectCounts = async (counts: number[]) => {
    expect([await big.query(query), await big.query(query)]).toEqual([counts, counts]);
  };

  await expectCounts([1000, 1000, 1000, 2000, 1500, 1000]);
  await big.query(`delete node /r/g[1], replace value of node /r/g[2]/@k with 'x',
    replace value of node /r/g[2]/v[1] with '', insert node <v n="+1"/> into /r/g[4]`);
  const updated = [999, 1001, 999, 1999, 1500, 999];
  await expectCounts(updated);
  await store.execute('OPEN big\nDROP INDEX TEXT\nDROP INDEX ATTRIBUTE');
  await expectCounts(updated);
});

test.each([
  ['SET TEXTINCLUDE b', `db:text('narrow', ('5', 'hi')), index:texts('narrow')`, 'hi hi'],
  ['SET ATTRINCLUDE *:k, z', `index:attributes('narrow') ! string-length()`, '0 3'],
  ['SET TOKENINCLUDE Q{urn:p}*', `index:tokens('narrow'), db:token('narrow', '1')`, 'x y'],
  ['SET MAXCATS 1', `index:facets('narrow', 'flat')//element[entry]/@name`, 'b'],
  ['SET MAXLEN 1', `index:facets('narrow', 'flat')//element[entry]/@name`, 'a'],
])('%s narrows what the functions list', async (option, query, expected) => {
  const own = await open({ storage: 'memory' });
  await own.execute(`${option}\nCREATE DB narrow ${DOCUMENT}`);
  expect(await own.query(`string-join((${query}), ' ')`)).toEqual([expected]);
  await own.close();
});
