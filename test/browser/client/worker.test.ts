import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { manifest } from '../../../scripts/lib/project.js';
import { useEveryBrowser } from '../../support/every-browser.js';
import { builtLibrary } from '../../support/builds.js';
import { BLANK_PAGE } from '../../support/library-site.js';
import { ENDLESS, HANGING, openTestTab } from './page-helpers.js';

const browser = useEveryBrowser({
  routes: {
    '/app/page.html': BLANK_PAGE,
    '/app/data/books.xml': '<books><book/><book/></books>',
    '/wrong-type.csv': 'self.onmessage = () => {};',
    '/functions.js': `
      export const double = (number) => number * 2;
      export const quit = () => { self.close(); return 1; };`,
    '/old-worker.js': async (_request, response) => {
      const source = readFileSync(join(await builtLibrary(), 'worker.js'), 'utf8');
      response.end(source.replaceAll(manifest.version, '0.0.1-old'));
    },
  },
});

describe('starting', () => {
  test('the worker starts on the first open, from a blob: address that is then revoked', async () => {
    const page = await openTestTab(browser);
    expect(await page.evaluate(() => workers.length)).toBe(0);
    const { address, isRevoked } = await page.evaluate(async () => {
      await xylite.open({ storage: 'memory' });
      return { address: workers[0].address, isRevoked: !blobUrls.has(workers[0].address) };
    });
    expect(address).toMatch(/^blob:/);
    expect(isRevoked).toBe(true);
  });

  test('the inlined worker is the same script as the standalone one', async () => {
    const page = await browser.openTab();
    const isSame = await page.evaluate(async () => {
      const { createObjectURL } = URL;
      let script: Blob | undefined;
      URL.createObjectURL = (blob: Blob) => {
        if (blob.size > 0) script = blob;
        return createObjectURL(blob);
      };
      await xylite.open({ storage: 'memory' });
      return (await script!.text()) === (await (await fetch('/xylite/worker.js')).text());
    });
    expect(isSame).toBe(true);
  });

  test.for(['/missing.js', '/wrong-type.csv'])(
    'a worker at %s is refused with advice',
    async (url) => {
      const page = await openTestTab(browser);
      const failure = await page.evaluate((worker) => failureOf(xylite.open({ worker })), url);
      expect(failure).toMatchObject({ code: 'xylite:worker', isXyliteError: true });
      expect(failure.message).toContain('xylite/worker');
    },
  );

  test('a worker of another release is refused, with both versions', async () => {
    const page = await openTestTab(browser);
    const failure = await page.evaluate(() => failureOf(xylite.open({ worker: '/old-worker.js' })));
    expect(failure.message).toContain('0.0.1-old');
    expect(failure.message).toContain(manifest.version);
  });

  test('a factory may give a worker that has been running for a while', async () => {
    const page = await openTestTab(browser);
    const answer = await page.evaluate(async () => {
      const worker = new Worker('/xylite/worker.js');
      await new Promise((resume) => worker.addEventListener('message', resume));
      return (await xylite.open({ worker: () => worker, storage: 'memory' })).query('1 + 1');
    });
    expect(answer).toEqual([2]);
  });

  test("relative addresses resolve against the page's base", async () => {
    const page = await openTestTab(browser, '/app/page.html');
    const counts = await page.evaluate(async () => {
      const store = await xylite.open({ storage: 'memory', network: true });
      await store.db('requested').put('books.xml', new Request('data/books.xml'));
      await store.execute('CREATE DB created data/books.xml');
      await store.registerModule('urn:test', '../functions.js');
      return store.query(`
        count(doc('data/books.xml')//book), count(db:get('requested')//book),
        count(db:get('created')//book), Q{urn:test}double(1)`);
    });
    expect(counts).toEqual([2, 2, 2, 2]);
  });
});

describe('errors', () => {
  test('arrive as XyliteErrors with code, position, calls and cause', async () => {
    const page = await openTestTab(browser);
    const [query, document, network] = await page.evaluate(async () => {
      const store = await xylite.open({ storage: 'memory' });
      const text =
        'declare function local:f($x) {\n  xs:integer($x) + 1\n};\n(1, 2) ! local:f("x")';
      const broken = new ReadableStream({ pull: (stream) => stream.error(new Error('cut off')) });
      return [
        await failureOf(store.query(text)),
        await failureOf(store.db('a').put('a.xml', '<a>\n<b></a>')),
        await failureOf(store.db('a').put('a.xml', broken)),
      ];
    });
    expect(query).toMatchObject({ isXyliteError: true, code: 'FORG0001', line: 2, column: 3 });
    expect(document).toMatchObject({ isXyliteError: true, line: 2 });
    expect(network).toMatchObject({ code: 'xylite:input', cause: 'Error: cut off' });
  });

  test('100,000 tail calls succeed, and endless recursion leaves the worker alive', async () => {
    const page = await openTestTab(browser);
    const [tail, endless, after] = await page.evaluate(async () => {
      const store = await xylite.open({ storage: 'memory' });
      return [
        await store.query(`
          declare function local:count($n, $sum) {
            if ($n = 0) then $sum else local:count($n - 1, $sum + 1)
          };
          local:count(100000, 0)`),
        await failureOf(
          store.query('declare function local:f($n) { 1 + local:f($n) }; local:f(1)'),
        ),
        await store.query('1 + 1'),
      ];
    });
    expect(tail).toEqual([100000]);
    expect(endless).toMatchObject({ isXyliteError: true });
    expect(endless).not.toMatchObject({ code: 'xylite:internal' });
    expect(after).toEqual([2]);
  });
});

