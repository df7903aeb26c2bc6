import { XyliteError } from '../errors/xylite-error.js';
import type { NodeTable } from '../table/node-table.js';
import { confinedPath, fileFilter } from './archive/archive-paths.js';
import { GzipReader } from './archive/inflate.js';
import { readTar } from './archive/tar-reader.js';
import { readZipDirectory, type ArchiveEntry } from './archive/zip-reader.js';
import { joinBytes } from './bytes.js';
import { detectArchive, detectFormat, formatByName, type Head } from './detect.js';
import { documentInput } from './document-input.js';
import { EXPORTED_AS } from './export.js';
import { limitExceeded, resolveLimits, type Limits } from './limits.js';
import { checkLoadOptions, type LoadOptions } from './load-options.js';

export type { LoadOptions };

export type Loaded = { readonly path: string; readonly warnings: readonly string[] } & (
  | { readonly type: 'xml'; readonly table: NodeTable }
  | { readonly type: 'binary'; readonly bytes: Uint8Array }
);

type Chunk = Uint8Array | string;

interface Sink {
  write(chunk: Chunk): void;
  end(): Loaded[];
}

/** What only the loader sets, for the files inside an archive. */
interface InnerOptions extends LoadOptions {
  readonly fragment?: boolean;
  /** Set inside gzip, which is unpacked once and not again. */
  readonly gunzipped?: boolean;
}

/** How much of an input decides its format. */
const HEAD_LENGTH = 1 << 16;
const MAX_WARNINGS = 100;
const CORRUPTION = /^(FODC0006|FOJS000[13]|csv:parse|xylite:(archive|(unknown-)?encoding))$/;

const isCorruption = (error: unknown): error is XyliteError =>
  error instanceof XyliteError && CORRUPTION.test(error.code);

/** Reads one input of any format, which arrives in pieces cut anywhere. It keeps none of them. */
export class Loader {
  /** One for each guess and leniency. Those about a file of an archive start with its path. */
  readonly warnings: string[] = [];
  readonly #options: InnerOptions;
  readonly #limits: Limits;
  #early: Chunk[] = [];
  #earlyLength = 0;
  #sink: Sink | undefined;
  #skipped = false;

  constructor(options: LoadOptions) {
    checkLoadOptions(options);
    this.#options = options;
    this.#limits = resolveLimits(options.limits);
  }

