import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { manifest } from '../../scripts/lib/project.js';
import { Chromium } from '../support/chromium.js';
import { createApp, runIn } from './installation.js';

const BOOKS = '<books><book price="8">Emma</book><book price="20">Ulysses</book></books>';

let app: string;
let command: string;

beforeAll(async () => {
  app = await createApp({
    'books.xml': BOOKS,
    'broken.xml': '<a>\n<b></a>',
    'shelf/a.xml': '<a/>',
    'shelf/more/b.csv': 'name,price\nKim,9\n',
    'queries/main.xq': `\uFEFFimport module namespace m = 'urn:m' at 'lib.xqm'; m:twice(21)`,
    'queries/lib.xqm': `module namespace m = 'urn:m'; declare function m:twice($n) { 2 * $n };`,
    'wide.xq': Buffer.from(`\uFEFF'Größe'`, 'utf16le'),
    'legacy.xq': Buffer.from(`'Größe'`, 'latin1'),
    'broken.xq': '1,\n1 +',
    'books.json': '[]',
    'list.xsl': `<xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
      <xsl:output method="text"/><xsl:param name="over" select="0"/><xsl:param name="also" select="''"/>
      <xsl:template match="/"><xsl:value-of select="//book[@price > number($over)]"/>
        <xsl:if test="$also"><xsl:result-document href="{$also}">more</xsl:result-document></xsl:if>
      </xsl:template></xsl:stylesheet>`,
    'größe.xml': '<a/>',
    'script.bxs': 'CREATE DB shop books.xml\nXQUERY count(//book)',
  });
  command = join(app, 'node_modules/.bin/xylite');
});

function xylite(args: string[], input = '') {
  const { status, stdout, stderr } = spawnSync(command, args, {
    cwd: app,
    input,
    encoding: 'utf8',
  });
  return { status, stdout, stderr };
}

test.for<{ args: string[]; input?: string; output: string }>([
  { args: ['1 to 2'], output: '1\n2\n' },
  { args: ['-i', 'books.xml', '//book[1]'], output: '<book price="8">Emma</book>\n' },
  { args: ['--xslt', 'list.xsl', '-i', 'books.xml'], output: 'Emma Ulysses' },
  { args: ['--xslt', 'list.xsl', '-i', '-', '-b', 'over=10'], input: BOOKS, output: 'Ulysses' },
  { args: ['-ishelf', 'count(/a), //name/string()'], output: '1\nKim\n' },
  { args: ['-i', 'books.xml', '-i', 'books.json', '/*/name()'], output: 'json\n' },
  { args: ['-i', 'größe.xml', 'db:list()'], output: 'größe\n' },
  { args: ['-b', 'a= x ', '$a || "|"'], output: ' x |\n' },
  { args: ['-I', '<a>x</a>', '-q', 'string(/a)'], output: 'x\n' },
  { args: ['-i', '-', 'count(//book)'], input: BOOKS, output: '2\n' },
  { args: ['count(//book)'], input: BOOKS, output: '2\n' },
  { args: [], input: '6 * 7', output: '42\n' },
  { args: [`count(doc('books.xml')//book)`], output: '2\n' },
  { args: ['queries/main.xq'], output: '42\n' },
  { args: ['wide.xq'], output: 'Größe\n' },
  { args: ['script.bxs'], output: '2\n' },
  {
    args: ['-c', 'CREATE DB a <a/>; XQUERY insert node <b/> into /a', '/'],
    output: '<a><b/></a>\n',
  },
  { args: ['-b', `name=O'Neil; <&>, Co`, '$name'], output: `O'Neil; <&>, Co\n` },
  {
    args: ['-bn=2,m=3', 'declare variable $n as xs:integer external; $n * xs:integer($m)'],
    output: '6\n',
  },
  { args: ['-s', 'method=json,indent=no', `map { 'a': [1] }`], output: '{"a":[1]}\n' },
  { args: ['--version'], output: `${manifest.version}\n` },
])('xylite $args', ({ args, input, output }) => {
  expect(xylite(args, input)).toMatchObject({ status: 0, stdout: output });
});

test.for<{ args: string[]; status: number; message: RegExp }>([
  { args: ['1 +'], status: 1, message: /^query:1:4: \[XPST0003\]/ },
  { args: ['broken.xq'], status: 1, message: /^broken.xq:2:4: \[XPST0003\]/ },
  { args: ['-i', '-'], status: 2, message: /Give a query/ },
  { args: ['-i', 'broken.xml', '/'], status: 1, message: /^broken.xml:2:/ },
  { args: ['-i', 'missing.xml', '/'], status: 1, message: /no file or folder "missing.xml"/ },
  { args: ['missing.xq'], status: 1, message: /no file or folder "missing.xq"/ },
  { args: ['legacy.xq'], status: 1, message: /legacy.xq is not valid UTF-8/ },
  { args: ['-s', 'encoding=UTF-16', '1'], status: 2, message: /written as UTF-8/ },
  { args: ['-b', 'n', '1'], status: 2, message: /name=value/ },
  { args: ['--wrong'], status: 2, message: /--help/ },
])('xylite $args fails', ({ args, status, message }) => {
  expect(xylite(args)).toEqual({ status, stdout: '', stderr: expect.stringMatching(message) });
});

test('-i reads a pipe by its name', async () => {
  const script = `echo '<a>piped</a>' | "$0" -i /dev/stdin 'string(/a)'`;
  expect(await runIn(app, 'sh', '-c', script, command)).toBe('piped\n');
});

test('-o writes a file, which a failure leaves as it was', () => {
  xylite(['-o', 'out.txt', '1']);
  xylite(['-o', 'out.txt', '-q', '2', '-q', 'error()']);
  expect(readFileSync(join(app, 'out.txt'), 'utf8')).toBe('1\n');
});

test('--playground serves the playground on loopback', async () => {
  const server = spawn(command, ['--playground', '--port', '0']);
  onTestFinished(() => void server.kill());
  const [line] = await once(server.stdout, 'data');
  const [address] = String(line).match(/http:\/\/127\.0\.0\.1:\d+\//)!;
  expect((await fetch(`${address}..%2Fcli.js`)).status).toBe(404);

  const chromium = await Chromium.launch(address);
  onTestFinished(() => chromium.close());
  const page = await chromium.openTab();
  await page.locator('xylite-playground .cm-editor').first().waitFor();
});

test('file: and proc: work on the machine, and input that comes late repeats no write', () => {
  const query = `file:write-text('made.txt', 'x'), proc:system('cat', 'made.txt'), unparsed-text('made.txt')`;
  expect(xylite([query]).stdout).toBe('x\nx\n');
  const late = xylite([`file:append-text('made.txt', 'y'), count(//book)`], BOOKS);
  expect(late.stderr).toContain('-i -');
  expect(readFileSync(join(app, 'made.txt'), 'utf8')).toBe('xy');
});

test('--xslt writes result documents only into the folder of the output', () => {
  const write = (also: string) =>
    xylite(['--xslt', 'list.xsl', 'books.xml', '-o', 'site/index.txt', '-b', `also=${also}`]);
  expect(write('parts/more.txt').status).toBe(0);
  expect(readFileSync(join(app, 'site/parts/more.txt'), 'utf8')).toBe('more');
  expect(write('../more.txt')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('was not written'),
  });
});
