import type { Page } from 'playwright';
import { afterAll, afterEach, beforeAll, beforeEach, expect, it } from 'vitest';
import { KeptProfile, REUSE_LOGS } from '../../support/kept-profile.js';
import { startLibrarySite } from '../../support/library-site.js';
import type { Site } from '../../support/site.js';

let site: Site;
let profile: KeptProfile;

beforeAll(async () => void (site = await startLibrarySite()));
afterAll(() => site?.close());
beforeEach(() => void (profile = new KeptProfile(site.origin)));
afterEach(() => profile.remove());

const start = () => profile.start([REUSE_LOGS]);

function put(page: Page, path: string, name = 'xylite') {
  return page.evaluate(
    async ({ path, name }) => {
      const store = await xylite.open({ name });
      await store.db('db').put(path, '<a/>');
    },
    { path, name },
  );
}

function look(page: Page, name = 'xylite') {
  return page.evaluate(async (name) => {
    const store = await xylite.open({ name });
    return {
      paths: await store.query(`db:list() ! db:list(.)`),
      loss: store.dataLoss?.message,
    };
  }, name);
}

/** Opens an IndexedDB database without Xylite, and never closes it. */
function holdOpen(page: Page, name: string) {
  return page.evaluate(async (name) => {
    const request = indexedDB.open(name);
    Object.assign(globalThis, { heldRequest: request });
    await new Promise((resolve, reject) => {
      request.onsuccess = resolve;
      request.onerror = () => reject(request.error);
    });
  }, name);
}

function databaseNames(page: Page) {
  return page.evaluate(async () => (await indexedDB.databases()).map(({ name }) => name).sort());
}

async function killTornAndStart(): Promise<Page> {
  await profile.kill();
  profile.tearLog();
  return start();
}

async function killAndStart(): Promise<Page> {
  await profile.kill();
  return start();
}

it('keeps what was stored before and after a kill that tore the log', async () => {
  await put(await start(), '1.xml');
  await put(await killTornAndStart(), '2.xml');
  expect(await look(await killAndStart())).toEqual({ paths: ['1.xml', '2.xml'] });
});

it('does so when tabs and stores start at once, and leaves no scratch database', async () => {
  await put(await start(), '1.xml');
  const first = await killTornAndStart();
  const second = await first.context().newPage();
  await second.goto(site.origin);
  await Promise.all([put(first, '2.xml'), put(second, '3.xml'), put(first, '4.xml', 'other')]);

  const page = await killAndStart();
  expect((await look(page)).paths.sort()).toEqual(['1.xml', '2.xml', '3.xml']);
  expect(await look(page, 'other')).toEqual({ paths: ['4.xml'] });
  await expect.poll(() => databaseNames(page)).toEqual(['other', 'xylite']);
});

it('does so with a scratch database that a kill left behind', async () => {
  let page = await start();
  await put(page, '1.xml');
  await holdOpen(page, 'xylite:scratch');
  await put(await killTornAndStart(), '2.xml');

  page = await killAndStart();
  expect(await look(page)).toEqual({ paths: ['1.xml', '2.xml'] });
  await expect.poll(() => databaseNames(page)).toEqual(['xylite']);
});

it('does so while a frozen tab holds the scratch database', async () => {
  await put(await start(), '1.xml');
  const page = await killTornAndStart();
  await holdOpen(page, 'xylite:scratch');
  await put(page, '2.xml');
  expect(await look(await killAndStart())).toEqual({ paths: ['1.xml', '2.xml'] });
});

it('does so for a site that is over its quota', async () => {
  await put(await start(), '1.xml');
  const page = await killTornAndStart();
  const session = await page.context().newCDPSession(page);
  await session.send('Storage.overrideQuotaForOrigin', { origin: site.origin, quotaSize: 1 });
  await expect(put(page, 'refused.xml')).rejects.toThrow(/full|quota/);
  // Something must follow the torn record for the log to count as damaged.
  await session.send('Storage.overrideQuotaForOrigin', { origin: site.origin });
  await holdOpen(page, 'unrelated');
  expect(await look(await killAndStart())).toEqual({ paths: ['1.xml'] });
});

it('opens the store when the rotation fails', async () => {
  const page = await start();
  await page.evaluate(() => {
    IDBFactory.prototype.open = () => {
      throw new DOMException('Denied on the page alone', 'SecurityError');
    };
  });
  await put(page, '1.xml');
  expect(await look(page)).toEqual({ paths: ['1.xml'] });
});

/** Another script of the site writes behind a torn record, which Xylite cannot prevent. */
async function startAfterWipe(): Promise<Page> {
  await put(await start(), '1.xml');
  await holdOpen(await killTornAndStart(), 'unrelated');
  return killAndStart();
}

it('tells every persistent store of the page of a loss, however late it listens', async () => {
  const page = await startAfterWipe();
  const told = await page.evaluate(async () => {
    const options = [{ name: 'xylite' }, { name: 'other' }, { storage: 'memory' as const }];
    const told = [];
    for (const each of options) {
      const store = await xylite.open(each);
      const heard: unknown[] = [];
      store.on('dataloss', (loss) => heard.push(loss));
      store.on('dataloss', () => heard.push('unsubscribed'))();
      told.push({ databases: await store.databases(), loss: store.dataLoss, heard });
    }
    return told;
  });
  const loss = { message: expect.stringMatching(/corrupt/i), time: expect.any(Date) };
  const stored = { databases: [], loss, heard: [loss] };
  expect(told).toEqual([stored, stored, { databases: [], heard: [] }]);

  await page.reload();
  expect(await look(page)).toEqual({ paths: [] });
});

it("reports a loss that the browser tells the store's own connection", async () => {
  const page = await startAfterWipe();
  // Without the rotation, the worker is the first to open a database.
  await page.evaluate(() => Reflect.deleteProperty(IDBVersionChangeEvent.prototype, 'dataLoss'));
  expect(await look(page)).toEqual({ paths: [], loss: expect.stringMatching(/corrupt/i) });
});

it('reports a loss that is found when a lost connection is opened again', async () => {
  const page = await start();
  const store = await page.evaluateHandle(() => xylite.open());
  const heard = await store.evaluateHandle(async (store) => {
    const heard: string[] = [];
    store.on('dataloss', ({ message }) => heard.push(message));
    await store.db('db').put('1.xml', '<a/>');
    return heard;
  });
  // Clearing closes the connection and the files, so that the next opening reads them anew.
  const session = await page.context().newCDPSession(page);
  await session.send('Storage.clearDataForOrigin', {
    origin: site.origin,
    storageTypes: 'indexeddb',
  });
  profile.plantDamagedDatabase();

  await expect.poll(() => store.evaluate((store) => store.databases())).toEqual([]);
  expect(await heard.jsonValue()).toEqual([expect.stringMatching(/corrupt/i)]);
  expect(await store.evaluate((store) => store.dataLoss?.message)).toMatch(/corrupt/i);
});

it('shows a loss in the playground until it is dismissed', async () => {
  const page = await startAfterWipe();
  await page.evaluate(async () => {
    await importModule('xylite/elements');
    document.body.append(document.createElement('xylite-playground'));
  });
  const notice = page.getByRole('alert').filter({ hasText: 'discarded' });
  await notice.getByRole('button', { name: 'Dismiss' }).click();
  await notice.waitFor({ state: 'detached' });
});
