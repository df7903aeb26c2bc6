/** BaseX's own answers, and the clients that people have. */
import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { testProgram } from '../../scripts/lib/test-programs.js';
import { writeFiles } from '../package/installation.js';
import { temporaryFolder } from '../support/run-folder.js';
import { loadHttpCases } from '../support/server/http-cases.js';
import { PASSWORD } from '../support/server/process.js';
import { useServer } from '../support/server/use-server.js';
import { hasShared } from '../support/shared.js';

const server = useServer(['--tcp-port', '0']);

async function run(name: string, args: string[], home: string, input = ''): Promise<string> {
  const env = { ...process.env, HOME: home, JAVA_ARGS: `-Dorg.basex.path=${home}/` };
  const running = promisify(execFile)(testProgram(name), args, { cwd: home, env });
  running.child.stdin!.end(input);
  return (await running).stdout;
}

test.skipIf(!hasShared)("gives BaseX's answers to REST and RESTXQ requests", async () => {
  const { cases, writeModules, failuresOf } = await loadHttpCases();
  writeModules(cases, server.webapp);
  expect(cases.length).toBeGreaterThan(80);
  expect(await failuresOf(cases, server.origin, `admin:${PASSWORD}`)).toEqual([]);
});

test.skipIf(!testProgram('litmus'))('passes litmus without a warning', async () => {
  const args = ['-k', `${server.origin}/webdav/`, 'admin', PASSWORD];
  const output = await run('litmus', args, temporaryFolder('litmus'));
  const passed = [...output.matchAll(/(\d+) passed, 0 failed/g)].map(([, count]) => Number(count));
  expect(passed).toEqual([16, 13, 30, 41, 4]);
  expect(output).not.toContain('WARNING');
});

test.skipIf(!testProgram('cadaver'))('lets cadaver edit a database as a folder', async () => {
  const home = temporaryFolder('cadaver');
  const content = '<?xml version="1.0"?>\r\n<!-- jam -->\r\n<jar><![CDATA[Größe & fig]]></jar>\r\n';
  writeFiles(home, {
    '.netrc': `machine 127.0.0.1 login admin password ${PASSWORD}`,
    'a.xml': content,
  });
  const script = `mkcol pantry\ncd pantry\nmkcol top\nput a.xml top/a.xml\nlock top/a.xml
    put a.xml top/a.xml\nunlock top/a.xml\ncopy top low\nmove low/a.xml b.xml\nget b.xml b.xml\nls\n`;
  const output = await run('cadaver', [`${server.origin}/webdav/`], home, script);
  expect(output).not.toMatch(/failed/i);
  expect(output).toMatch(/Coll: +low[^]*b\.xml/);
  expect(readFileSync(join(home, 'b.xml'), 'utf8')).toBe(content);
  expect((await server.query(`db:open('pantry') ! db:path(.)`)).text).toBe('top/a.xml\nb.xml');
});

test.skipIf(!testProgram('basexclient'))('serves basexclient', async () => {
  const login = ['-n127.0.0.1', `-p${server.tcpPort}`, '-Uadmin', `-P${PASSWORD}`];
  const commands = 'CREATE DB java <a>1</a>\nADD TO b.xml <a>2</a>\nCREATE USER duke secret';
  const steps = ['-c', commands, '-bn=4', '-q', 'declare variable $n external;\nsum(/a) * $n'];
  const typed = 'LIST java\nXQUERY 1 +\nSHOW USERS\nEXIT\n';
  const home = temporaryFolder('basexclient');
  expect(await run('basexclient', [...login, ...steps], home)).toBe('12');
  expect(await run('basexclient', login, home, typed)).toMatch(/2 Resource\(s\)[^]*duke +none/);
});

test("serves npm's basex", async () => {
  const { Session } = createRequire(import.meta.url)('basex');
  const session = new Session('127.0.0.1', server.tcpPort, 'admin', PASSWORD);
  const call = (target: any, method: string, ...args: unknown[]) =>
    promisify(target[method].bind(target))(...args);
  await call(session, 'create', 'npm', '<a>é</a>');
  await call(session, 'add', 'b.xml', '<a>b</a>');
  await call(session, 'replace', 'b.xml', '<a>c</a>');
  await call(session, 'store', 'c.txt', 'raw');
  expect((await call(session, 'execute', 'RETRIEVE c.txt')).result).toBe('raw');
  const query = session.query('declare variable $n as xs:integer external; /a/string(), $n + 1');
  await call(query, 'bind', 'n', '41', '');
  expect((await call(query, 'results')).result).toEqual(['é', 'c', '42']);
  await call(query, 'close');
  await expect(call(session, 'execute', 'XQUERY 1 +')).rejects.toMatch('[XPST0003]');
  await call(session, 'close');
});
