/** Opens and writes the two formats that the archive module knows. */
import type { GzipOptions } from 'fflate';
import {
  DEFAULT_LIMITS,
  joinBytes,
  NO_BYTES,
  recoded,
  startsWithBytes,
  tickForSlowStep,
  XyliteError,
} from '../../../interface/index.js';
import loadFflate from '../containers/fflate.deferred.js';
import { gunzip } from '../containers/gzip-reader.js';
import { STORED } from '../containers/zip-format.js';
import { readZipDirectory, type ZipEntry } from '../containers/zip-reader.js';
import { ZipWriter } from '../containers/zip-writer.js';
import { DEFAULT_LEVEL, type ArchiveFile } from './descriptors.js';

export type ArchiveFormat = 'zip' | 'gzip';

const ERROR_CODES = new Map([['xylite:archive', 'archive:error']]);

function reading<Result>(read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    throw recoded(error, ERROR_CODES);
  }
}

export function formatOf(archive: Uint8Array): ArchiveFormat {
  if (startsWithBytes(archive, [0x50, 0x4b])) return 'zip';
  if (startsWithBytes(archive, [0x1f, 0x8b])) return 'gzip';
  throw new XyliteError('archive:format', 'The data is neither a zip nor a gzip archive.');
}

/** The files and folders of a zip archive. */
export function entriesOf(archive: Uint8Array): ZipEntry[] {
  return reading(() => readZipDirectory(archive));
}

/** The entries of a zip archive, without its folders. */
export function filesOf(archive: Uint8Array): ZipEntry[] {
  return entriesOf(archive).filter(({ name }) => !name.endsWith('/'));
}

/** The contents in the archive's order; only those with the `wanted` names, if there are any. */
export function extract(archive: Uint8Array, wanted?: ReadonlySet<string>): Uint8Array[] {
  const isWanted = (name: string): boolean => wanted?.has(name) ?? true;
  return reading(() => {
    // The one entry of a gzip archive has no name.
    if (formatOf(archive) === 'gzip') return isWanted('') ? [gunzip(archive, DEFAULT_LIMITS)] : [];
    return filesOf(archive)
      .filter(({ name }) => isWanted(name))
      .map((entry) => entry.read());
  });
}

export function writeZip(files: Iterable<ArchiveFile>): Uint8Array {
  const chunks: Uint8Array[] = [];
  const writer = new ZipWriter((chunk) => chunks.push(chunk));
  for (const file of files) writer.addFile(file.name, file.bytes, file);
  writer.end();
  return joinBytes(chunks);
}

export function writeGzip(files: readonly ArchiveFile[]): Uint8Array {
  if (files.length > 1) {
    throw new XyliteError('archive:single', 'A gzip archive holds one entry. Use zip for more.');
  }
  const { bytes = NO_BYTES, level = DEFAULT_LEVEL } = files.at(0) ?? {};
  tickForSlowStep();
  return loadFflate().gzipSync(bytes, { level: level as GzipOptions['level'], mtime: 0 });
}

/** A copy of a zip archive with files replaced, added, or removed if they map to `undefined`. */
export function rewrite(
  archive: Uint8Array,
  changes: ReadonlyMap<string, ArchiveFile | undefined>,
): Uint8Array {
  if (formatOf(archive) === 'gzip') {
    throw new XyliteError('archive:modify', 'A gzip archive cannot be changed. Create a new one.');
  }
  const files = new Map<string, ArchiveFile | undefined>();
  reading(() => {
    for (const entry of readZipDirectory(archive)) {
      files.set(entry.name, changes.has(entry.name) ? undefined : unpacked(entry));
    }
  });
  for (const [name, file] of changes) files.set(name, file);
  return writeZip([...files.values()].filter((file) => file !== undefined));
}

function unpacked(entry: ZipEntry): ArchiveFile {
  const { name, modified, comment } = entry;
  const level = entry.method === STORED ? 0 : DEFAULT_LEVEL;
  return { name, modified, comment, level, bytes: entry.read() };
}
