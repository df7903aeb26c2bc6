import type { NodeTable } from '../table/node-table.js';
import type { Provenance } from './common/file-layout.js';

/** A resource as the loader gives it. A table holds one document, at row 0. */
export type Loaded = { readonly path: string; readonly warnings: readonly string[] } & Provenance &
  (
    | { readonly type: 'xml'; readonly table: NodeTable }
    | { readonly type: 'binary'; readonly bytes: Uint8Array }
  );
