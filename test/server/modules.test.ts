import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { writeFiles } from '../package/installation.js';
import { useServer } from '../support/server/use-server.js';

const page = (body: string) => `module namespace page = 'urn:page';
  import module namespace words = 'urn:words' at 'lib/words.xqm';
  declare %rest:path('/page') function page:show() { ${body} };`;
const words = (word: string) => `module namespace words = 'urn:words';
  declare variable $words:word := '${word}';`;

const server = useServer([], {
  'page.xqm': page('$words:word, string(doc("settings.xml"))'),
  'lib/words.xqm': words('fig'),
  'settings.xml': '<a>plum</a>',
  'main.xq': `declare option output:method 'text';
    declare %rest:path('/main') function local:main() { <a>main</a> }; error()`,
  'broken.xq': '1 +',
});
const change = (files: Record<string, string>) => writeFiles(server.webapp, files);
const textAt = async (path: string) => (await server.ask(path)).text;

test('modules are read again when they, or what they import, change', async () => {
  expect([await textAt('/page'), await textAt('/main')]).toEqual(['fig\nplum', 'main']);
  change({ 'lib/words.xqm': words('yam') });
  await expect.poll(() => textAt('/page')).toBe('yam\nplum');
  change({ 'page.xqm': page('2') });
  await expect.poll(() => textAt('/page')).toBe('2');
});

test('a broken module is reported where nothing else fits, and everywhere if it may guard', async () => {
  change({
    'new/bad.xqm': `module namespace b = 'urn:b'; declare %rest:path('/b') function b:b($x) { 1 };`,
  });
  await expect.poll(() => textAt('/b')).toMatch(/^Stopped at new\/bad.xqm, 1\/\d+:\n.*gives \$x/);
  expect(await textAt('/main')).toBe('main');
  change({
    'new/bad.xqm': `module namespace b = 'urn:b'; declare %perm:check function b:b() { 1 + };`,
  });
  await expect.poll(() => textAt('/main')).toContain('XPST0003');
  rmSync(join(server.webapp, 'new'), { recursive: true });
  await expect.poll(() => textAt('/main')).toBe('main');
});
