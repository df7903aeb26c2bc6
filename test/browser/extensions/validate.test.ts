import { describe, expect, test } from 'vitest';
import { useEveryBrowser } from '../../support/every-browser.js';
import { openTestTab } from '../client/page-helpers.js';

const DTD = '<!ELEMENT a (b?)><!ELEMENT b EMPTY>';

describe('validation in a worker', () => {
  const browser = useEveryBrowser();

  test("a database's schema holds after a reload, and a tab without the extension only reads", async () => {
    const page = await openTestTab(browser);
    await page.evaluate(async (dtd) => {
      const { validate, setSchema } = await importModule('/xylite/extensions/validate.js');
      const store = await xylite.open({ name: 'guarded', extensions: [validate] });
      await setSchema(store.db('db'), '', dtd);
      await store.db('db').put('a.xml', '<a><b/></a>');
    }, DTD);
    const other = await openTestTab(browser);
    const outcome = await other.evaluate(async () => {
      const store = await xylite.open({ name: 'guarded' });
      const db = store.db('db');
      const without = [await db.get('a.xml'), (await failureOf(db.put('b.xml', '<a/>'))).code];
      await store.use((await importModule('/xylite/extensions/validate.js')).validate);
      const refusal = await db.query('insert node <b/> into /a').catch((error) => error);
      await db.put('b.xml', '<a/>');
      return { without, problems: refusal.problems, after: await db.serialize('.') };
    });
    expect(outcome).toMatchObject({
      without: ['<a><b/></a>', 'xylite:extension'],
      problems: [{ uri: '/db/a.xml', path: '/a[1]' }],
      after: '<a><b/></a>\n<a/>',
    });
  });

  test('a timeout stops libxml2 and keeps the worker', async () => {
    const page = await openTestTab(browser);
    const outcome = await page.evaluate(async () => {
      const { validate, findProblems } = await importModule('/xylite/extensions/validate.js');
      const store = await xylite.open({ storage: 'memory', extensions: [validate] });
      const schema =
        'start = e e = element a { (e, element x { empty }) | (e, element y { empty }) | empty }';
      const endless = `${'<a>'.repeat(60)}<z/>${'</a>'.repeat(60)}`;
      const { code } = await failureOf(findProblems(store, endless, schema, { timeout: 300 }));
      return [code, await findProblems(store, '<a/>', schema), workers.length];
    });
    expect(outcome).toEqual(['xylite:timeout', [], 1]);
  });
});
