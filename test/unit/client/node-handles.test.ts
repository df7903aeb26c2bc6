import { describe, expect, it } from 'vitest';
import { xq, XmlNode, type Store } from '../../../src/index.js';
import { largeDocument, useStores } from '../database/stores.js';

const openStore = useStores();
const CREATE = 'CREATE DB db <r><mine>fox</mine></r>';
const OTHER = '<r><other>owl</other></r>';
const EVERYTHING = 'db:list() ! db:open(.)';

async function nodeOf(store: Pick<Store, 'query'>, name = 'mine'): Promise<XmlNode> {
  const [node] = await store.query<XmlNode>(`db:open('db')//${name}`);
  return node;
}

async function insert(store: Pick<Store, 'query'>, name: string): Promise<XmlNode> {
  await store.query(`insert node <${name}/> into db:open('db')/r`);
  return nodeOf(store, name);
}

async function expectRefused(store: Store, query: Parameters<Store['query']>[0], why: RegExp) {
  const before = await store.serialize(EVERYTHING);
  const error = { code: 'db:node', message: expect.stringMatching(why) };
  await expect(store.query(query)).rejects.toMatchObject(error);
  expect(await store.serialize(EVERYTHING)).toBe(before);
}

describe('a node whose database was replaced', () => {
  it.each([
    `XQUERY db:create('db', ${OTHER}, 'db.xml')`,
    `DROP DB db; CREATE DB db ${OTHER}`,
    `CREATE DB other ${OTHER}; XQUERY db:copy('other', 'db')`,
    `CREATE DB other ${OTHER}; XQUERY db:alter('other', 'db')`,
    `CREATE DB other ${OTHER}; CREATE BACKUP other; XQUERY db:alter-backup('other', 'db')\nRESTORE db`,
  ])('is refused after %s', async (script) => {
    const store = await openStore(CREATE);
    const node = await nodeOf(store);
    await store.execute(script);
    await expectRefused(store, xq`delete node ${node}`, /another database named 'db'/);
  });

  it('is refused after an import', async () => {
    const store = await openStore(`CREATE DB db ${OTHER}; CREATE BACKUP db; ${CREATE}`);
    const node = await nodeOf(store);
    await store.importBackup(await store.exportBackup('db'));
    await expectRefused(store, xq`delete node ${node}`, /another database/);
  });

  it('is refused inside a map or an array, and as a search hit', async () => {
    const store = await openStore(CREATE);
    const [nested] = await store.query(`map { 'nodes': [//mine] }`);
    const [hit] = await store.db('db').search('fox');
    expect(await store.query(xq`(${nested}?nodes?1, ${hit.node}) ! name(root()/*)`)).toEqual([
      'r',
      'r',
    ]);
    await store.execute(`CREATE DB db ${OTHER}`);
    await expectRefused(store, xq`delete node ${nested}?nodes?1`, /another database/);
    await expectRefused(store, xq`delete node ${hit.node}`, /another database/);
  });

  it('is itself in a restored backup only if the backup has it', async () => {
    const store = await openStore(`${CREATE}; CREATE BACKUP db`);
    const [older, newer] = [await nodeOf(store), await insert(store, 'newer')];
    await store.restoreBackup('db');
    await insert(store, 'other');
    await expectRefused(store, xq`delete node ${newer}`, /restored/);
    await store.query(xq`delete node ${older}`);
    expect(await store.serialize(EVERYTHING)).toBe('<r><other/></r>');
    await expectRefused(store, xq`delete node ${older}`, /deleted/);
  });

  it('is replaced in the result of a live query', async () => {
    const store = await openStore(CREATE);
    const results: unknown[][] = [];
    store.live(`db:open('db')//mine`, (nodes) => results.push(nodes));
    await expect.poll(() => results.length).toBe(1);
    await store.execute(CREATE);
    await expect.poll(() => results.length).toBe(2);
    expect(await store.query(xq`name(${results[1]}/..)`)).toEqual(['r']);
  });
});

it.each([OTHER, largeDocument()])(
  'is refused once a put has replaced its document, case %#',
  async (xml) => {
    const store = await openStore(CREATE);
    const node = await nodeOf(store);
    await store.db('db').put(node.path!, xml);
    await expectRefused(store, xq`delete node ${node}`, /deleted or replaced/);
  },
);

describe('a node made in a transaction', () => {
  it('is refused after a rollback', async () => {
    const store = await openStore(CREATE);
    const node = await store
      .transaction(async (tx) => Promise.reject(await insert(tx, 'undone')))
      .catch((thrown: XmlNode) => thrown);
    expect((await insert(store, 'other')).id).toBe(node.id);
    await expectRefused(store, xq`delete node ${node}`, /transaction/);
  });

  it('is itself only from the run that committed', async () => {
    const store = await openStore(CREATE);
    const nodes: XmlNode[] = [];
    await store.transaction(async (tx) => {
      nodes.push(await insert(tx, 'made'));
      await tx.query(xq`insert node 'text' into ${nodes.at(-1)}`);
      if (nodes.length === 1) await insert(store, 'other');
    });
    await expectRefused(store, xq`delete node ${nodes[0]}`, /transaction/);
    await store.query(xq`rename node ${nodes[1]} as 'kept'`);
    expect(await store.serialize('/r/*[position() > 1]')).toBe('<other/>\n<kept>text</kept>');
  });
});

