import { XyliteError } from '../errors/xylite-error.js';
import type { NodeTable } from '../table/node-table.js';
import type { Provenance } from './common/file-layout.js';

/** A resource as the loader gives it. A table holds one document, at row 0. */
export type Loaded = { readonly path: string; readonly warnings: readonly string[] } & Provenance &
  (
    | { readonly type: 'xml'; readonly table: NodeTable }
    | { readonly type: 'binary'; readonly bytes: Uint8Array }
  );

const CORRUPTION = /^(FODC0006|FOJS000[13]|csv:parse|xylite:(archive|(unknown-)?encoding))$/;

/** Whether the input is at fault, and not a limit, an option or a cancellation. */
export function isCorruption(error: unknown): error is XyliteError {
  return error instanceof XyliteError && CORRUPTION.test(error.code);
}
