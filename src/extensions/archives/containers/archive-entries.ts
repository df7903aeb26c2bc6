/** Turns the files of an archive into resources. */
import {
  detectFormat,
  entityFileWarning,
  formatByName,
  isCorruption,
  load,
  siblingPath,
  withSkipAdvice,
  type ArchiveContext,
  type DocumentOptions,
  type Loaded,
  type LoadOptions,
  type XyliteError,
} from '../../../interface/index.js';
import { confinedPath, fileFilter } from './archive-paths.js';
import { optionsOfMark } from './export-marks.js';
import { isFiller, unparsedWarnings } from './unparsed-entries.js';
import type { ArchiveEntry } from './zip-reader.js';
import { EXPORTED_AS } from './zip-exporter.js';

interface Parsing {
  readonly options: Omit<DocumentOptions, 'warn'>;
  /** Set where only its first characters suggest that the file is XML. */
  readonly isTentative?: boolean;
}

/** A file that could not be loaded. It may yet turn out to be an entity of another. */
interface Fault {
  readonly path: string;
  readonly error: XyliteError;
  /** Absent if it could not even be unpacked. */
  readonly bytes?: Uint8Array;
  readonly isTentative?: boolean;
}

const EPUB_TYPE = 'application/epub+zip';

export function loadEntries(entries: readonly ArchiveEntry[], context: ArchiveContext): Loaded[] {
  return new EntryLoader(entries, context).loadAll();
}

class EntryLoader {
  readonly #context: ArchiveContext;
  readonly #prefix: string;
  /** Each with its path inside the archive. A path may come twice. */
  readonly #files: (readonly [string, ArchiveEntry])[] = [];
  readonly #byPath: ReadonlyMap<string, ArchiveEntry>;
  readonly #isEpub: boolean;
  /** What documents have read as their DTD, entity or include, by its resource's path. */
  readonly #siblings = new Map<string, Uint8Array>();
  readonly #unparsed: string[] = [];

  constructor(entries: readonly ArchiveEntry[], context: ArchiveContext) {
    const { path, archivePrefix = path === '' ? '' : `${path}/` } = context.options;
    this.#context = context;
    this.#prefix = archivePrefix;
    for (const entry of entries) {
      const inner = confinedPath(entry.name);
      if (inner === '' || /[/\\]$/.test(entry.name)) continue;
      if (/^[/\\]|(^|[/\\])\.\.[/\\]/.test(entry.name)) {
        context.warn(`${entry.name} points outside the archive, and was stored as ${inner}.`);
      }
      this.#files.push([inner, entry]);
    }
    this.#byPath = new Map(this.#files);
    this.#isEpub = declaresEpub(this.#byPath.get('mimetype'));
  }

  loadAll(): Loaded[] {
    const outcomes = this.#files.map(([inner, entry]) => this.#load(inner, entry));
    const loaded = outcomes.flatMap((each) => ('error' in each ? this.#settle(each) : each));
    if (this.#context.options.createFilter === undefined) {
      const unused = this.#unparsed.filter((path) => !this.#siblings.has(path));
      unparsedWarnings(unused, loaded).forEach(this.#context.warn);
    }
    return loaded;
  }

  #load(inner: string, entry: ArchiveEntry): Loaded[] | Fault {
    const { options, warn } = this.#context;
    const path = this.#prefix + inner;
    const readSibling = (address: string): Uint8Array | undefined => this.#sibling(inner, address);
    let bytes: Uint8Array | undefined;
    let parsing: Parsing | undefined;
    try {
      bytes = entry.read();
      parsing = parsingOf({ ...options, path, readSibling }, entry, bytes, this.#isEpub);
      if (!parsing) {
        const isMeant = entry.comment === EXPORTED_AS.binary || isFiller(path, bytes);
        if (!isMeant) this.#unparsed.push(path);
        return this.#binary(path, bytes);
      }
      const loaded = load(bytes, parsing.options);
      for (const warning of loaded[0].warnings) warn(`${path}: ${warning}`);
      return loaded;
    } catch (error) {
      if (!isCorruption(error)) throw error;
      return { path, error, bytes, isTentative: parsing?.isTentative };
    }
  }

  #sibling(from: string, address: string): Uint8Array | undefined {
    const inner = siblingPath(from, address);
    const entry = inner === undefined ? undefined : this.#byPath.get(inner);
    if (inner === undefined || !entry) return undefined;
    const bytes = this.#siblings.get(this.#prefix + inner) ?? entry.read();
    this.#siblings.set(this.#prefix + inner, bytes);
    return bytes;
  }

  #binary(path: string, bytes: Uint8Array): Loaded[] {
    if (this.#context.options.addRaw === false) return [];
    return [{ path, warnings: [], type: 'binary', bytes }];
  }

  #settle({ path, error, bytes, isTentative }: Fault): Loaded[] {
    const { options, warn } = this.#context;
    if (bytes && this.#siblings.has(path)) {
      warn(`${path}: ${entityFileWarning(error)}`);
      return this.#binary(path, bytes);
    }
    if (bytes && isTentative) {
      warn(`${path}: Not parsed, as it is not XML after all: ${error.message}`);
      return this.#binary(path, bytes);
    }
    if (!options.skipCorrupt) throw withSkipAdvice(error);
    warn(`${path}: Left out, as it is corrupt: ${error.message}`);
    return [];
  }
}

function declaresEpub(mimetype: ArchiveEntry | undefined): boolean {
  try {
    return new TextDecoder().decode(mimetype?.read()).trim() === EPUB_TYPE;
  } catch (error) {
    // It is reported when its turn comes.
    if (isCorruption(error)) return false;
    throw error;
  }
}

/** How a file is parsed, or `undefined` if it is not. */
function parsingOf(
  given: LoadOptions,
  { comment }: ArchiveEntry,
  bytes: Uint8Array,
  isInEpub: boolean,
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
  const marked = optionsOfMark(comment);
  if (marked) return { options: { ...options, ...marked } };
  if (comment === EXPORTED_AS.document || comment === EXPORTED_AS.fragment) {
    const fragment = comment === EXPORTED_AS.fragment;
    // Its entities and defaults are in it already, and a DTD beside it could add more.
    const asWritten = { xinclude: false, readSibling: undefined, fragment };
    return { options: { ...options, format: 'xml', ...asWritten } };
  }
  if (isFiller(path, bytes)) return undefined;
  if (createFilter !== undefined) return fileFilter(createFilter)(path) ? { options } : undefined;
  if (options.format !== 'auto') return { options };
  // A chapter is XHTML, whatever its name. Some are merely HTML.
  if (isInEpub && formatByName(path) === 'html') {
    return { options: { ...options, format: 'xml' }, isTentative: true };
  }
  const head = { content: bytes.subarray(0, 1024), complete: false };
  if (detectFormat(head, options, () => undefined) !== 'xml') return undefined;
  return { options: { ...options, format: 'xml' }, isTentative: formatByName(path) !== 'xml' };
}