describe('a node from another store', () => {
  it('is refused where a database has the name of its own', async () => {
    const node = await nodeOf(await openStore(CREATE));
    const store = await openStore(`CREATE DB db ${OTHER}`);
    await expectRefused(store, xq`delete node ${node}`, /another store/);
  });

  it('is otherwise a copy, which can be read but not updated', async () => {
    const node = await nodeOf(await openStore(CREATE));
    const store = await openStore('CREATE DB target <r/>');
    for (const update of [
      xq`delete node ${node}`,
      xq`delete node ${node}/text()`,
      xq`rename node ${node} as 'x'`,
      xq`replace node ${node} with <x/>`,
      xq`replace value of node ${node} with 'x'`,
      xq`insert node <x/> into ${node}`,
      xq`insert node <x/> after ${node}`,
    ]) {
      await expectRefused(store, update, /no database 'db'/);
    }
    await store.query(xq`insert node (${node}, ${node} update { delete node text() }) into /r`);
    expect(await store.serialize('/r')).toBe('<r><mine>fox</mine><mine/></r>');
  });
});

it('comes back from a JavaScript function as a copy that cannot be updated', async () => {
  const store = await openStore(CREATE);
  const source = 'export const same = (node) => node, keys = (node) => Object.keys(node).slice(1);';
  await store.registerModule('urn:app', `data:text/javascript,${encodeURIComponent(source)}`);
  await expectRefused(store, 'delete node Q{urn:app}same(//mine)', /JavaScript function/);
  expect(await store.serialize('Q{urn:app}same(//mine)')).toBe('<mine>fox</mine>');
  expect((await store.query('Q{urn:app}keys(//mine)')).join()).toBe('kind,name,xml,db,path,id');
});

it('stays itself through renames and OPTIMIZE, behind a proxy, and shows no more fields', async () => {
  const store = await openStore(CREATE);
  const node = await nodeOf(store);
  const fields = {
    kind: 'element',
    name: 'mine',
    xml: '<mine>fox</mine>',
    db: 'db',
    path: 'db.xml',
    id: 2,
  };
  expect(node).toEqual(fields);
  expect(JSON.stringify(node)).toBe(JSON.stringify(fields));
  await store.execute(`XQUERY insert node <first/> as first into /r
    RENAME db.xml moved.xml; OPTIMIZE ALL; ALTER DB db away; ALTER DB away db`);
  await store.query(xq`delete node ${new Proxy(node, {})}`);
  expect(await store.serialize(EVERYTHING)).toBe('<r><first/></r>');
});

it('is itself when rebuilt from its fields, as long as they all match', async () => {
  const store = await openStore(CREATE);
  const rebuilt = Object.assign(Object.create(XmlNode.prototype), await nodeOf(store));
  expect(await store.query(xq`name(${rebuilt}/..)`)).toEqual(['r']);
  await store.execute(`CREATE DB db ${OTHER}`);
  await expectRefused(store, xq`delete node ${rebuilt}`, /clone/);
});

it('keeps each of many nodes itself, whatever stands beside it in the result', async () => {
  const store = await openStore('CREATE DB db <r><a n="1">x</a><a n="2">y</a></r>');
  await store.db('db').put('other.xml', '<r><a n="3"/></r>');
  await store.query(`insert node <a n="4"/> into db:open('db', 'other.xml')/r`);
  const query = `let $a := db:open('db')//a
    return ($a, 1, $a[last()], [$a[1]], $a[last()], $a/@n, $a/text(), <a/>, <a>z</a>,
      ('u', 'v') ! attribute { QName(., 'p:n') } { 1 })`;
  const fieldsOf = (item: unknown) =>
    item instanceof XmlNode ? { ...item, origin: item.origin } : item;
  const together = await store.query(query);
  const iterated = [];
  for await (const item of store.iterate(query)) iterated.push(item);
  const singly = [];
  for (let position = 1; position <= 18; position++) {
    singly.push(...(await store.query(`(${query})[${position}]`)));
  }
  expect(together).toHaveLength(18);
  expect(together.map(fieldsOf)).toEqual(singly.map(fieldsOf));
  expect(iterated.map(fieldsOf)).toEqual(singly.map(fieldsOf));
  expect(await store.query(xq`${together.slice(0, 4)} ! string(@n)`)).toEqual(['1', '2', '3', '4']);
});
