import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Schema } from 'node-schematron';
import type { Page } from 'playwright';
import { testProgram } from '../../../scripts/lib/test-programs.js';
import type { Bench, Section } from '../bench.js';
import { timed, warmMedian } from '../measure.js';
import { invoice, orders, ORDERS_XSD, rules } from './validation-inputs.js';

interface Times {
  first: number;
  warm: number;
}

type Row = [work: string, first: number, warm: number, peerFirst?: number, peerWarm?: number];

/** In a new worker, with the schema stored. With `isNew`, each run has a schema to compile. */
async function timeValidation(
  bench: Bench,
  page: Page,
  files: { document: string; schema: string },
  { asText = false, isNew = false, problems = 0 } = {},
): Promise<Times> {
  for (const [name, text] of Object.entries(files))
    writeFileSync(join(bench.folder, `${name}.xml`), text);
  return page.evaluate(
    async ({ asText, isNew, problems, budget }) => {
      const { validate, findProblems } = await importModule('/xylite/extensions/validate.js');
      const store = await xylite.open({ storage: 'memory', extensions: [validate] });
      const read = async (name: string) =>
        (await fetch(`/files/${name}.xml`, { cache: 'no-store' })).text();
      const [document, schema] = [await read('document'), await read('schema')];
      await store.db('db').put('schema.xml', schema);
      if (!asText) await store.db('db').put('document.xml', document);
      let runs = 0;
      const run = () =>
        tools.timed(async () => {
          const given = isNew ? `${schema}<!--${runs++}-->` : 'db/schema.xml';
          const found = await findProblems(store, asText ? document : 'db/document.xml', given);
          if (found.length !== problems) throw new Error(`It found ${found.length} problems.`);
        });
      const times = { first: await run(), warm: await tools.warmMedian(run, budget) };
      await store.close();
      return times;
    },
    { asText, isNew, problems, budget: bench.settings.budget },
  );
}

async function timePeer(bench: Bench, work: () => unknown): Promise<Times> {
  return {
    first: await timed(work),
    warm: await warmMedian(() => timed(work), bench.settings.budget),
  };
}

async function xsdRows(bench: Bench, page: Page): Promise<Row[]> {
  const megabytes = bench.settings.scale;
  const files = { document: orders(megabytes * 1e6), schema: ORDERS_XSD };
  const ours = {
    stored: await timeValidation(bench, page, files),
    text: await timeValidation(bench, page, files, { asText: true }),
  };
  const xmllint = testProgram('xmllint');
  const options = { cwd: bench.folder, stdio: 'ignore' } as const;
  const lint = () =>
    execFileSync(xmllint, ['--noout', '--schema', 'schema.xml', 'document.xml'], options);
  const peer = xmllint && (await timePeer(bench, lint));
  return Object.entries(ours).map(([form, { first, warm }]) => {
    const work = `XSD, ${megabytes} MB, ${form}`;
    for (const [run, time] of peer ? Object.entries({ first, warm }) : []) {
      const measured = time / Math.min(peer.first, peer.warm);
      bench.report.target({
        work: `${work}, ${run}`,
        ratio: "Xylite ÷ xmllint's better time",
        measured,
        atMost: 3,
      });
    }
    return [work, first, warm, peer?.first, peer?.warm];
  });
}

async function checkingRow(bench: Bench, page: Page, parts: number): Promise<Row> {
  const files = { document: invoice(parts), schema: rules(1000) };
  const { first, warm } = await timeValidation(bench, page, files, { asText: true, problems: 2 });
  let schema: Schema | undefined;
  const peer = await timePeer(bench, () => {
    const { length } = (schema ??= Schema.fromString(files.schema)).validateString(files.document);
    if (length !== 2) bench.report.failure(`node-schematron found ${length} problems.`);
  });
  const work = `Schematron, 1,000 assertions, ${parts} of 200 rules fire`;
  bench.report.target({
    work,
    ratio: 'node-schematron ÷ Xylite',
    measured: peer.warm / warm,
    atLeast: 10,
  });
  return [work, first, warm, peer.first, peer.warm];
}

async function compilingRows(bench: Bench, page: Page): Promise<Row[]> {
  const rows: Row[] = [];
  for (const assertions of [1000, 10_000]) {
    const files = { document: invoice(0), schema: rules(assertions) };
    const { first, warm } = await timeValidation(bench, page, files, { isNew: true });
    rows.push([
      `Schematron, compiling ${assertions.toLocaleString('en-US')} assertions`,
      first,
      warm,
      undefined,
      undefined,
    ]);
  }
  const [ratio, measured] = ['Time at ten times the size ÷ time', rows[1][2] / rows[0][2]];
  bench.report.target({ work: 'Compile Schematron', ratio, measured, atMost: 15 });
  return rows;
}

export const validationSection: Section = {
  name: 'validation',
  title: 'Validation',
  async run(bench) {
    const page = await bench.openTab();
    bench.report.table(
      ['work', 'first, ms', 'warm, ms', "peer's first, ms", "peer's warm, ms"],
      [
        ...(await xsdRows(bench, page)),
        await checkingRow(bench, page, 20),
        await checkingRow(bench, page, 200),
        ...(await compilingRows(bench, page)),
      ],
    );
  },
};
