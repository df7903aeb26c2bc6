/** The same story on each real server. */
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { testProgram } from '../../scripts/lib/test-programs.js';
import { basex, couchdb, s3, webdav, type Remote } from '../../src/sync.js';
import { startBaseX } from '../support/sync/basex-bridge.js';
import { contentsOf, documents, NOTHING, useDevices } from '../support/sync/devices.js';
import { AUTHORIZATION, expectOk, KEYS, LOGIN, type Server } from '../support/sync/servers.js';
import {
  startCouchDb,
  startLighttpd,
  startSeaweedFs,
  startXylite,
} from '../support/sync/servers.js';

const device = useDevices();

function useServer<Kind extends Server>(start: () => Promise<Kind>): () => Kind {
  let server: Kind;
  beforeAll(async () => void (server = await start()));
  afterAll(() => server?.stop());
  return () => server;
}

function checkRemote(server: () => Server, connect: (address: string) => Remote): void {
  async function devices(name: string, count: number) {
    const address = await server().create(name);
    return Promise.all(Array.from({ length: count }, () => device(connect(address))));
  }

  test('every kind of resource and name arrives as it is', async () => {
    const [a, b] = await devices('kinds', 2);
    const bytes = Uint8Array.from({ length: 1_200_000 }, (_, index) => index * 7);
    await a.db.putAll([
      { path: `_a b/ü+&=%20#?'"<1>.xml`, input: '<a b="&#10;">é &amp; \'"\n\t😀&#13;</a>' },
      { path: 'deep/er/large.bin', input: bytes },
      { path: 'empty.bin', input: '' },
      { path: 'raw.xml', input: '<not xml', options: { format: 'binary' } },
      { path: 'document.bin', input: '<a/>', options: { format: 'xml' } },
      { path: 'table.csv', input: 'a;b\n1;2\n', options: { header: false } },
      { path: 'data.json', input: '{"a": [1]}' },
    ]);
    await a.db.query('db:put-value("notes", map { 1: (xs:date("2020-01-01"), <a/>) }, "value")');
    const paths = (await a.db.list()).sort();
    expect(await a.now()).toEqual({ ...NOTHING, pushed: paths });
    expect(await b.now()).toEqual({ ...NOTHING, pulled: paths });
    expect(await contentsOf(b.db)).toEqual(await contentsOf(a.db));
    expect(Buffer.from((await b.db.read(['deep/er/large.bin']))[0]!.bytes).equals(bytes)).toBe(
      true,
    );
    const types = 'sort(db:list("notes")) ! db:type("notes", .)';
    expect(await b.db.query(types)).toEqual(await a.db.query(types));
    expect([await a.now(), await b.now()]).toEqual([NOTHING, NOTHING]);
  });

  test('edits merge, conflict, outlive deletions and are renamed', async () => {
    const [a, b] = await devices('edits', 2);
    for (const name of ['merge', 'clash', 'kept', 'gone', 'old'])
      await a.db.put(`${name}.xml`, '<p>a b</p>');
    await a.now();
    await b.now();
    await Promise.all([
      a.db.put('merge.xml', '<p>x b</p>'),
      b.db.put('merge.xml', '<p>a y</p>'),
      a.db.put('clash.xml', '<p>1</p>'),
      b.db.put('clash.xml', '<p>2</p>'),
      a.db.delete('kept.xml'),
      b.db.put('kept.xml', '<p>edited</p>'),
      a.db.delete('gone.xml'),
      a.db.rename('old.xml', 'in/new.xml'),
    ]);
    await a.now();
    const { pushed, ...result } = await b.now();
    const pulled = ['gone.xml', 'in/new.xml', 'old.xml'];
    expect(result).toEqual({ pulled, merged: ['merge.xml'], conflicts: ['clash.xml'] });
    await a.now();
    expect(await contentsOf(a.db)).toEqual({
      'merge.xml': '<p>x y</p>',
      'clash.xml': '<p>1</p>',
      [pushed[0]]: '<p>2</p>',
      'kept.xml': '<p>edited</p>',
      'in/new.xml': '<p>a b</p>',
    });
  });

  test('a resource can change its type', async () => {
    const [a, b] = await devices('types', 2);
    for (const [content, format] of [
      ['<a/>', 'xml'],
      ['raw', 'binary'],
      ['<b/>', 'xml'],
    ] as const) {
      await a.db.put('a.xml', content, { format });
      await a.now();
      await b.now();
      expect(await contentsOf(b.db)).toEqual({ 'a.xml': content });
      expect(await b.db.query('db:type("notes", "a.xml")')).toEqual([format]);
    }
  });

  test('devices that race lose nothing', async () => {
    const all = await devices('race', 4);
    await all[0].db.put('list.xml', '<list/>');
    for (const { now } of all) await now();
    await Promise.all(
      all.map(async ({ db, now }, number) => {
        for (const turn of [1, 2, 3]) {
          await db.query(`insert node <i>${number}.${turn}</i> into /list`);
          await now();
        }
      }),
    );
    for (const { now } of [...all, ...all]) await now();
    for (const { db } of all)
      expect(await db.query('count(//i), count(distinct-values(//i))')).toEqual([12, 12]);
  });
}

