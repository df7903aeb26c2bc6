import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { findFirefox, findWebKit } from './install.js';
import { projectRoot } from './project.js';

/** The browsers besides Chromium, each with its path if it is installed. */
export function otherBrowsers() {
  return { firefox: findFirefox(), webkit: findWebKit() };
}

/** The test files that run in every browser. */
export function everyBrowserFiles() {
  return readdirSync(join(projectRoot, 'test/browser'), { recursive: true })
    .map((path) => `test/browser/${path.replaceAll('\\', '/')}`)
    .filter((path) => path.endsWith('.test.ts'))
    .filter((path) => readFileSync(join(projectRoot, path), 'utf8').includes('useEveryBrowser('));
}
