import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { missingTestPrograms } from '../../scripts/lib/test-programs.js';
import { hasShared, SHARED_ADVICE } from './shared.js';

function skipOrFail(advice: string): void {
  if (process.env.CI === 'true') throw new Error(advice);
  console.warn(`Skipping some tests. ${advice}`);
}

/** Checks for the shared folder and the programs, and gives the run a folder of its own for builds and profiles. */
export default function setUp(): () => void {
  if (!hasShared) skipOrFail(SHARED_ADVICE);
  const missing = missingTestPrograms();
  if (missing.length > 0)
    skipOrFail(`Not installed: ${missing.join(', ')}. See docs/contributing.md.`);
  const folder = mkdtempSync(join(tmpdir(), 'xylite-test-'));
  process.env.XYLITE_RUN_FOLDER = folder;
  return () => rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
}