  write(chunk: Chunk): void {
    this.#attempt(() => {
      if (this.#sink) {
        this.#sink.write(chunk);
        return;
      }
      this.#earlyLength += chunk.length;
      const isEnough = this.#earlyLength > HEAD_LENGTH;
      this.#early.push(isEnough || typeof chunk === 'string' ? chunk : joinBytes([chunk]));
      if (isEnough) this.#start();
    });
  }

  /** One resource, or several for an archive, or none if `skipCorrupt` left it out. */
  end(): Loaded[] {
    return this.#attempt(() => (this.#sink ?? this.#start()).end()) ?? [];
  }

  #attempt<T>(step: () => T): T | undefined {
    try {
      return this.#skipped ? undefined : step();
    } catch (error) {
      if (!this.#options.skipCorrupt || !isCorruption(error)) throw error;
      this.#skipped = true;
      this.#warn(`Left out, as it is corrupt: ${error.message}`);
      return undefined;
    }
  }

  readonly #warn = (message: string): void => {
    const { warnings } = this;
    if (warnings.length > MAX_WARNINGS || warnings.includes(message)) return;
    warnings.push(warnings.length < MAX_WARNINGS ? message : 'There are more warnings.');
  };

  #start(): Sink {
    const early = this.#early;
    const starts = early.map((chunk) =>
      typeof chunk === 'string' ? chunk.slice(0, HEAD_LENGTH) : chunk.subarray(0, HEAD_LENGTH),
    );
    const content = joinChunks(starts).slice(0, HEAD_LENGTH);
    const sink = this.#sinkFor({ content, complete: this.#earlyLength <= HEAD_LENGTH });
    this.#sink = sink;
    this.#early = [];
    for (const chunk of early) sink.write(chunk);
    return sink;
  }

  #sinkFor(head: Head): Sink {
    const options = this.#options;
    const { path, format = 'auto', addArchives = true } = options;
    const archive = format === 'binary' ? undefined : detectArchive(head);
    if (archive === 'gzip' && addArchives && !options.gunzipped) return this.#gzipSink();
    if (format === 'zip' || (archive && archive !== 'gzip' && addArchives)) {
      return this.#wholeSink('unpackedSize', (bytes) =>
        this.#loadEntries(
          archive === 'tar' ? readTar(bytes) : readZipDirectory(bytes, this.#limits),
        ),
      );
    }
    const { warnings } = this;
    const chosen = format === 'auto' ? detectFormat(head, options, this.#warn) : format;
    if (chosen === 'binary' || archive) {
      return this.#wholeSink('documentSize', (bytes) => [
        { path, warnings, type: 'binary', bytes },
      ]);
    }
    const input = documentInput(chosen, { ...options, warn: this.#warn });
    return {
      write: (chunk) => input.write(chunk),
      end: () => [{ path, warnings, type: 'xml', table: input.end() }],
    };
  }

  #wholeSink(limit: keyof Limits, finish: (bytes: Uint8Array) => Loaded[]): Sink {
    const chunks: Chunk[] = [];
    const most = this.#limits[limit];
    let size = 0;
    return {
      write: (chunk) => {
        size += chunk.length;
        if (size > most) throw limitExceeded(limit, `${this.#options.path} has over ${most} bytes`);
        chunks.push(typeof chunk === 'string' ? chunk : joinBytes([chunk]));
      },
      end: () => finish(bytesOf(joinChunks(chunks.splice(0)))),
    };
  }

  #gzipSink(): Sink {
    const { path, sourceName } = this.#options;
    const unpackedName = (name: string): string =>
      name.replace(/(?<=[^/])\.gz$/i, '').replace(/\.tgz$/i, '.tar');
    const options: InnerOptions = {
      archivePrefix: `${path}/`,
      ...this.#options,
      path: unpackedName(path),
      sourceName: sourceName && unpackedName(sourceName),
      gunzipped: true,
    };
    const inner = new Loader(options);
    const reader = new GzipReader(this.#limits, (bytes) => inner.write(bytes));
    return {
      write: (chunk) => reader.write(bytesOf(chunk)),
      end: () => {
        reader.end();
        const loaded = inner.end();
        inner.warnings.forEach(this.#warn);
        return loaded;
      },
    };
  }

  #loadEntries(entries: readonly ArchiveEntry[]): Loaded[] {
    const { path, archivePrefix = path === '' ? '' : `${path}/` } = this.#options;
    return entries.flatMap((entry) => {
      const inner = confinedPath(entry.name);
      if (inner === '' || /[/\\]$/.test(entry.name)) return [];
      if (/^[/\\]|(^|[/\\])\.\.[/\\]/.test(entry.name)) {
        this.#warn(`${entry.name} points outside the archive, and was stored as ${inner}.`);
      }
      return this.#loadEntry(entry, archivePrefix + inner);
    });
  }

  #loadEntry(entry: ArchiveEntry, path: string): Loaded[] {
    const { addRaw = true, skipCorrupt } = this.#options;
    let binary: Loaded[] = [];
    let isSure = true;
    try {
      const bytes = entry.read();
      if (addRaw) binary = [{ path, warnings: [], type: 'binary', bytes }];
      const options = entryOptions(this.#options, path, entry.comment, bytes);
      if (!options) return binary;
      isSure = options.isSure;
      const loader = new Loader(options);
      loader.write(bytes);
      const loaded = loader.end();
      for (const warning of loader.warnings) this.#warn(`${path}: ${warning}`);
      return loaded;
    } catch (error) {
      if (!isCorruption(error) || (isSure && !skipCorrupt)) throw error;
      const outcome = isSure
        ? 'Left out, as it is corrupt'
        : 'Not parsed, as it is not XML after all';
      this.#warn(`${path}: ${outcome}: ${error.message}`);
      return isSure ? [] : binary;
    }
  }
}

/**
 * How a file of an archive is parsed, or `undefined` if it is not. `isSure` is false where only
 * its first characters suggest XML.
 */
function entryOptions(
  archive: LoadOptions,
  path: string,
  comment: string | undefined,
  bytes: Uint8Array,
): (InnerOptions & { readonly isSure: boolean }) | undefined {
  const { createFilter, format = 'auto' } = archive;
  const options = {
    ...archive,
    path,
    format: format === 'zip' ? 'auto' : format,
    size: bytes.length,
    sourceName: undefined,
    mediaType: undefined,
    addArchives: false,
    skipCorrupt: false,
    isSure: true,
  } as const;
  if (comment === EXPORTED_AS.binary) return undefined;
  if (comment === EXPORTED_AS.document || comment === EXPORTED_AS.fragment) {
    return { ...options, format: 'xml', fragment: comment === EXPORTED_AS.fragment };
  }
  // macOS adds a `._name` beside each file, and office documents have empty `.xml` files.
  if (bytes.length === 0 || /(^|\/)\._[^/]*$/.test(path)) return undefined;
  if (createFilter !== undefined) return fileFilter(createFilter)(path) ? options : undefined;
  if (options.format !== 'auto') return options;
  const head = { content: bytes.subarray(0, 1024), complete: false };
  if (detectFormat(head, options, () => undefined) !== 'xml') return undefined;
  return { ...options, format: 'xml', isSure: formatByName(path) === 'xml' };
}

function bytesOf(chunk: Chunk): Uint8Array {
  return typeof chunk === 'string' ? new TextEncoder().encode(chunk) : chunk;
}

function joinChunks(chunks: readonly Chunk[]): Chunk {
  if (chunks.length === 1) return chunks[0];
  const areStrings = chunks.every((chunk) => typeof chunk === 'string');
  return areStrings ? chunks.join('') : joinBytes(chunks.map(bytesOf));
}

export function load(input: Uint8Array | string, options: LoadOptions): Loaded[] {
  const loader = new Loader({ ...options, size: input.length });
  loader.write(input);
  return loader.end();
}
