import { execFileSync } from 'node:child_process';
import { availableParallelism, cpus, totalmem } from 'node:os';
import { parseArgs } from 'node:util';
import { findChromium } from '../../scripts/lib/install.js';
import setUp from '../support/global-setup.js';
import { temporaryFolder } from '../support/run-folder.js';
import { hasShared, SHARED_ADVICE } from '../support/shared.js';
import { Bench, type Settings } from './bench.js';
import { Report } from './report.js';
import { SECTIONS } from './sections.js';

const SECTION_NAMES = SECTIONS.map(({ name }) => name);

const USAGE = `Usage: npm run bench -- [section…] [options]

Sections, by default all: ${SECTION_NAMES.join(', ')}

  --only PATTERN   the queries whose whole name matches, such as 'Q[1-5]|group-.*'
  --scale N        XMark's size in units of 3.5 MB (10)
  --peers LIST     of basex,saxon,fontoxpath (all three), or none
  --budget MS      the time to warm up, and again to measure, each query (400)
  --profile FOLDER writes the worker's CPU profiles there, from a build that is not minified`;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    only: { type: 'string' },
    scale: { type: 'string', default: '10' },
    peers: { type: 'string', default: 'basex,saxon,fontoxpath' },
    budget: { type: 'string', default: '400' },
    profile: { type: 'string' },
    help: { type: 'boolean' },
  },
});

async function describeMachine(): Promise<string> {
  const version = execFileSync(await findChromium(), ['--version'], { encoding: 'utf8' });
  const memory = `${Math.round(totalmem() / 2 ** 30)} GiB`;
  const processor = `${availableParallelism()} cores of ${cpus()[0].model}`;
  return `${processor}, ${memory}. ${version.match(/^\D+[\d.]+/)![0]}, Node ${process.version}.`;
}

async function runSections(settings: Settings): Promise<void> {
  const report = new Report();
  const folder = temporaryFolder('files');
  report.paragraph(await describeMachine());
  for (const section of SECTIONS) {
    if (positionals.length > 0 && !positionals.includes(section.name)) continue;
    report.heading(section.title);
    const bench = new Bench(settings, report, folder);
    const start = performance.now();
    await section.run(bench).catch((error) => report.failure(error.stack));
    await bench.close();
    console.error(`(${section.name} took ${Math.round((performance.now() - start) / 1000)} s)`);
  }
  report.printTargets();
}

if (values.help || positionals.some((name) => !SECTION_NAMES.includes(name))) {
  console.error(USAGE);
  process.exitCode = values.help ? 0 : 2;
} else if (!hasShared) {
  console.error(SHARED_ADVICE);
  process.exitCode = 1;
} else {
  if (values.profile) process.env.XYLITE_READABLE = '1';
  const tearDown = setUp();
  await runSections({
    scale: Number(values.scale),
    budget: Number(values.budget),
    only: values.only === undefined ? undefined : new RegExp(`^(${values.only})$`),
    peers: values.peers.split(','),
    profiles: values.profile,
  }).finally(tearDown);
}
