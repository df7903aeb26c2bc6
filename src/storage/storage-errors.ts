import { XyliteError } from '../errors/xylite-error.js';

export function damaged(database: string, problem: string, cause?: unknown): XyliteError {
  return new XyliteError(
    'xylite:damaged',
    `The stored data of '${database}' is damaged: ${problem}. It has been left as it is; ` +
      'restore a backup, or drop the database.',
    undefined,
    { cause },
  );
}

export function isQuotaError(error: unknown): boolean {
  return error instanceof XyliteError && error.code === 'xylite:quota';
}

export function isBlocked(error: unknown): boolean {
  return error instanceof XyliteError && error.code === 'xylite:blocked';
}

export function errorName(error: unknown): string | undefined {
  return error instanceof Error || error instanceof DOMException ? error.name : undefined;
}

/** What the browser's error means for the user. */
export function storageError(cause: unknown): XyliteError {
  if (cause instanceof XyliteError) return cause;
  const fail = (code: string, message: string): XyliteError =>
    new XyliteError(code, message, undefined, { cause });
  switch (errorName(cause)) {
    case 'QuotaExceededError':
      return storageFull(cause);
    case 'VersionError':
      return fail(
        'xylite:version',
        'This store was written by a newer Xylite, and has been left as it is. ' +
          'Reload the page, or upgrade the package.',
      );
    default:
      return fail('xylite:storage', `IndexedDB failed (${String(cause)}).`);
  }
}

export function storageFull(cause?: unknown): XyliteError {
  return new XyliteError(
    'xylite:quota',
    "The browser's storage for this site is full, so nothing was changed. " +
      'Delete documents, drop a database or a backup, or free some disk space.',
    undefined,
    { cause },
  );
}

export function outcomeUnknown(reason: string): XyliteError {
  return new XyliteError('xylite:storage', `${reason}. It is stored either whole or not at all.`);
}

export function unavailable(cause: unknown): XyliteError {
  return new XyliteError(
    'xylite:storage',
    `IndexedDB is not available here (${String(cause)}). Allow site data for this page, or use ` +
      "open({ storage: 'memory' }), which keeps nothing.",
    undefined,
    { cause },
  );
}

export function blocked(): XyliteError {
  return new XyliteError(
    'xylite:blocked',
    'Another tab is holding the store and does not let go, so nothing was done. ' +
      'Try again, or close the other tabs of this site.',
  );
}
