/** `file:` and `proc:` as the command has them. */
import {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { commandExtensions } from '../../../../src/cli/extensions.js';
import { serviceWith } from '../../../support/command-service.js';
import { answerOf, PAUSE, PAUSING_MODULE, storeWith } from './stores.js';

async function openCommand(system = true) {
  const folder = mkdtempSync(join(tmpdir(), 'xylite-system-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const service = await serviceWith(commandExtensions({ system }));
  await service.call('registerModule', { namespace: 'urn:app', url: PAUSING_MODULE });
  const prolog = `declare variable $d := '${folder}/';`;
  const ask = (query: string, options = {}) =>
    service.call('serialize', { text: prolog + query, ...options }).catch((error) => error.code);
  return { folder, ask };
}

it.each([
  [`proc:system('echo', ('$HOME;', '*'))`, '$HOME; *\n'],
  [`proc:system('cat', (), map { 'input': 'é', 'encoding': 'latin1' })`, 'é'],
  [`proc:system('echo', 'a', 'UTF-8')`, 'a\n'],
  [
    `proc:system('pwd', (), map { 'dir': $d }) = file:path-to-native($d) ! replace(., '/$', '&#10;')`,
    'true',
  ],
  [
    `proc:execute('sh', ('-c', 'echo o; echo e >&amp;2; exit 3'))`,
    '<result><output>o\n</output><error>e\n</error><code>3</code></result>',
  ],
  [`try { proc:system('sh', ('-c', 'exit 3')) } catch proc:code0003 { 'three' }`, 'three'],
  [`proc:system($d || 'none')`, 'proc:error'],
  [`proc:execute($d || 'none')/*/name()`, 'error'],
  [`proc:fork($d || 'none')`, 'proc:error'],
  [`proc:system('echo', (), map { 'encoding': 'none' })`, 'proc:encoding'],
  [`proc:system('sleep', '100', map { 'timeout': 0.1 })`, 'proc:timeout'],
  [
    `proc:property('file.separator'), proc:property('none'), proc:property-names() = 'os.name'`,
    '/\ntrue',
  ],
])('%s', async (query, answer) => {
  expect(await (await openCommand()).ask(query)).toBe(answer);
});

it('repeats no write and no process when the query starts again', async () => {
  const { folder, ask } = await openCommand();
  const query = `file:exists($d || 'log'), file:append-text($d || 'log', 'a'),
    proc:system('sh', ('-c', 'printf b >> log'), map { 'dir': $d })[.], ${PAUSE},
    file:create-temp-file('', '', $d)[not(.)], ${PAUSE}, file:read-text($d || 'log')`;
  expect(await ask(query)).toBe('false\nab');
  expect(readdirSync(folder)).toHaveLength(2);
});

it('forks a process, and ends one at the timeout', async () => {
  const { folder, ask } = await openCommand();
  await ask(`proc:fork('sh', ('-c', 'cat > forked'), map { 'dir': $d, 'input': 'x' })`);
  await expect.poll(() => ask(`file:read-text($d || 'forked')`)).toBe('x');
  const stopped = `proc:system('sh', ('-c', 'echo $$ > id; exec sleep 100'), map { 'dir': $d })`;
  await expect
    .poll(async () => [await ask(stopped, { timeout: 300 }), readdirSync(folder)])
    .toEqual(['xylite:timeout', ['forked', 'id']]);
  await expect
    .poll(() => ask(`proc:execute('sh', ('-c', 'kill -0 $(cat id)'), map { 'dir': $d })/code = 0`))
    .toBe('false');
});

it('neither deletes nor walks through a link', async () => {
  const { folder, ask } = await openCommand();
  mkdirSync(join(folder, 'a'));
  writeFileSync(join(folder, 'kept'), 'x');
  symlinkSync(folder, join(folder, 'a/up'));
  expect(await ask(`file:copy($d || 'a', $d || 'b'), file:list($d, true())`)).toBe(
    'a/\na/up/\nb/\nb/up/\nkept',
  );
  expect(await ask(`file:copy($d || 'a', $d || 'b/up/a/inner')`)).toBe('file:cyclic');
  await ask(
    `file:copy($d || 'kept', $d || 'a/up/kept'), file:delete($d || 'a', true()), file:delete($d || 'b/up', true())`,
  );
  expect([readdirSync(folder), readFileSync(join(folder, 'kept'), 'utf8')]).toEqual([
    ['b', 'kept'],
    'x',
  ]);
});

it('reaches the machine only with the permission, and only in the command', async () => {
  const { ask } = await openCommand();
  expect(await ask('file:exists($d)', { permission: 'write' })).toBe('basex:permission');
  expect(await ask(`proc:system('true')`, { permission: 'create' })).toBe('basex:permission');
  const confined = await openCommand(false);
  expect([
    await confined.ask('file:exists($d)'),
    await confined.ask(`proc:system('true')`),
  ]).toEqual(['false', 'XPST0017']);
  const store = await storeWith();
  await expect(store.query(`proc:system('true')`)).rejects.toThrow('only in the xylite command');
  expect(
    await answerOf(store, `import module namespace p = 'http://basex.org/modules/proc'; 1`),
  ).toBe('1');
});
