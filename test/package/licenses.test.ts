import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { beforeAll, expect, test } from 'vitest';
import { NODE_ENTRIES, PUBLIC_ENTRIES } from '../../scripts/lib/entries.js';
import { projectRoot } from '../../scripts/lib/project.js';
import { installedPackage } from './installation.js';

/** The words in which each licence that is in use grants its rights. */
const GRANT =
  /Permission is hereby granted|Permission to use, copy|Redistribution and use|Grant of Copyright License/;
const LIBRARY_LICENSES = 'third-party-licenses.md';
const PLAYGROUND_LICENSES = 'playground/third-party-licenses.txt';

let dist: string;
const read = (file: string) => readFileSync(join(dist, file), 'utf8');
const noticeOf = (file: string) => /^\/\*![^]*?\*\//.exec(read(file))?.[0] ?? '';

beforeAll(async () => {
  dist = join(await installedPackage(), 'dist');
});

/** Another bundler tells what the sources bring in, so that the build does not vouch for itself. */
async function packagesOf(...entryPoints: string[]): Promise<string[]> {
  const { metafile } = await build({
    absWorkingDir: projectRoot,
    entryPoints,
    bundle: true,
    write: false,
    metafile: true,
    format: 'esm',
    outdir: 'unused',
    external: ['virtual:*', 'node:*', 'react'],
    loader: { '.woff2': 'file', '.xml': 'text' },
  });
  const names = Object.values(metafile.outputs)
    .flatMap(({ inputs }) => Object.entries(inputs))
    .filter(([, { bytesInOutput }]) => bytesInOutput > 0)
    .flatMap(([path]) => /.*node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(path)?.[1] ?? []);
  return [...new Set(names)];
}

function withoutText(names: string[], file: string): string[] {
  const sections = read(file).split(/^## /m);
  const hasText = (name: string) =>
    sections.some((section) => section.startsWith(`${name} `) && GRANT.test(section));
  return names.filter((name) => !hasText(name));
}

test('each package in the library and its worker has its licence text', async () => {
  const entries = Object.values({ ...PUBLIC_ENTRIES, ...NODE_ENTRIES });
  const names = await packagesOf('workers/standard.ts', ...entries);
  expect(names).toEqual(expect.arrayContaining(['saxes', 'idb', 'parse5', 'lit-html']));
  expect(withoutText([...names, 'Snowball'], LIBRARY_LICENSES)).toEqual([]);
});

test('so has each in the playground, its fonts and its service worker', async () => {
  const app = ['src/ui/app/main.ts', 'src/ui/app/page.css'];
  const names = await packagesOf('workers/standard.ts', ...app);
  // Each part of Workbox leaves its name and version in the script.
  for (const [, part] of read('playground/sw.js').matchAll(/workbox:([a-z-]+):\d/g)) {
    names.push(`workbox-${part}`);
  }
  expect(names).toEqual(expect.arrayContaining(['@fontsource-variable/inter', 'workbox-core']));
  expect(withoutText([...names, 'Snowball'], PLAYGROUND_LICENSES)).toEqual([]);
});

test('the worker and the scripts of the playground say what is in them', async () => {
  const notice = noticeOf('worker.js');
  expect(notice).toContain(LIBRARY_LICENSES);
  const names = await packagesOf('workers/standard.ts');
  expect(names.filter((name) => !notice.includes(name))).toEqual([]);

  const assets = readdirSync(join(dist, 'playground/assets')).filter((name) => /\.js$/.test(name));
  const notices = assets.map((name) => noticeOf(`playground/assets/${name}`)).join();
  expect(notices).toContain('saxes');
  expect(notices).toContain('@codemirror/view');
  expect(noticeOf('playground/sw.js')).toContain('workbox-core');
});
