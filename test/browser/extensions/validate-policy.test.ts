import { describe, expect, test } from 'vitest';
import { useBrowser } from '../../support/browser.js';

const SCHEMATRON = `<schema xmlns="http://purl.oclc.org/dsdl/schematron">
  <pattern><rule context="a"><assert test="b">No b.</assert></rule></pattern></schema>`;

describe.each([
  ["'wasm-unsafe-eval'", 'No declaration for element a'],
  ['', "script-src needs 'wasm-unsafe-eval'"],
])("the standalone worker under script-src 'self' %s", (allowed, message) => {
  const policy = `default-src 'self'; script-src 'self' ${allowed}`;
  const browser = useBrowser({ headers: { 'Content-Security-Policy': policy } });

  test('runs libxml2 or says why not, and runs Schematron', async () => {
    const page = await browser.openTab();
    const messages = await page.evaluate(async (schematron) => {
      const { validate, findProblems } = await importModule('/xylite/extensions/validate.js');
      const worker = '/xylite/worker.js';
      const store = await xylite.open({ storage: 'memory', worker, extensions: [validate] });
      const first = (schema: string) =>
        findProblems(store, '<a/>', schema).then(
          ([problem]) => problem.message,
          (error) => error.message,
        );
      return [await first('<!ELEMENT b EMPTY>'), await first(schematron)];
    }, SCHEMATRON);
    expect(messages).toEqual([expect.stringContaining(message), 'No b.']);
  });
});
