import { ExtensionPoint } from '../registry/extension-point.js';
import type { Limits } from './common/limits.js';
import type { Loaded } from './loaded.js';
import type { LoadOptions } from './options/load-options.js';

export interface ArchiveContext {
  readonly options: LoadOptions;
  readonly limits: Limits;
  readonly warn: (message: string) => void;
}

export type Compression = 'gzip' | 'bzip2';

/** How the loader opens the archives that it has recognised. */
export interface Unpacker {
  /** Takes one packed file in pieces, and passes on what is in it. */
  decompress(
    kind: Compression,
    limits: Limits,
    deliver: (bytes: Uint8Array) => void,
  ): { write(bytes: Uint8Array): void; end(): void };
  loadArchive(kind: 'zip' | 'tar', bytes: Uint8Array, context: ArchiveContext): Loaded[];
}

export const unpackers = new ExtensionPoint<Unpacker>();
