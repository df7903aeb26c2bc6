import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { open } from '../../src/disk.js';
import { temporaryFolder } from '../support/run-folder.js';
import { bundledCommand } from '../support/server/command.js';
import { PASSWORD, startServer, type RunningServer } from '../support/server/process.js';
import { ProtocolClient } from '../support/server/protocol-client.js';

const KILLS = 20;

let command: string;
beforeAll(async () => void (command = await bundledCommand()));

async function start(data: string, flags: string[] = [], password?: string | null) {
  const server = await startServer(command, ['--data', data, ...flags], password);
  onTestFinished(() => server.stop('SIGKILL'));
  return server;
}

/** A file's name tells its content, and every fourth is large enough for several chunks. */
const contentOf = (number: number) => `${number};`.repeat(number % 4 === 0 ? 200_000 : 10);

async function writeUntilKilled(server: RunningServer, state: any, writer: number): Promise<void> {
  const both = `for $name in ('left', 'right') return insert node <n>NUMBER</n> into db:open($name)/*`;
  try {
    for (;;) {
      const number = state.next++;
      const { status } = await (writer % 2 === 0
        ? server.query(both.replace('NUMBER', String(number)))
        : server.ask(`/webdav/files/${number}.bin`, { method: 'PUT', body: contentOf(number) }));
      state.statuses.add(status);
      state[writer % 2 === 0 ? 'updates' : 'files'].push(String(number));
      state.onAcknowledged();
    }
  } catch {
    // The server is gone.
  }
}

test(`killed ${KILLS} times while it writes, it loses nothing acknowledged and keeps no half`, async () => {
  const data = temporaryFolder('killed');
  const state = { next: 0, updates: [], files: [], statuses: new Set(), onAcknowledged() {} };
  const lines = async (server: RunningServer, text: string) =>
    (await server.query(text)).text.split('\n');
  for (let round = 0; round <= KILLS; round++) {
    const server = await start(data);
    if (round === 0)
      await server.command('CREATE DB left <a/>; CREATE DB right <a/>; CREATE DB files');
    const left = await lines(server, `db:open('left')//n/string()`);
    expect(await lines(server, `db:open('right')//n/string()`)).toEqual(left);
    expect(left).toEqual(expect.arrayContaining(state.updates));
    const files = await lines(server, `db:list-details('files') ! (. || ' ' || @size)`);
    const describe = (number: string) => `${number}.bin ${contentOf(Number(number)).length}`;
    expect(files).toEqual(expect.arrayContaining(state.files.map(describe)));
    expect(files.filter((line) => line && line !== describe(line.split('.')[0]))).toEqual([]);
    if (round === KILLS) break;

    const acknowledged = new Promise<void>((resolve) => (state.onAcknowledged = resolve));
    const writers = [0, 1, 2, 3].map((writer) => writeUntilKilled(server, state, writer));
    await acknowledged;
    await sleep((round * 7) % 60);
    await server.stop('SIGKILL');
    await Promise.all(writers);
  }
  expect([...state.statuses].sort()).toEqual([200, 201]);
});

test('a folder has one user at a time, however long its path', async () => {
  const data = join(temporaryFolder('one'), 'deep'.repeat(30));
  const server = await start(data);
  await expect(start(data)).rejects.toThrow(/ended with 1.*in use/);
  await expect(open(data)).rejects.toMatchObject({ code: 'xylite:blocked' });
  await server.command('CREATE DB shop <a>1</a>');
  await server.stop('SIGKILL');

  const outcomes = await Promise.allSettled([open(data), open(data)]);
  const opened = outcomes.flatMap((each) => (each.status === 'fulfilled' ? each.value : []));
  expect(opened.length).toBeLessThan(2);
  await opened[0]?.close();
  const store = await open(data);
  expect([store.storage, await store.db('shop').query('string(/a)')]).toEqual(['disk', ['1']]);
  await store.close();
  expect(readdirSync(data).sort()).toEqual(['logs', 'xylite.sqlite']);
});

test('a password is made and shown once, and the digest is kept only while TCP is on', async () => {
  const data = temporaryFolder('password');
  const first = await start(data, ['--tcp-port', '0'], null);
  const password = /once, is: (\w{28})$/m.exec(first.output())![1];
  const digest = createHash('md5').update(`admin:BaseX:${password}`).digest('hex');
  const stored = () =>
    readdirSync(data)
      .filter((name) => /sqlite(-wal)?$/.test(name))
      .map((name) => readFileSync(join(data, name), 'latin1'))
      .join();
  (await ProtocolClient.logIn(first.tcpPort, 'admin', password)).close();
  await first.stop();
  expect([stored().includes(digest), stored().includes(password)]).toEqual([true, false]);

  const second = await start(data, [], null);
  expect(second.output()).not.toContain('password');
  expect((await second.query('1', { login: `admin:${password}` })).status).toBe(200);
  expect(stored().includes(digest)).toBe(false);
  await second.stop();

  const third = await start(data, ['--tcp-port', '0'], null);
  await expect(ProtocolClient.logIn(third.tcpPort, 'admin', password)).rejects.toThrow('refused');
  await third.query('1', { login: `admin:${password}` });
  (await ProtocolClient.logIn(third.tcpPort, 'admin', password)).close();
  expect((await third.query('1', { login: `admin:${PASSWORD}` })).status).toBe(401);
});

test('the command and its console work on the store that a program wrote', async () => {
  const data = temporaryFolder('console');
  const store = await open(data);
  await store.db('shop').put('a.xml', '<a><b/><b/></a>');
  await store.close();
  const xylite = (input: string, ...args: string[]) =>
    spawnSync(process.execPath, [command, '--data', data, ...args], { input, encoding: 'utf8' });
  const typed = 'OPEN shop\ndelete node \\\n(//b)[1]\n1 +\ncount(//b)\nEXIT\n7\n';
  expect(xylite(typed, '--console')).toMatchObject({
    stdout: '1\n',
    stderr: expect.stringContaining('XPST0003'),
  });
  expect(xylite('', `db:open('shop')`).stdout).toBe('<a><b/></a>\n');
  expect(xylite('', '-I', '<a/>', '1').status).toBe(2);
});

test('a file that is no store is reported and left as it is', async () => {
  const data = join(temporaryFolder('damaged'), 'data');
  mkdirSync(data);
  writeFileSync(join(data, 'xylite.sqlite'), 'not SQLite '.repeat(100));
  await expect(open(data)).rejects.toMatchObject({ code: 'xylite:damaged' });
  expect(readFileSync(join(data, 'xylite.sqlite'), 'utf8')).toBe('not SQLite '.repeat(100));
});
