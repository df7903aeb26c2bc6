import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  renameSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

function runFolder(): string {
  return process.env.XYLITE_RUN_FOLDER!;
}

/** A new empty folder outside the checkout, removed when the run ends. */
export function temporaryFolder(name: string): string {
  return mkdtempSync(join(runFolder(), `${name}-`));
}

/** Fills a folder once a run, however many test files ask for it, in whatever processes. */
export async function madeOnce(
  name: string,
  make: (folder: string) => Promise<unknown>,
): Promise<string> {
  const folder = join(runFolder(), name);
  const outcomeFile = `${folder}.outcome`;
  const isFirst = mkdirSync(folder, { recursive: true }) !== undefined;
  if (isFirst) {
    const failure = await make(folder).then(() => '', String);
    writeFileSync(`${outcomeFile}.new`, failure);
    renameSync(`${outcomeFile}.new`, outcomeFile);
  }
  while (!existsSync(outcomeFile)) await sleep(100);
  const failure = readFileSync(outcomeFile, 'utf8');
  if (failure) throw new Error(`Could not make ${name}: ${failure}`);
  return folder;
}