describe.skipIf(!testProgram('lighttpd'))('WebDAV on lighttpd', () => {
  const server = useServer(startLighttpd);
  checkRemote(server, webdav);

  test('resources are ordinary files, in a folder that is made for them', async () => {
    const { db, now } = await device(webdav(`${server().origin}/new/folder`));
    await db.put('in/a.xml', '<a/>');
    await now();
    const file = join(server().folder, 'new/folder/in/a.xml');
    expect(readFileSync(file, 'utf8')).toBe('<a/>');
    writeFileSync(file, '<changed/>');
    await now();
    expect(await db.get('in/a.xml')).toBe('<changed/>');
  });
});

describe('xylite serve', () => {
  const server = useServer(startXylite);
  const overWebDav = (address: string) => webdav(address, LOGIN);
  const overRest = (address: string) => basex(address.replace('/webdav/', '/rest/rest-'), LOGIN);

  describe('over WebDAV', () => checkRemote(server, overWebDav));
  describe("over BaseX's REST", () => checkRemote(server, overRest));

  test("the server's own queries see the documents, and their updates come back", async () => {
    const a = await device(overRest(await server().create('shared')));
    const b = await device(overWebDav(await server().create('rest-shared')));
    await a.db.put('n.xml', '<n>1</n>');
    await a.now();
    await b.now();
    await server().query('replace value of node db:get("rest-shared")/n with 2');
    for (const { db, now } of [a, b]) {
      await now();
      expect(await contentsOf(db)).toEqual({ 'n.xml': '<n>2</n>' });
    }
  });
});

describe.skipIf(!testProgram('basexclient'))("the queries for REST on BaseX's own server", () => {
  const server = useServer(startBaseX);
  checkRemote(server, (address) => basex(address, { fetch: server().fetch }));
});

describe.skipIf(!testProgram('SeaweedFS'))('S3 on SeaweedFS', () => {
  const server = useServer(startSeaweedFs);
  checkRemote(server, (address) => s3(address, KEYS));

  test('a listing of several pages is read whole', async () => {
    const address = await server().create('pages');
    const [a, b] = [await device(s3(address, KEYS)), await device(s3(address, KEYS))];
    await a.db.putAll(documents(1010));
    await a.now();
    expect((await b.now()).pulled).toHaveLength(1010);
  });

  test('a wrong key is named', async () => {
    const { now } = await device(
      s3(await server().create('x'), { ...KEYS, secretAccessKey: 'wrong' }),
    );
    await expect(now()).rejects.toThrow(/403: SignatureDoesNotMatch/);
  });
});

describe.skipIf(!testProgram('CouchDB'))('CouchDB', () => {
  const server = useServer(startCouchDb);
  const headers = { Authorization: AUTHORIZATION, 'Content-Type': 'application/json' };
  checkRemote(server, (address) => couchdb(address, LOGIN));

  test('live mode follows the feed', async () => {
    const address = `${server().origin}/live`;
    const options = { live: true, interval: 3_600_000 };
    const [a, b] = await Promise.all([1, 2].map(() => device(couchdb(address, LOGIN), options)));
    await expect
      .poll(() => [a, b].map(({ link }) => link.status.state))
      .toEqual(['synced', 'synced']);
    await a.db.put('a.xml', '<a/>');
    await expect.poll(() => b.db.get('a.xml')).toBe('<a/>');
    await Promise.all([a.link.stop(), b.link.stop()]);
  });

  test('a revision that replication hides becomes a copy', async () => {
    const address = await server().create('replicated');
    const { db, now } = await device(couchdb(address, LOGIN));
    await db.put('a.xml', '<own/>');
    await now();
    const hidden = {
      _id: 'a.xml',
      _rev: `1-${'0'.repeat(32)}`,
      xylite: { format: 'xml' },
      text: '<other/>',
    };
    const body = JSON.stringify({
      new_edits: false,
      docs: [hidden, { _id: 'foreign', _rev: '1-a' }],
    });
    await expectOk(fetch(`${address}/_bulk_docs`, { method: 'POST', headers, body }));
    await now();
    expect(await contentsOf(db)).toEqual({
      'a.xml': '<own/>',
      'a.conflict-00000000.xml': '<other/>',
    });
  });

  test('many documents are read at once, whatever their revisions', async () => {
    const address = await server().create('many');
    const revision = (_rev: string, text: string) => ({
      _id: '0.xml',
      _rev,
      text,
      xylite: { format: 'xml' },
    });
    const docs = [
      revision('9-f', '<lost/>'),
      revision('10-a', '<won/>'),
      { ...revision('11-a', ''), _deleted: true },
    ];
    const body = JSON.stringify({ new_edits: false, docs });
    await expectOk(fetch(`${address}/_bulk_docs`, { method: 'POST', headers, body }));
    const remote = couchdb(address, LOGIN);
    for (const count of [2, 50]) {
      const files = await remote.read(
        documents(count).map(({ path }) => path),
        new AbortController().signal,
      );
      expect(files.map((file) => file?.version)).toEqual(['10-a', ...Array(count - 1)]);
    }
  });

  test('a database that was deleted is filled again', async () => {
    const address = await server().create('deleted');
    const { db, now } = await device(couchdb(address, LOGIN));
    await db.putAll(documents(2));
    await now();
    await expectOk(fetch(address, { method: 'DELETE', headers }));
    expect(await now()).toMatchObject({
      pushed: ['0.xml', '1.xml'],
      problems: [{ code: 'sync:emptied' }],
    });
  });
});
