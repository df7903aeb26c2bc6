import {
  directoryOf,
  isDatabaseName,
  normalizePath,
  pointIn,
  versionAt,
  type Database,
  type Environment,
} from '../../../interface/index.js';
import type { State } from '../http/conditions.js';
import { HttpError } from '../http/errors.js';
import { splitFirst } from '../http/paths.js';

/** What follows `/rest/`. Either part may be empty. */
export interface Address {
  readonly database: string;
  readonly path: string;
}

export function parseAddress(text: string): Address {
  const [database, path] = splitFirst(text);
  return { database, path: normalizePath(path) };
}

/** It is not read. */
export function requireDatabase({ databases }: Environment, name: string): void {
  if (isDatabaseName(name) && databases.summary(name)) return;
  throw new HttpError(404, `There is no database '${name}'.`);
}

export function databaseAt(environment: Environment, { database }: Address): Database {
  requireDatabase(environment, database);
  return environment.workspace.open(database);
}

/** That of a resource. A directory or a database changes with every resource in the database. */
export function stateAt(database: Database | undefined, path: string): State | undefined {
  const version = versionAt(database, path);
  if (version) return { version, modified: database?.resourcesAt(path)[0].modified };
  if (!database || (path !== '' && !database.paths.isDirectory(directoryOf(path))))
    return undefined;
  return { version: pointIn(database, database.history.sequence), modified: database.modified };
}
