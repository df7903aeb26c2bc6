import { XyliteError } from '../errors/xylite-error.js';
import { ContextKey } from '../xquery/context/dynamic-context.js';

/**
 * Small files that belong to the store and to no database: packages, saved caches and services. A
 * query sees its own changes at once, and they are stored with its updates.
 */
export interface SystemFiles {
  /** The names in a folder, sorted. */
  list(folder: string): string[];
  read(folder: string, name: string): Uint8Array | undefined;
  /** Without bytes, deletes the file. */
  write(folder: string, name: string, bytes: Uint8Array | undefined): void;
}

/** Only `admin` may use it, since a service is started with every permission. */
export const SERVICES_FOLDER = 'services';

export function needsStore(feature: string): XyliteError {
  return new XyliteError('xylite:no-store', `${feature} needs a store; xylite/engine has none.`);
}

export const systemFiles = new ContextKey<SystemFiles>(() => ({
  list: () => [],
  read: () => undefined,
  write: (folder) => {
    throw needsStore(`Writing to the ${folder}`);
  },
}));
