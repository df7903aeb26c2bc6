/** The names of databases and backups, and the paths of resources. */
import { XyliteError } from '../errors/xylite-error.js';
import { findIllegalCharacter } from '../formats/common/xml-characters.js';

const NAME = /^(?!\.)[\p{L}\p{M}\p{N}.\-+=~!#$%^&()[\]{}@'`_]+(?<!\.)$/u;
const MAX_NAME_LENGTH = 255;
const MAX_PATH_LENGTH = 4096;

export function isDatabaseName(name: string): boolean {
  return name.length <= MAX_NAME_LENGTH && NAME.test(name);
}

export function checkDatabaseName(name: string): string {
  if (typeof name === 'string' && isDatabaseName(name)) return name;
  throw new XyliteError(
    'db:name',
    `'${name}' is not a valid name. A name has letters, digits and -+=~!#$%^&()[]{}@'\`_, ` +
      'and dots except at either end.',
  );
}

/** With forward slashes, none of them leading or doubled. A final one marks a directory. */
export function normalizePath(path: string): string {
  const steps = path.split(/[/\\]/);
  if (steps.includes('..')) throw invalidPath(path, "'..' cannot be used");
  const normalized = steps.filter((step) => step !== '' && step !== '.').join('/');
  return normalized !== '' && steps.at(-1) === '' ? `${normalized}/` : normalized;
}

/** Whether a normalized path can be that of a resource. */
export function isResourcePath(path: string): boolean {
  const isPrintable = path.length <= MAX_PATH_LENGTH && findIllegalCharacter(path) < 0;
  return isPrintable && path !== '' && !path.endsWith('/') && !path.endsWith('.');
}

export function resourcePath(path: string): string {
  const normalized = normalizePath(path);
  if (isResourcePath(normalized)) return normalized;
  throw invalidPath(
    path,
    `it must end in a name and not in a dot, and be XML text of at most ${MAX_PATH_LENGTH} characters`,
  );
}

/** What the paths below a normalized path start with. */
export function directoryOf(path: string): string {
  return path === '' || path.endsWith('/') ? path : `${path}/`;
}

function invalidPath(path: string, reason: string): XyliteError {
  return new XyliteError(
    'FODC0007',
    `'${path.slice(0, 200)}' is not a valid resource path: ${reason}.`,
  );
}

/** Reads `shop/books/a.xml`, with or without a leading slash, if it starts with a valid name. */
export function splitAddress(address: string): { database: string; path: string } | undefined {
  const [, database = '', path = ''] = /^\/?([^/]+)(?:\/(.*))?$/s.exec(address) ?? [];
  return isDatabaseName(database) ? { database, path: normalizePath(path) } : undefined;
}
