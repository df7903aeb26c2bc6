import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { manifest, projectRoot, run, runTool } from './project.js';

const CHROMIUM_NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];
const FIREFOX_NAMES = ['firefox-esr', 'firefox'];
const WEBKIT_FOLDERS = ['webkit2gtk-4.1', 'webkitgtk-6.0', 'webkit2gtk-4.0'];

function readJson(...path) {
  const file = join(projectRoot, ...path);
  return existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : undefined;
}

/** Installs the npm packages unless the locked versions are there. */
export function ensurePackages() {
  const locked = readJson('package-lock.json').packages;
  const isCurrent = (name) =>
    readJson('node_modules', name, 'package.json')?.version ===
    locked[`node_modules/${name}`]?.version;
  const names = Object.keys({ ...manifest.dependencies, ...manifest.devDependencies });
  if (names.every(isCurrent)) return;

  console.log('Installing npm packages…');
  // Without scripts, because `prepare` would build the library, which no caller needs.
  if (!run('npm', ['ci', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund'])) {
    throw new Error('npm ci failed.');
  }
}

/** The full path of the first of these programs that is on PATH. */
export function findProgram(names) {
  const folders = (process.env.PATH ?? '').split(delimiter);
  return names
    .flatMap((name) => folders.map((folder) => join(folder, name)))
    .find((path) => existsSync(path));
}

/** Installs Debian packages if we are root and have apt, and returns whether that worked. */
export function installDebianPackages(names) {
  if (process.getuid?.() !== 0 || !findProgram(['apt-get'])) return false;
  console.log(`Installing ${names.join(', ')}…`);
  const quiet = { DEBIAN_FRONTEND: 'noninteractive' };
  // One unreachable source fails the update, although the others may have what we need.
  run('apt-get', ['update', '-qq'], quiet);
  return run('apt-get', ['install', '-y', '-qq', '--no-install-recommends', ...names], quiet);
}

/** The Chromium in XYLITE_CHROMIUM, on PATH, or downloaded earlier by Playwright. */
export async function findChromium() {
  const found = process.env.XYLITE_CHROMIUM ?? findProgram(CHROMIUM_NAMES);
  if (found) return found;
  const { chromium } = await import('playwright');
  return existsSync(chromium.executablePath()) ? chromium.executablePath() : undefined;
}

export async function ensureChromium() {
  if (await findChromium()) return;
  if (installDebianPackages(['chromium']) && (await findChromium())) return;
  if (runTool('playwright/cli.js', ['install', 'chromium', '--no-shell'])) return;
  throw new Error('Could not get a Chromium. Install one, or set XYLITE_CHROMIUM to its path.');
}

/** The Firefox in XYLITE_FIREFOX or on PATH. */
export function findFirefox() {
  return process.env.XYLITE_FIREFOX ?? findProgram(FIREFOX_NAMES);
}

/** WebKitGTK's MiniBrowser, in XYLITE_WEBKIT or where Debian puts it, if Xvfb is there to show it. */
export function findWebKit() {
  if (!findProgram(['Xvfb'])) return undefined;
  const installed = readdirSync('/usr/lib').flatMap((architecture) =>
    WEBKIT_FOLDERS.map((folder) => join('/usr/lib', architecture, folder, 'MiniBrowser')),
  );
  return process.env.XYLITE_WEBKIT ?? installed.find((path) => existsSync(path));
}
