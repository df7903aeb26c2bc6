import { expect, it } from 'vitest';
import { dropSchema, listSchemas, setSchema } from '../../../../src/extensions/validate.js';
import { validatorFor } from '../../../../src/extensions/validate/stored/snapshot.js';
import { coreLibrary } from '../../../../src/functions/library.js';
import { ORDER_XSD, schematron, storeWith, xsd } from './store.js';

const [GOOD, BAD] = ['<order><qty>1</qty></order>', '<order><qty>0</qty></order>'];
const REFUSAL = { code: 'validate:error' };
const CONTENT = `db:list('db'), db:open('db') ! serialize(.)`;

async function guardedStore() {
  const store = await storeWith({
    'orders/a.xml': GOOD,
    'orders/b.xml': GOOD,
    'drafts/bad.xml': BAD,
  });
  await setSchema(store.db('db'), 'orders', ORDER_XSD);
  return store;
}

it('refuses an invalid put with its problems', async () => {
  const db = (await guardedStore()).db('db');
  const error = await db.put('orders/c.xml', BAD).catch((thrown) => thrown);
  expect(error).toMatchObject({ ...REFUSAL, message: expect.stringContaining('/db/orders/c.xml') });
  expect(error.problems).toMatchObject([
    { uri: '/db/orders/c.xml', line: 1, path: '/order[1]/qty[1]' },
  ]);
  await expect(db.write([{ path: 'orders/c.xml', content: BAD }])).rejects.toMatchObject(REFUSAL);
  await expect(db.store.execute(`OPEN db; ADD TO orders/c.xml ${BAD}`)).rejects.toMatchObject(
    REFUSAL,
  );
  expect(await db.list('orders')).toEqual(['orders/a.xml', 'orders/b.xml']);
});

it.each([
  `replace value of node doc('db/orders/b.xml')//qty with 0`,
  `insert node <qty>1</qty> into doc('db/orders/a.xml')/*, delete node doc('db/orders/b.xml')//qty`,
  `delete node doc('db/orders/b.xml')/*`,
  `insert node ${GOOD} into doc('db/orders/b.xml')`,
  `db:add('db', ${GOOD}, 'other.xml'), db:replace('db', 'orders/a.xml', ${BAD})`,
  `db:rename('db', 'drafts', 'orders/old')`,
  `put(${BAD}, 'db/orders/c.xml')`,
  `let $order := doc('db/drafts/bad.xml') return (put($order/*, 'db/orders/c.xml'), replace value of node $order//qty with -1)`,
])('refuses the whole of %s', async (update) => {
  const store = await guardedStore();
  const before = await store.query(CONTENT);
  await expect(store.query(update)).rejects.toMatchObject(REFUSAL);
  expect(await store.query(CONTENT)).toEqual(before);
});

it.each([
  `delete node doc('db/orders/b.xml')//qty, insert node <qty>2</qty> into doc('db/orders/b.xml')/*`,
  `delete node doc('db/orders/b.xml')//qty, db:delete('db', 'orders/b.xml')`,
  `delete node doc('db/orders/b.xml')//qty, db:rename('db', 'orders/b.xml', 'drafts/b.xml')`,
  `replace value of node doc('db/drafts/bad.xml')//qty with 3, db:rename('db', 'drafts', 'orders/old')`,
  `let $order := doc('db/drafts/bad.xml') return (put($order, 'db/orders/c.xml'), replace value of node $order//qty with 1)`,
  `db:add('db', ${BAD}, 'orders-old.xml'), db:store('db', 'orders/scan.png', 'bytes')`,
])('judges the outcome, and takes %s', async (update) => {
  const store = await guardedStore();
  const before = await store.query(CONTENT);
  await store.query(update);
  expect(await store.query(CONTENT)).not.toEqual(before);
});

it('lets a transaction and the writes beside it go on after a refusal', async () => {
  const store = await guardedStore();
  await store.transaction(async (tx) => {
    await expect(tx.db('db').put('orders/c.xml', BAD)).rejects.toMatchObject(REFUSAL);
    await tx.db('db').put('orders/c.xml', GOOD);
  });
  const puts = [GOOD, BAD, GOOD].map((text, at) => store.db('db').put(`orders/${at}.xml`, text));
  expect((await Promise.allSettled(puts)).map(({ status }) => status)).toEqual([
    'fulfilled',
    'rejected',
    'fulfilled',
  ]);
  expect(await store.db('db').list('orders')).toHaveLength(5);
});

it('takes no schema that is broken, that a document fails, or from a mere writer', async () => {
  const db = (await guardedStore()).db('db');
  await expect(setSchema(db, '', ORDER_XSD)).rejects.toMatchObject({
    problems: [{ uri: '/db/drafts/bad.xml' }],
  });
  await expect(setSchema(db, 'new', xsd('<xs:oops/>'))).rejects.toThrow('broken');
  await expect(
    db.query(`validate:drop-schema('db', 'orders')`, { permission: 'write' }),
  ).rejects.toMatchObject({ code: 'basex:permission' });
  expect(await listSchemas(db)).toEqual([{ path: 'orders', type: 'xsd', text: ORDER_XSD }]);
  await dropSchema(db, 'orders');
  await db.put('orders/c.xml', BAD);
  expect(await listSchemas(db)).toEqual([]);
});

it('keeps a copy of every part, which copies and backups take along', async () => {
  const store = await storeWith({
    'main.xsd': xsd('<xs:include schemaLocation="order.xsd"/>'),
    'order.xsd': ORDER_XSD,
    'main.dtd': '<!ENTITY % more SYSTEM "more.ent">%more;<!ELEMENT order (qty, qty?)>',
    'more.ent': '<!ELEMENT qty (#PCDATA)>',
    'rules.sch':
      schematron(`<pattern><rule context="qty"><assert test=". != document('banned.xml')">Banned.</assert>
      <assert test=". != 1" role="warning"/></rule></pattern>`),
    'banned.xml': '<n>13</n>',
  });
  const shop = store.db('shop');
  for (const schema of ['main.xsd', 'main.dtd', 'rules.sch'])
    await setSchema(shop, '**/o-*.xml', `db/${schema}`);
  await store.execute('DROP DB db; CREATE BACKUP shop; COPY shop copy; DROP DB shop; RESTORE shop');
  for (const db of [shop, store.db('copy')]) {
    await db.put('a/b/o-1.xml', GOOD);
    await db.put('other.xml', BAD);
    for (const content of ['0', '13', '2</qty><qty>2</qty><qty>2']) {
      await expect(db.put('o-2.xml', `<order><qty>${content}</qty></order>`)).rejects.toMatchObject(
        REFUSAL,
      );
    }
  }
});

it('reads a schema as it has always been stored', () => {
  const main = schematron(
    '<phase id="final"><active pattern="p"/></phase><include href="part.sch"/>',
  );
  const part = schematron(
    '<pattern id="p"><rule context="a"><assert test="b">No b.</assert></rule></pattern>',
  );
  const stored = {
    path: 'orders',
    type: 'schematron',
    phase: 'final',
    schema: { uri: '/gone/main.sch', text: main },
    parts: [['/gone/part.sch', { uri: '/gone/part.sch', text: part }]],
  } as const;
  expect(validatorFor(stored, coreLibrary).check({ text: '<a/>' })).toMatchObject([
    { message: 'No b.' },
  ]);
});
