/** Turns the files of an archive into resources. */
import {
  detectFormat,
  formatByName,
  isCorruption,
  load,
  type ArchiveContext,
  type DocumentOptions,
  type Loaded,
  type LoadOptions,
} from '../../../interface/index.js';
import { confinedPath, fileFilter } from './archive-paths.js';
import type { ArchiveEntry } from './zip-reader.js';
import { EXPORTED_AS } from './zip-exporter.js';

interface Parsing {
  readonly options: Omit<DocumentOptions, 'warn'>;
  /** Set where only its first characters suggest that the file is XML. */
  readonly isTentative?: boolean;
}

export function loadEntries(entries: readonly ArchiveEntry[], context: ArchiveContext): Loaded[] {
  const { path, archivePrefix = path === '' ? '' : `${path}/` } = context.options;
  return entries.flatMap((entry) => {
    const inner = confinedPath(entry.name);
    if (inner === '' || /[/\\]$/.test(entry.name)) return [];
    if (/^[/\\]|(^|[/\\])\.\.[/\\]/.test(entry.name)) {
      context.warn(`${entry.name} points outside the archive, and was stored as ${inner}.`);
    }
    return loadEntry(entry, archivePrefix + inner, context);
  });
}

function loadEntry(entry: ArchiveEntry, path: string, context: ArchiveContext): Loaded[] {
  const { options, warn } = context;
  let unparsed: Loaded[] = [];
  let parsing: Parsing | undefined;
  try {
    const bytes = entry.read();
    if (options.addRaw !== false) unparsed = [{ path, warnings: [], type: 'binary', bytes }];
    parsing = parsingOf({ ...options, path }, entry, bytes);
    if (!parsing) return unparsed;
    const loaded = load(bytes, parsing.options);
    for (const warning of loaded[0].warnings) warn(`${path}: ${warning}`);
    return loaded;
  } catch (error) {
    if (!isCorruption(error)) throw error;
    if (parsing?.isTentative) {
      warn(`${path}: Not parsed, as it is not XML after all: ${error.message}`);
      return unparsed;
    }
    if (!options.skipCorrupt) throw error;
    warn(`${path}: Left out, as it is corrupt: ${error.message}`);
    return [];
  }
}

/** How a file is parsed, or `undefined` if it is not. */
function parsingOf(
  given: LoadOptions,
  { comment }: ArchiveEntry,
  bytes: Uint8Array,
): Parsing | undefined {
  const { path, createFilter, format = 'auto' } = given;
  const options: LoadOptions = {
    ...given,
    format: format === 'zip' ? 'auto' : format,
    sourceName: undefined,
    mediaType: undefined,
    addArchives: false,
    skipCorrupt: false,
  };
  if (comment === EXPORTED_AS.binary) return undefined;
  if (comment === EXPORTED_AS.document || comment === EXPORTED_AS.fragment) {
    const fragment = comment === EXPORTED_AS.fragment;
    return { options: { ...options, format: 'xml', xinclude: false, fragment } };
  }
  // macOS adds a `._name` beside each file, and office documents have empty `.xml` files.
  if (bytes.length === 0 || /(^|\/)\._[^/]*$/.test(path)) return undefined;
  if (createFilter !== undefined) return fileFilter(createFilter)(path) ? { options } : undefined;
  if (options.format !== 'auto') return { options };
  const head = { content: bytes.subarray(0, 1024), complete: false };
  if (detectFormat(head, options, () => undefined) !== 'xml') return undefined;
  return { options: { ...options, format: 'xml' }, isTentative: formatByName(path) !== 'xml' };
}
