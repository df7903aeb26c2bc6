import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { otherBrowsers } from '../../scripts/lib/test-projects.js';
import { hasShared, SHARED_ADVICE } from './shared.js';

const BROWSER_ADVICE = {
  firefox: 'Firefox is not installed, nor named by XYLITE_FIREFOX.',
  webkit: "WebKit is not installed: it takes Debian's webkit2gtk-driver and xvfb.",
};

function skipOrFail(advice: string): void {
  if (process.env.CI === 'true') throw new Error(advice);
  console.warn(`Skipping some tests. ${advice}`);
}

/** Checks for the shared folder and the browsers, and gives the run a folder of its own for builds and profiles. */
export default function setUp(): () => void {
  if (!hasShared) skipOrFail(SHARED_ADVICE);
  for (const [name, path] of Object.entries(otherBrowsers())) {
    if (!path) skipOrFail(BROWSER_ADVICE[name]);
  }
  const folder = mkdtempSync(join(tmpdir(), 'xylite-test-'));
  process.env.XYLITE_RUN_FOLDER = folder;
  return () => rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
}
