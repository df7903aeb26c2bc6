import { expect, it } from 'vitest';
import { writeQuery, type Condition } from '../../../src/ui/views/explorer-query.js';
import { closeStoresAfterEach, explore, SHOP } from '../database/views/fixture.js';

closeStoresAfterEach();

const CASES: [Record<string, Condition>, string][] = [
  [{}, 'abcd'],
  [{ '@kind': { kind: 'equals', text: 'atlas' } }, 'cd'],
  [{ title: { kind: 'contains', text: "o'neil & {CO}" } }, 'd'],
  [{ title: { kind: 'contains', text: "')] | //*[('" } }, ''],
  [{ tag: { kind: 'contains', text: 'thi' } }, 'a'],
  [{ price: { kind: 'range', least: 10 } }, 'ac'],
  [{ price: { kind: 'range', least: 9, most: 12 }, title: { kind: 'contains', text: 'sea' } }, 'b'],
];

it.each(CASES)('writes a query for %j', async (conditions, ids) => {
  const { ask, db } = await explore(SHOP.replace('<shop>', '<shop xmlns="urn:shop">'));
  const { record, facets } = await ask('facets', {});
  const inNamespace = Object.entries(conditions).map(
    ([path, condition]) => [path.replace(/^(?!@)/, '*:'), condition] as const,
  );
  const query = writeQuery(record!, facets, new Map(inNamespace));
  expect(await db.query(`string-join(${query}/@id)`)).toEqual([ids]);
});
