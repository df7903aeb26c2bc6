import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { zipSync } from 'fflate';
import { describe, expect, it, onTestFinished } from 'vitest';
import { readArguments } from '../../../src/cli/arguments.js';
import { StepRunner } from '../../../src/cli/step-runner.js';
import { openShop } from '../client/open-shop.js';
import { rawBytes, utf8 } from './loading.js';

type Files = Record<string, string | Uint8Array>;

const bytesOf = (content) => (typeof content === 'string' ? utf8(content) : content);
const each = (wrap) => (db, files: Files, options) =>
  db.putAll(
    Object.entries(files).map(([path, content]) => ({ path, input: wrap(content) })),
    options,
  );

const WAYS = {
  zip: async (db, files: Files, options) => {
    const entries = Object.entries(files).map(([path, content]) => [path, bytesOf(content)]);
    return [await db.put('', zipSync(Object.fromEntries(entries)), options)];
  },
  'strings and bytes': each((content) => content),
  blobs: each((content) => new Blob([content])),
  streams: each((content) => new Response(content)),
};

const XINCLUDE = 'xmlns:xi="http://www.w3.org/2001/XInclude"';
const withEntity = (address: string) => `<!DOCTYPE d [<!ENTITY e SYSTEM "${address}">]><d>&e;</d>`;

const BOOK = {
  'text/book.xml': '<!DOCTYPE book SYSTEM "../dtd/book.dtd"><book>&part;: &one;</book>',
  'text/chapter 1.xml': '<p>&name;</p><p>!</p>',
  'dtd/book.dtd':
    '<!ENTITY % names SYSTEM "sets/names.ent"> %names; <!ATTLIST book v CDATA "1">' +
    '<!ENTITY one SYSTEM "../text/chapter%201.xml">',
  'dtd/sets/names.ent': rawBytes('<!ENTITY part "Part One"><!ENTITY name "René">'),
};
const BOOK_XML = '<book v="1">Part One: <p>René</p><p>!</p></book>';

describe.each(Object.entries(WAYS))('Files that come together as %s', (_way, put) => {
  async function load(files: Files, options = {}) {
    const { store } = await openShop();
    const db = store.db('files');
    const results = await put(db, files, options);
    return { store, db, warnings: results.flatMap(({ warnings }) => warnings).join('\n') };
  }

  it('supply DTDs and entities, in any order', async () => {
    for (const files of [BOOK, Object.fromEntries(Object.entries(BOOK).reverse())]) {
      const { db, warnings } = await load(files);
      expect(await db.serialize('/book')).toBe(BOOK_XML);
      expect(await db.list()).toHaveLength(4);
      expect(warnings).toContain('part of another document');
    }
  });

  it('load again from an export as the same resources', async () => {
    const { store, db } = await load(BOOK);
    await db.query('delete node /book/@v');
    await store.db('copy').put('', await db.export());
    expect(await store.db('copy').serialize('/*')).toBe(await db.serialize('/*'));
    expect((await store.db('copy').list()).sort()).toEqual((await db.list()).sort());
  });

  it('supply includes, which have their own DTDs', async () => {
    const files = {
      'a.xml': `<a ${XINCLUDE}><xi:include href="sub/b.xml"/></a>`,
      'sub/b.xml': `<!DOCTYPE b SYSTEM "b.dtd"><b ${XINCLUDE}>&e;<xi:include href="c.md" parse="text"/></b>`,
      'sub/b.dtd': '<!ENTITY e "1">',
      'sub/c.md': '2',
    };
    expect(await (await load(files, { xinclude: true })).db.serialize('string(/a/b)')).toBe('12');
    expect((await load(files)).warnings).toContain('option xinclude');
  });

  it('supply a DTD that is named by its home address, unless the catalog has it', async () => {
    const files = {
      'a.xml': '<!DOCTYPE a SYSTEM "https://example.org/1/a.dtd"><a>&e;</a>',
      'a.dtd': '<!ENTITY e "beside">',
    };
    expect(await (await load(files)).db.serialize('string(/a)')).toBe('beside');
    const { db } = await load(files, { catalog: { 'a.dtd': '<!ENTITY e "catalog">' } });
    expect(await db.serialize('string(/a)')).toBe('catalog');
  });

  it.each([
    '<!ELEMENT a %unread;><!ENTITY e "1"> <![INCLUDE[',
    '<html>Not found</html><!ENTITY e "1">',
  ])('load in spite of the DTD %j', async (dtd) => {
    const files = { 'a.xml': '<!DOCTYPE a SYSTEM "a.dtd"><a>&e;</a>', 'a.dtd': dtd };
    const { db, warnings } = await load(files);
    expect(await db.serialize('string(/a)')).toBe('1');
    expect(warnings).toContain('in a.dtd was skipped');
    await expect(load(files, { strict: true })).rejects.toThrow('skipBrokenDtd');
  });

  it.each(['../e.md', '/e.md', 'sub/../../e.md', '%2e%2e/e.md', 'file:///e.md'])(
    'do not reach %s',
    async (address) => {
      const files = { 'd.xml': withEntity(address), 'e.md': 'text' };
      await expect(load(files)).rejects.toThrow('was not read');
    },
  );

  it('stop at a circle, and name the option for a file that is merely malformed', async () => {
    await expect(load({ 'd.xml': withEntity('e.ent'), 'e.ent': '&e;' })).rejects.toThrow('itself');
    const files = { 'a.xml': '<a>', 'b.xml': '<b/>' };
    await expect(load(files)).rejects.toThrow('option skipCorrupt');
    expect(await (await load(files, { skipCorrupt: true })).db.list()).toEqual(['b.xml']);
  });
});

