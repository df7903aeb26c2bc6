/** Finds the third-party works that a bundle's modules come from, and their licence texts. */
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { projectRoot } from '../project.js';

const PACKAGE_FOLDER = /^.*[\\/]node_modules[\\/](?:@[^\\/]+[\\/])?[^\\/]+/;
const LICENSE_FILE = /^(third-party-)?(licen[cs]e|copying|notice)/i;
/** Vite's file goes on to list what is in Vite itself, none of which it puts into a bundle. */
const TOOL_DEPENDENCIES = /^# Licenses of bundled dependencies[^]*/m;

/** The package whose licence covers the helpers that a build tool generates, by their ids. */
const GENERATED_CODE = {
  '\0rolldown/': 'rolldown',
  '\0vite/': 'vite',
  // The runtime is built into Rolldown. This package has the same repository and licence.
  '\0@oxc-project+runtime': '@oxc-project/types',
};
const OWN_GENERATED_CODE = '\0xylite:';

/** Files in `texts` for what a package leaves out, as its upstream has them. */
const MISSING_TEXTS = {
  // It only refers to the licence.
  '@orama/stemmers': 'apache-2.0.txt',
  // Of its two licences, the Eclipse Distribution License, as JTS has it.
  jsts: 'edl-1.0.txt',
  // LICENSE in github.com/lddubeau/saxes.
  saxes: 'saxes.txt',
};

/** Works that a package contains without saying so. */
const EMBEDDED_WORKS = {
  // The stemmers are the Snowball compiler's output. COPYING in github.com/snowballstem/snowball.
  '@orama/stemmers': { name: 'Snowball', license: 'BSD-3-Clause', file: 'snowball.txt' },
};

/**
 * Each work's `name`, `version`, `license` and `texts`, in the order of the names. It throws if one
 * has no text. A module is a file's absolute path, or the id of generated code.
 */
export function worksIn(moduleIds) {
  const folders = new Set(moduleIds.flatMap((id) => packageFolderOf(id) ?? []));
  const works = [...folders].sort().flatMap(worksInPackage);
  return works.sort((left, right) => left.name.localeCompare(right.name, 'en'));
}

function packageFolderOf(id) {
  if (id.startsWith(OWN_GENERATED_CODE)) return undefined;
  if (!id.startsWith('\0')) return PACKAGE_FOLDER.exec(id)?.[0];
  const prefix = Object.keys(GENERATED_CODE).find((each) => id.startsWith(each));
  if (prefix) return join(projectRoot, 'node_modules', GENERATED_CODE[prefix]);
  throw new Error(
    `The origin of the bundled module ${id.slice(1)} is unknown. ` +
      `Add it to GENERATED_CODE in ${import.meta.filename}.`,
  );
}

function worksInPackage(folder) {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const texts = readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isFile() && LICENSE_FILE.test(entry.name))
    .map((entry) => readFileSync(join(folder, entry.name), 'utf8').replace(TOOL_DEPENDENCIES, ''));
  if (MISSING_TEXTS[name]) texts.push(keptText(MISSING_TEXTS[name]));
  if (texts.join('').trim() === '') {
    throw new Error(
      `${name} ${version} is bundled, but has no licence text. ` +
        `Add its upstream's to MISSING_TEXTS in ${import.meta.filename}.`,
    );
  }
  const works = [{ name, version, license, texts }];
  const embedded = EMBEDDED_WORKS[name];
  if (embedded) works.push({ ...embedded, texts: [keptText(embedded.file)] });
  return works;
}

function keptText(file) {
  return readFileSync(join(import.meta.dirname, 'texts', file), 'utf8');
}
