import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { EXTENSION_NAMES } from '../../../scripts/lib/entries.js';
import { open, type Extension } from '../../../src/core.js';
import { commands } from '../../../src/extensions/commands.js';
import { csv } from '../../../src/extensions/csv.js';
import { fulltext } from '../../../src/extensions/fulltext.js';
import { jobs } from '../../../src/extensions/jobs.js';
import { open as openStandard } from '../../../src/index.js';
import { standardModules } from '../../../src/standard-extensions.js';
import { EXTENSION_USES, tryUse } from '../../support/extension-uses.js';
import { outcomeOf } from '../database/stores.js';

async function openCore(...extensions: Extension[]) {
  const store = await open({ extensions });
  onTestFinished(() => store.close());
  await store.db('db').put('a.xml', '<p>red foxes</p>');
  return store;
}

const extensionNamed = async (name: string): Promise<Extension> =>
  (await import(`../../../src/extensions/${name}.ts`))[name];

const appExtension = (name: string, source: string): Extension => ({
  name,
  url: `data:text/javascript,${encodeURIComponent(source)}`,
});

describe.each(EXTENSION_USES)('$call.0 $call.1', (use) => {
  it(`names the import of ${use.extension}, and works once that is added`, async () => {
    // Another store of this process has every extension.
    const other = await openStandard();
    onTestFinished(() => other.close());
    const extension = await extensionNamed(use.extension);
    const store = await openCore(...(extension.requires ?? []));
    expect(await tryUse(store, use)).toEqual({
      failure: expect.stringContaining(`from 'xylite/extensions/${use.extension}'`),
    });
    await store.use(extension);
    expect(await tryUse(store, use)).toEqual(use.answer);
  });
});

it.each(Object.keys(standardModules))('has a handle for %s, by that name', async (name) => {
  expect(EXTENSION_NAMES).toContain(name);
  expect([(await extensionNamed(name)).name, standardModules[name].default.name]).toEqual([
    name,
    name,
  ]);
});

it('names the extension of every built-in that the core lacks', async () => {
  const store = await openCore();
  for (const { default: extension } of Object.values(standardModules)) {
    for (const { name: own, traits } of extension.functions ?? []) {
      const missing = traits.draft && own.startsWith('fn:') ? 'xquery4' : extension.name;
      for (const name of [own, ...(traits.aliases ?? [])]) {
        await expect(store.query(`${name}()`), name).rejects.toThrow(`extensions/${missing}'`);
      }
    }
  }
});

it("has an extension's commands once both are there, in whichever order", async () => {
  const store = await openCore(commands);
  await expect(store.execute('JOBS LIST')).rejects.toThrow('xylite/extensions/jobs');
  await store.use(jobs);
  expect(await store.execute('JOBS LIST')).toContain('0 Job(s)');
  expect(await (await openCore(jobs, commands)).execute('HELP JOBS')).toContain('JOBS STOP');
});

it('takes an extension twice, and one that the entry has built in', async () => {
  const store = await openStandard({ extensions: [csv, csv] });
  onTestFinished(() => store.close());
  await Promise.all([store.use(fulltext), store.use(fulltext)]);
  expect(await store.query(`count(csv:parse('a')), 'a' contains text 'a'`)).toEqual([1, true]);
});

it('refuses an extension from another release, and anything that is none', async () => {
  const old = { ...csv, version: '0.0.1' };
  await expect(open({ extensions: [old] })).rejects.toMatchObject({
    code: 'xylite:version',
    message: expect.stringMatching(/csv is from Xylite 0\.0\.1, but the store is from \d/),
  });
  const store = await openCore();
  const outcomes = [old, undefined, 'csv', { csv }].map((each: any) => outcomeOf(store.use(each)));
  expect(await Promise.all(outcomes)).toEqual([
    'xylite:version',
    'xylite:argument',
    'xylite:argument',
    'xylite:argument',
  ]);
  expect(await outcomeOf(open({ extensions: csv as any }))).toBe('xylite:argument');
});

describe("an app's extension", () => {
  const SETTINGS = appExtension(
    'settings',
    `export default {
      functions: { 'urn:settings': { shout: async (text) => text + '!' } },
      formats: {
        ini: {
          fileEndings: ['.ini'],
          toXml(text, { warn }) {
            if (text === '') throw new Error('It is empty');
            warn('Comments are dropped.');
            return '<ini>' + text.replace(/(\\w+)=(\\w+)/g, '<$1>$2</$1>') + '</ini>';
          },
        },
      },
      commands: [{
        syntax: 'SETTING [name]',
        summary: 'Prints a setting.',
        permission: 'read',
        run: async ({ name }, store) =>
          (await store.query('string(//*[name() = $name])', { variables: { name } }))[0],
      }],
      calls: {
        add: ({ path }, store) => store.query('db:add("db", <new/>, $path)', { variables: { path } }),
      },
      start: (store) => store.query('db:create("started")').then(() => {}),
    };`,
  );

  it('adds functions, formats, commands and calls', async () => {
    const store = await openCore(commands, SETTINGS);
    const { warnings } = await store.db('db').put('app.INI', 'size=3');
    await store.call('add', { path: 'new.xml' });
    expect(warnings).toEqual(['Comments are dropped.']);
    expect(await store.query(`Q{urn:settings}shout('a'), db:list(), db:list('db')`)).toEqual([
      'a!',
      ...['db', 'started'],
      ...['a.xml', 'app.INI', 'new.xml'],
    ]);
    expect(await store.execute('OPEN db; SETTING size')).toBe('3');
    await expect(store.db('db').put('b', '', { format: 'ini' as any })).rejects.toThrow(
      'The format ini failed: It is empty',
    );
  });

  it('acts with the permission, and in the transaction, of its caller', async () => {
    const store = await openCore(SETTINGS);
    const refused = await outcomeOf(store.call('add', { path: 'b.xml' }, { permission: 'read' }));
    const work = store.transaction(async (tx) => {
      await tx.call('add', { path: 'c.xml' });
      throw new Error(String(await tx.db('db').list()));
    });
    await expect(work).rejects.toThrow('a.xml,c.xml');
    expect([refused, await store.db('db').list()]).toEqual(['basex:permission', ['a.xml']]);
    expect(await outcomeOf(store.call('constructor'))).toBe('xylite:extension');
  });

  it.each([
    ['export default {', /SyntaxError|Unexpected/],
    ['export const functions = {};', /default export is no object/],
    ['export default { function: {} };', /'function', which is none of functions/],
    [
      `export default { functions: { 'urn:a': { f() {} } }, start() { throw new Error('No key'); } };`,
      /No key/,
    ],
  ])('that fails to start is left out, and the store works: %s', async (source, reason) => {
    const logged = vi.spyOn(console, 'error').mockImplementation(() => {});
    onTestFinished(() => logged.mockRestore());
    const broken = appExtension('broken', source);
    const store = await openCore(broken, csv);
    const failure = { code: 'xylite:extension', message: expect.stringMatching(reason) };
    expect(logged.mock.calls).toEqual([[expect.objectContaining(failure)]]);
    await expect(store.use(broken)).rejects.toMatchObject(failure);
    expect(await outcomeOf(store.query('Q{urn:a}f()'))).toBe('XPST0017');
    expect(await store.db('db').query(`string(/p), count(csv:parse('a'))`)).toEqual([
      'red foxes',
      1,
    ]);
  });
});
