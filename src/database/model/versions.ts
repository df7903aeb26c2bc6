import { XyliteError } from '../../errors/xylite-error.js';
import type { Database } from './database.js';

/** A version, or a cursor of the change feed. */
export function pointIn(database: Database, sequence: number): string {
  return `${database.id}-${sequence}`;
}

/** The number of the latest change to what is at a normalized path, or 0 if nothing is. */
export function sequenceAt(database: Database, path: string): number {
  return database.resourcesAt(path).reduce((latest, each) => Math.max(latest, each.sequence), 0);
}

export function versionAt(database: Database | undefined, path: string): string | undefined {
  return database?.paths.has(path) ? pointIn(database, sequenceAt(database, path)) : undefined;
}

export function checkVersion(
  database: Database | undefined,
  path: string,
  expected: string | null | undefined,
): void {
  if (expected === undefined || expected === (versionAt(database, path) ?? null)) return;
  const problem = expected === null ? 'exists already' : 'has changed since it was read';
  throw new XyliteError('xylite:changed', `'${path}' ${problem}, so nothing was stored.`);
}
