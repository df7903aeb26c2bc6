import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { testProgram } from '../../../scripts/lib/test-programs.js';
import { builtLibrary } from '../../support/builds.js';
import { DOCBOOK_XSL, docbookBook } from '../../support/docbook.js';
import { sharedPath } from '../../support/shared.js';
import type { Bench, Section } from '../bench.js';
import { bestOf, geometricMean, timed } from '../measure.js';
import type { Cell } from '../report.js';
import { STYLESHEETS } from '../stylesheets.js';

const require = createRequire(import.meta.url);
const BUDGET = 250;
const xsltproc = testProgram('xsltproc');

/** What it reports for running the stylesheet and writing the result, without parsing either. */
function timeInXsltproc(bench: Bench, text: string, source: string): number {
  const [stylesheet, output] = ['sheet.xsl', 'sheet.out'].map((name) => join(bench.folder, name));
  writeFileSync(stylesheet, text);
  const { stderr } = spawnSync(xsltproc!, ['--timing', '-o', output, stylesheet, source]);
  return Number(/saving result took (\d+) ms/.exec(String(stderr))![1]);
}

/** Without what serializers may write in several ways. */
const essenceOf = (text: string) => text.replace(/<[?!][^>]*>|<meta[^>]*>|&#?\w+;|\s/g, '');

function compiledBySaxon(bench: Bench, name: string, text: string): unknown {
  const [source, compiled] = ['xsl', 'sef.json'].map((ending) =>
    join(bench.folder, `${name}.${ending}`),
  );
  if (!existsSync(compiled)) {
    writeFileSync(source, text);
    execFileSync(process.execPath, [
      require.resolve('xslt3'),
      `-xsl:${source}`,
      `-export:${compiled}`,
      '-nogo',
    ]);
  }
  return JSON.parse(readFileSync(compiled, 'utf8'));
}

export async function measureStylesheets(bench: Bench, library: string): Promise<void> {
  const saxon = require('saxon-js');
  const { compileStylesheet } = await import(pathToFileURL(join(library, 'xslt.js')).href);
  const { parseXml } = await import(pathToFileURL(join(library, 'engine.js')).href);
  const file = sharedPath('data/factbook.xml');
  const ours = parseXml(readFileSync(file));
  const theirs = await saxon.getResource({ file, type: 'xml' });

  const rows: Cell[][] = [];
  const ratios = { saxon: [] as number[], first: [] as number[], xsltproc: [] as number[] };
  for (const [name, { text, isXslt1 }] of Object.entries(STYLESHEETS)) {
    if (!bench.isSelected(name)) continue;
    const sheet = compileStylesheet(text);
    const run = () => timed(() => sheet.transform(ours).serialize());
    const [first, warm] = [await run(), await bestOf(run, BUDGET)];

    const stylesheetInternal = compiledBySaxon(bench, name, text);
    let expected = '';
    const options = { stylesheetInternal, sourceNode: theirs, destination: 'serialized' };
    const runSaxon = () => timed(() => (expected = saxon.transform(options).principalResult));
    const saxonFirst = await runSaxon();
    const saxonWarm = saxonFirst > 4 * BUDGET ? saxonFirst : await bestOf(runSaxon, BUDGET);
    const native =
      isXslt1 && xsltproc
        ? await bestOf(async () => timeInXsltproc(bench, text, file), 0)
        : undefined;

    if (essenceOf(sheet.transform(ours).serialize()) !== essenceOf(expected))
      throw new Error(`Xylite and SaxonJS disagree on ${name}.`);
    rows.push([name, first, warm, saxonFirst, saxonWarm, native]);
    ratios.saxon.push(saxonWarm / warm);
    ratios.first.push(saxonFirst / first);
    if (native) ratios.xsltproc.push(native / warm);
  }
  const { report } = bench;
  report.table(['ms', 'Xylite, first', 'Xylite', 'SaxonJS, first', 'SaxonJS', 'xsltproc'], rows);
  const ratio = 'SaxonJS ÷ Xylite';
  report.target({ work: 'XSLT, warm', ratio, measured: geometricMean(ratios.saxon), atLeast: 3 });
  report.target({
    work: 'XSLT, first run',
    ratio,
    measured: geometricMean(ratios.first),
    atLeast: 3,
  });
  if (xsltproc)
    report.target({
      work: 'XSLT 1.0, warm',
      ratio: 'xsltproc ÷ Xylite',
      measured: geometricMean(ratios.xsltproc),
      atLeast: 1,
    });
}

export async function measureDocbook(bench: Bench, library: string): Promise<void> {
  const [book, script, output] = ['book.xml', 'docbook.mjs', 'book.html'].map((name) =>
    join(bench.folder, name),
  );
  const stylesheet = `${DOCBOOK_XSL}/html/docbook.xsl`;
  writeFileSync(
    script,
    `import { readFileSync, writeFileSync } from 'node:fs';
    import { compileStylesheet } from '${pathToFileURL(join(library, 'xslt.js'))}';
    const [stylesheet, book, output] = process.argv.slice(2);
    const resolver = { resource: (uri) => ({ content: readFileSync(new URL(uri)) }) };
    const sheet = compileStylesheet(readFileSync(stylesheet), { baseUri: 'file://' + stylesheet, resolver });
    writeFileSync(output, sheet.transform(readFileSync(book)).serialize());`,
  );
  const timeOf = (program: string, ...args: string[]) =>
    bestOf(
      () =>
        timed(() => {
          const { status, stderr } = spawnSync(program, args);
          if (status !== 0) throw new Error(String(stderr));
        }),
      2000,
    );
  const rows: Cell[][] = [];
  for (const chapters of [2, 30]) {
    const text = docbookBook(chapters);
    writeFileSync(book, text);
    const ours = await timeOf(process.execPath, script, stylesheet, book, output);
    const theirs = await timeOf(xsltproc!, '-o', output, stylesheet, book);
    const work = `DocBook, ${Math.round(text.length / 1000)} kB`;
    rows.push([work, ours, theirs]);
    bench.report.target({ work, ratio: 'Xylite ÷ xsltproc', measured: ours / theirs, atMost: 3 });
  }
  bench.report.table(['A new process, ms', 'Xylite', 'xsltproc'], rows);
}

export const xsltSection: Section = {
  name: 'xslt',
  title: 'XSLT, in Node',
  async run(bench) {
    const library = await builtLibrary();
    await measureStylesheets(bench, library);
    if (xsltproc && testProgram('docbook-xsl') && bench.isSelected('DocBook'))
      await measureDocbook(bench, library);
  },
};
