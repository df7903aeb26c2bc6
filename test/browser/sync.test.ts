/** Sync from Chromium, to real servers on other origins. */
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from 'playwright';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { testProgram } from '../../scripts/lib/test-programs.js';
import type { Database } from '../../src/index.js';
import type { SyncLink, SyncOptions } from '../../src/sync.js';
import { useBrowser } from '../support/browser.js';
import {
  KEYS,
  LOGIN,
  startCouchDb,
  startLighttpd,
  startSeaweedFs,
  startXylite,
} from '../support/sync/servers.js';

declare const notes: Database, link: SyncLink;

const browser = useBrowser();

/** A tab with the globals `notes` and `link`. */
async function openDevice(
  name: string,
  remote: [string, string, object?],
  options?: SyncOptions,
): Promise<Page> {
  const page = await browser.openTab();
  await page.evaluate(
    async ({ name, remote: [kind, address, login], options }) => {
      const module = await importModule('xylite/sync');
      const notes = (await xylite.open({ name })).db('notes');
      Object.assign(window, {
        notes,
        link: module.sync(notes, module[kind](address, login), options),
      });
    },
    { name, remote, options },
  );
  return page;
}

for (const [program, kind, start, login] of [
  ['CouchDB', 'couchdb', startCouchDb, LOGIN],
  ['SeaweedFS', 's3', startSeaweedFs, KEYS],
  ['xylite serve', 'webdav', () => startXylite('--allow-origin', browser.site.origin), LOGIN],
] as const) {
  const isAbsent = program !== 'xylite serve' && !testProgram(program);
  test.skipIf(isAbsent)(`two stores merge through ${program}`, async () => {
    const server = await start();
    onTestFinished(server.stop);
    const address = await server.create('notes');
    const [a, b] = await Promise.all(
      [1, 2].map((n) => openDevice(kind + n, [kind, address, login])),
    );
    const edit = (page: Page, xml: string) =>
      page.evaluate((text) => notes.put('n.xml', text), xml);
    await edit(a, '<p>a b</p>');
    for (const page of [a, b]) await page.evaluate(() => link.now());
    await Promise.all([edit(a, '<p>x b</p>'), edit(b, '<p>a y</p>')]);
    // What it knows of the remote outlives the tab.
    await b.close();
    const reopened = await openDevice(`${kind}2`, [kind, address, login]);
    for (const page of [a, reopened, a]) await page.evaluate(() => link.now());
    expect(await a.evaluate(() => notes.get('n.xml'))).toBe('<p>x y</p>');
  });
}

describe.skipIf(!testProgram('lighttpd'))('with lighttpd', () => {
  let server: Awaited<ReturnType<typeof startLighttpd>>;
  beforeAll(async () => void (server = await startLighttpd()));
  afterAll(() => server?.stop());

  test('missing CORS headers are named, in the element too', async () => {
    const page = await openDevice('closed', ['webdav', await server.create('closed')]);
    const code = await page.evaluate(async () => {
      document.body.append(Object.assign(document.createElement('xylite-sync-status'), { link }));
      await importModule('xylite/elements/sync-status');
      return link.now().catch((error) => error.code);
    });
    expect(code).toBe('sync:cors');
    await page
      .locator('[state=error]')
      .getByText(/CORS headers must allow the origin/)
      .waitFor();
  });

  test('one tab syncs for all, and another takes over', async () => {
    const address = await server.create('tabs');
    const stored = () =>
      readdirSync(join(server.folder, 'tabs')).filter((name) => name.endsWith('.xml'));
    const open = () => openDevice('tabs', ['webdav', address], { live: true });
    const leader = await open();
    await leader.waitForFunction(() => link.status.state === 'synced');
    const follower = await open();
    const requests: string[] = [];
    follower.on(
      'request',
      (request) => request.url().startsWith(address) && requests.push(request.url()),
    );
    await follower.waitForFunction(() => link.status.state === 'synced');
    await follower.evaluate(() => notes.put('a.xml', '<a/>'));
    await expect.poll(stored).toEqual(['a.xml']);
    expect(requests).toEqual([]);

    await leader.close();
    await follower.evaluate(() => notes.put('b.xml', '<b/>'));
    await expect.poll(stored).toEqual(['a.xml', 'b.xml']);
  });
});
