import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync, zipSync } from 'fflate';
import type { Bench, Section } from '../bench.js';

const NOTE = 'Some words about this record, to give it the length of an ordinary one';

const jsonRecord = (id: number) =>
  JSON.stringify({ id, name: `Zoë ${id}`, price: id / 8, tags: ['new'], note: NOTE });
const xmlRecord = (id: number) =>
  `<record id="${id}"><name>Zoë ${id}</name><price>${id / 8}</price><note>${NOTE}</note></record>\n`;

/** Records up to about `size` bytes. */
function records(size: number, record: (id: number) => string, separator = ''): string {
  const count = Math.ceil(size / (record(size / 200).length + 1 + separator.length));
  return Array.from({ length: count }, (_, id) => record(id)).join(separator);
}

const xml = (size: number) => Buffer.from(`<records>${records(size, xmlRecord)}</records>`);

/** By extension. An archive's size is that of the XML in it. */
const SAMPLES: Record<string, (size: number) => string | Uint8Array> = {
  xml,
  json: (size) => `[${records(size, jsonRecord, ',\n')}]`,
  jsonl: (size) => records(size, jsonRecord, '\n'),
  csv: (size) =>
    `id,name,price,note\n${records(size, (id) => `${id},Zoë ${id},${id / 8},"${NOTE}"\n`)}`,
  html: (size) => `<table>${records(size, (id) => `<tr id=r${id}><td>Zoë ${id}<td>${NOTE}\n`)}`,
  txt: (size) => records(size, (id) => `${id} ${NOTE}\n`),
  'xml.gz': (size) => gzipSync(xml(size), { level: 1 }),
  zip: (size) => zipSync({ 'records.xml': xml(size) }, { level: 1 }),
};

async function timePut(bench: Bench, extension: string, size: number): Promise<number> {
  const name = `records.${extension}`;
  writeFileSync(join(bench.folder, name), SAMPLES[extension](size));
  const page = await bench.openTab();
  const time = await page.evaluate(async (path) => {
    const store = await xylite.open({ storage: 'memory' });
    const file = await (await fetch(`/files/${path}`, { cache: 'no-store' })).blob();
    return tools.timed(() => store.db('formats').put(path, file));
  }, name);
  await page.close();
  return time;
}

export const formatsSection: Section = {
  name: 'formats',
  title: 'Loading each format',
  async run(bench) {
    const megabytes = bench.settings.scale;
    const rows: [string, number, number][] = [];
    for (const extension of Object.keys(SAMPLES).filter((each) => bench.isSelected(each))) {
      const small = await timePut(bench, extension, megabytes * 1e6);
      rows.push([`.${extension}`, small, await timePut(bench, extension, megabytes * 1e7)]);
    }
    const sizes = [`${megabytes} MB, ms`, `${megabytes * 10} MB, ms`];
    bench.report.table(['One put into a new memory store', ...sizes], rows);
    for (const [name, small, large] of rows) {
      const ratio = 'Time at ten times the size ÷ time';
      bench.report.target({ work: `Load ${name}`, ratio, measured: large / small, atMost: 15 });
    }
  },
};
