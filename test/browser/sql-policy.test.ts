import { expect, test } from 'vitest';
import { useBrowser } from '../support/browser.js';

const browser = useBrowser({
  headers: {
    'Content-Security-Policy': "script-src 'self' 'unsafe-inline'; worker-src blob:",
  },
});

test('under a policy that forbids WebAssembly, sql names the rule and the store works on', async () => {
  const page = await browser.openTab();
  const [failure, items] = await page.evaluate(async () => {
    const { sql } = await importModule('/xylite/extensions/sql.js');
    const { open } = await importModule('/xylite/core.js');
    const store = await open({ storage: 'memory', extensions: [sql] });
    const failure = await store.query(`sql:connect('jdbc:sqlite:')`).catch(String);
    return [failure, await store.query('1 + 1')];
  });
  expect([failure, items]).toEqual([expect.stringContaining("'wasm-unsafe-eval'"), [2]]);
});
