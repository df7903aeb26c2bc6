import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { hasShared, SHARED_ADVICE } from './shared.js';

/** Checks for the shared folder, and gives the run a folder of its own for builds and profiles. */
export default function setUp(): () => void {
  if (!hasShared) {
    if (process.env.CI === 'true') throw new Error(SHARED_ADVICE);
    console.warn(`Skipping the tests that need them. ${SHARED_ADVICE}`);
  }
  const folder = mkdtempSync(join(tmpdir(), 'xylite-test-'));
  process.env.XYLITE_RUN_FOLDER = folder;
  return () => rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
}