describe('a worker that dies', () => {
  test('rejects its calls, and the next ones go to a new worker in order', async () => {
    const page = await openTestTab(browser);
    const outcome = await page.evaluate(async (endless) => {
      const db = (await xylite.open({ name: 'dying' })).db('notes');
      await db.put('a.xml', '<a/>');
      const pending = [failureOf(db.query(endless)), failureOf(db.list())];
      workers[0].terminate();
      const codes = (await Promise.all(pending)).map(({ code }) => code);
      const [, paths] = await Promise.all([db.put('b.xml', '<b/>'), db.list()]);
      return { codes, paths };
    }, ENDLESS);
    expect(outcome).toEqual({
      codes: ['xylite:worker', 'xylite:worker'],
      paths: ['a.xml', 'b.xml'],
    });
  });

  test('is noticed when it closes itself', async () => {
    const page = await openTestTab(browser);
    const answer = await page.evaluate(async () => {
      const store = await xylite.open({ name: 'quitting' });
      await store.registerModule('urn:test', '/functions.js');
      await failureOf(store.query('Q{urn:test}quit()'));
      return store.query('Q{urn:test}double(21)');
    });
    expect(answer).toEqual([42]);
  });

  test('never leaves a memory store silently empty', async () => {
    const page = await openTestTab(browser);
    const failure = await page.evaluate(async () => {
      const store = await xylite.open({ storage: 'memory' });
      workers[0].terminate();
      return failureOf(store.databases());
    });
    expect(failure.code).toBe('xylite:worker');
    expect(failure.message).toContain('memory store is gone');
  });
});

describe('closing', () => {
  test('waits for writes, ends an endless read, and refuses later calls', async () => {
    const page = await openTestTab(browser);
    const outcome = await page.evaluate(async (endless) => {
      const store = await xylite.open({ name: 'closing' });
      const db = store.db('notes');
      const reading = failureOf(store.query(endless));
      void db.put('a.xml', '<a/>');
      void db.put('b.xml', new URL('/app/data/books.xml', location.href));
      await Promise.all([store.close(), store.close()]);
      const reopened = await xylite.open({ name: 'closing' });
      return {
        codes: [(await reading).code, (await failureOf(db.list())).code],
        paths: await reopened.db('notes').list(),
      };
    }, ENDLESS);
    expect(outcome).toEqual({
      codes: ['xylite:closed', 'xylite:closed'],
      paths: ['a.xml', 'b.xml'],
    });
  });

  test('does not wait for a live query that never ends', async () => {
    const page = await openTestTab(browser);
    const isTerminated = await page.evaluate(async (hanging) => {
      const store = await xylite.open({ storage: 'memory' });
      const hangs = new Promise((resume) => store.on('trace', resume));
      store.live(hanging, () => {});
      await hangs;
      await store.close();
      return workers[0].isTerminated;
    }, HANGING);
    expect(isTerminated).toBe(true);
    // WebKit cannot end a thread that is in a regular expression.
    if (browser.name === 'webkit') await browser.restart();
  });

  test('many calls and many stores leave no ports, listeners, addresses or workers', async () => {
    const page = await openTestTab(browser);
    const leaks = await page.evaluate(async () => {
      let ports = 0;
      window.MessageChannel = new Proxy(MessageChannel, {
        construct: (target) => (ports++, new target()),
      });
      const { signal } = new AbortController();
      let listeners = 0;
      signal.addEventListener = () => void listeners++;
      signal.removeEventListener = () => void listeners--;

      for (let round = 0; round < 5; round++) {
        const store = await xylite.open({ storage: 'memory' });
        const live = () =>
          new Promise<void>((resume) => {
            const stop = store.live('1', () => (stop(), resume()));
          });
        await Promise.all(Array.from({ length: 2000 }, live));
        await store.db('a').put('a.xml', new Blob(['<a/>']), { signal, onProgress: () => {} });
        await store.query('1', { signal });
        store.live('1', () => {}, { signal });
        await store.close();
      }
      const running = workers.filter((worker) => !worker.isTerminated).length;
      return { ports, listeners, addresses: blobUrls.size, running };
    });
    expect(leaks).toEqual({ ports: 0, listeners: 0, addresses: 0, running: 0 });
  });
});