it('finds the DTD of a long stream that comes first', async () => {
  const { shop } = await openShop();
  const long = `<!DOCTYPE a SYSTEM "a.dtd"><a>${'x'.repeat(5e6)}<b>&part;</b></a>`;
  const plain = `<c>${'x'.repeat(5e6)}</c>`;
  await WAYS.streams(shop, { 'a.xml': long, 'c.xml': plain, 'a.dtd': '<!ENTITY part "1">' }, {});
  expect(await shop.query('string(/a/b), string-length(/c)')).toEqual(['1', 5e6]);
});

describe('The command', () => {
  function folderOf(files: Files): string {
    const folder = mkdtempSync(join(tmpdir(), 'xylite-'));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    for (const [path, content] of Object.entries(files)) {
      mkdirSync(dirname(join(folder, path)), { recursive: true });
      writeFileSync(join(folder, path), content);
    }
    return folder;
  }

  async function run(...args: string[]): Promise<string> {
    const given = readArguments(args);
    const runner = await StepRunner.open(given);
    let output = '';
    for (const step of given.steps) output = await runner.run(step);
    return output;
  }

  const waysToRead = (file: string) => [
    ['-i', file, 'string(.)'],
    [`string(doc('${file}'))`],
    ['-c', `CREATE DB d ${file}`, 'string(.)'],
  ];

  it("reads what is in a document's folder", async () => {
    const folder = folderOf({
      'd.xml': withEntity('sub/e.md'),
      'sub/e.md': 'text',
      'i.xml': `<i ${XINCLUDE}><xi:include href="d.xml"/></i>`,
    });
    for (const args of waysToRead(join(folder, 'd.xml'))) expect(await run(...args)).toBe('text');
    const including = join(folder, 'i.xml');
    expect(await run('--option', 'xinclude=true', '-i', including, 'string(.)')).toBe('text');
    expect(await run('-c', `CREATE DB d ${including}`, 'string(.)')).toBe('text');
  });

  it.each(['../outside.md', 'link.md', '.hidden', 'OUTSIDE'])('does not read %s', async (name) => {
    const folder = folderOf({ 'outside.md': 'text', 'in/.hidden': 'text' });
    const outside = join(folder, 'outside.md');
    symlinkSync(outside, join(folder, 'in/link.md'));
    writeFileSync(join(folder, 'in/d.xml'), withEntity(name.replace('OUTSIDE', outside)));
    for (const args of waysToRead(join(folder, 'in/d.xml'))) {
      await expect(run(...args)).rejects.toThrow('was not read');
    }
  });
});

it('gives stored documents URIs that lead back to them', async () => {
  const { store } = await openShop();
  const db = store.db('d#%');
  const paths = ['a#1.xml', 'a%231.xml', 'a%25231.xml', '100%/b?.xml', 'c#/d e.xml'];
  await db.putAll([...paths, 'c#/x.xml'].map((path) => ({ path, input: `<a>${path}</a>` })));
  const found = await db.query('/a ! (doc(base-uri(.)) is .. and doc(document-uri(..)) is ..)');
  expect(found).toEqual(Array(6).fill(true));
  expect(await db.serialize('base-uri(/a[. = "a#1.xml"])')).toBe('/d%23%25/a%231.xml');
  const beside = 'string(doc(resolve-uri("x.xml", base-uri(/a[. = "c#/d e.xml"]))))';
  expect(await db.serialize(beside)).toBe('c#/x.xml');
  for (const path of paths) expect(await db.serialize(`string(doc('d#%/${path}'))`)).toBe(path);
  await db.query('/a[. = "a#1.xml"] ! put(<new/>, document-uri(..))');
  expect(await db.get('a#1.xml')).toBe('<new/>');
});
