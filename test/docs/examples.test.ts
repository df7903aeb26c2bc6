/**
 * Runs the examples of the README and the manual. An `xquery` block must run on an empty store.
 * A `js` block must run as a module in a browser with no stored data; where one of its
 * statements ends in `// → value`, it must have that value.
 */
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { projectRoot } from '../../scripts/lib/project.js';
import { open } from '../../src/index.js';
import { useBrowser } from '../support/browser.js';

const PAGES = [
  'README.md',
  ...readdirSync(join(projectRoot, 'docs'), { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
].map((path) => ({ path, text: readFileSync(join(projectRoot, path), 'utf8') }));

function examplesIn(language: string): { place: string; code: string }[] {
  const fence = new RegExp(`^( *)\`\`\`${language}\\n([^]*?)^\\1\`\`\``, 'gm');
  return PAGES.flatMap(({ path, text }) =>
    [...text.matchAll(fence)].map(({ 2: code, index }) => ({
      place: `${path}:${text.slice(0, index).split('\n').length}`,
      code,
    })),
  );
}

/** `await db.list(); // → ['a.xml']` becomes a call that records both sides. */
function withChecks(code: string): string {
  return code.replace(/^(?!\s*(?:const|let) )(.+); \/\/ → (.+)$/gm, 'checks.push([$1, $2]);');
}

test.for(examplesIn('xquery'))('the query at $place runs', async ({ code }) => {
  const store = await open();
  onTestFinished(() => store.close());
  await expect(store.serialize(code)).resolves.toBeTypeOf('string');
});

describe('in a browser', () => {
  const browser = useBrowser();

  test.for(examplesIn('js'))('the script at $place runs', async ({ code }) => {
    const page = await browser.openTab();
    const session = await page.context().newCDPSession(page);
    const { origin } = browser.site;
    await session.send('Storage.clearDataForOrigin', { origin, storageTypes: 'all' });
    const errors: Error[] = [];
    page.on('pageerror', (error) => errors.push(error));

    const checks = await page.evaluate(
      async (source) => {
        const blob = new Blob([source], { type: 'text/javascript' });
        return (await importModule(URL.createObjectURL(blob))).checks;
      },
      `export const checks = [];\n${withChecks(code)}`,
    );
    expect(errors).toEqual([]);
    for (const [actual, stated] of checks) expect(actual).toEqual(stated);
  });
});

test.for(PAGES)('the links of $path lead to files', ({ path, text }) => {
  const prose = text.replace(/```[^]*?```|`[^`\n]*`/g, '');
  const targets = [...prose.matchAll(/\]\((?!\w+:|#)([^)#]+)/g)].map(([, target]) => target);
  const isMissing = (target: string) => !existsSync(join(projectRoot, dirname(path), target));
  expect(targets.filter(isMissing)).toEqual([]);
});
