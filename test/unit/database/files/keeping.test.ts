import { unzipSync, zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import type { Database } from '../../../../src/index.js';
import { MemoryStorage } from '../../../../src/storage/memory-storage.js';
import { utf8 } from '../../formats/loading.js';
import { largeDocument, useStores } from '../stores.js';
import { Tab } from '../tab.js';
import { bytesOf, textOf } from './files.js';

const openStore = useStores();

const FILES = {
  'small.xml': "<?xml version='1.0'?>\r\n<a n='1'><b></b><c><![CDATA[<]]></c></a>\r\n",
  'large.xml': `${largeDocument().replace('</large>', "<a n='1'><![CDATA[<]]></a></large>")}\n`,
  'table.csv': 'Title\n\nUnit price;Name\n2;fig\n3;kiwi\n',
  'data.json': '{\n  "a": 1\n}\n',
};

async function filesOf(db: Database, folder = '') {
  const texts = Object.keys(FILES).map(async (path) => [
    path,
    await textOf(db.file(folder + path)),
  ]);
  return Object.fromEntries(await Promise.all(texts));
}

it('keeps how files were written through updates, folding, renaming, copies and backups', async () => {
  const store = await openStore();
  const db = store.db('db');
  for (const [path, content] of Object.entries(FILES)) await db.put(`in/${path}`, content);
  await db.query('//a[@n] ! (insert node <new><new/></new> as first into .)');
  await db.rename('in', 'out');
  await store.query('db:optimize("db")');
  await store.query('db:copy("db", "copy")');
  const { name } = await store.createBackup('db');
  await store.importBackup(await store.exportBackup(name), { database: 'imported' });
  await store.query('db:restore("db")');
  for (const each of ['db', 'copy', 'imported']) {
    await store.db(each).query('delete node //new');
    expect(await filesOf(store.db(each), 'out/'), each).toEqual(FILES);
  }
});

it.each(['()', 'db:optimize("db")'])('reads it from storage after %s', async (last) => {
  const storage = new MemoryStorage();
  const writer = await Tab.open(storage);
  for (const [path, content] of Object.entries(FILES)) {
    await writer.service.call('put', { database: 'db', files: [{ path, content }] });
  }
  await writer.query('db:open("db")//a[@n] ! (insert node <new/> as first into .)');
  await writer.query(last);
  const reader = await Tab.open(storage);
  await reader.query('delete node db:open("db")//new');
  for (const [path, content] of Object.entries(FILES)) {
    const file = await reader.service.call('file', { database: 'db', path });
    expect(await file?.content.text()).toBe(content);
  }
});

describe('An exported archive', () => {
  const ENTRIES = {
    mimetype: 'application/vnd.openxmlformats-officedocument.long-enough-to-be-worth-packing',
    'z.png': 'picture',
    'm/content.xml': '<?xml version="1.0" standalone="yes"?>\r\n<a n="1"></a>',
    'b.css': 'p {}',
    'table.csv': FILES['table.csv'],
    'data.json': FILES['data.json'],
    'a.xml': '<a/>\n',
  };
  const options = { createFilter: '*.xml,*.csv,*.json' };
  const zip = zipSync(
    Object.fromEntries(Object.entries(ENTRIES).map(([name, text]) => [name, utf8(text)])),
  );

  async function entriesOf(db: Database) {
    const files = Object.entries(unzipSync(await bytesOf(db.export())));
    return files.map(([name, bytes]) => [name, Buffer.from(bytes).toString()]);
  }

  it('has its files as they came and in their order, after edits and a backup', async () => {
    const store = await openStore();
    const db = store.db('db');
    await db.put('', zip, options);
    await db.query(
      'replace value of node //@n with 2, replace value of node //Name[. = "fig"] with "lime"',
    );
    await db.put('z.png', utf8('other'));
    await db.put('added.xml', '<added/>');
    const expected = Object.entries({
      ...ENTRIES,
      'z.png': 'other',
      'm/content.xml': ENTRIES['m/content.xml'].replace('n="1"', 'n="2"'),
      'table.csv': ENTRIES['table.csv'].replace('fig', 'lime'),
      'added.xml': '<?xml version="1.0" encoding="UTF-8"?><added/>',
    });
    expect(await entriesOf(db)).toEqual(expected);
    const { name } = await store.createBackup('db');
    await store.importBackup(await store.exportBackup(name), { database: 'imported' });
    expect(await entriesOf(store.db('imported'))).toEqual(expected);
  });

  it('starts with its mimetype, unpacked, where readers look for it', async () => {
    const db = (await openStore()).db('db');
    await db.put('a.xml', '<a/>');
    await db.put('mimetype', utf8(ENTRIES.mimetype), { format: 'binary' });
    const start = Buffer.from(await bytesOf(db.export())).subarray(
      30,
      38 + ENTRIES.mimetype.length,
    );
    expect(start.toString()).toBe(`mimetype${ENTRIES.mimetype}`);
  });

  it.each(['()', 'insert node <b>deep</b> into (//Name)[1]'])(
    'loads again as the same resources after %s',
    async (update) => {
      const store = await openStore();
      const [db, copy] = [store.db('db'), store.db('copy')];
      await db.put('', zip, options);
      await db.query(update);
      await copy.put('', await db.export());
      expect(await copy.list()).toEqual(await db.list());
      expect(await copy.serialize('.')).toBe(await db.serialize('.'));
    },
  );

  it('refers to no entity that only the catalog had', async () => {
    const store = await openStore();
    const file = `<!DOCTYPE a SYSTEM "a.dtd" [<!ENTITY own "x"><!-- <!ENTITY far "z"> -->]><a>&own;&far;</a>`;
    await store.db('db').put('a.xml', file, { catalog: { 'a.dtd': '<!ENTITY far "y">' } });
    expect(await textOf(store.db('db').file('a.xml'))).toBe(file);
    expect((await entriesOf(store.db('db')))[0][1]).toContain('<a>&own;y</a>');
  });
});
