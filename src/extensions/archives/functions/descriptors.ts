/** Reads the names or `<archive:entry>` elements that say what to pack, and their contents. */
import {
  attributeValue,
  Binary,
  bytesOf,
  DateTime,
  describeValue,
  ELEMENT,
  encodeString,
  implicitTimezone,
  isAtomic,
  MODULE_NAMESPACES,
  quoted,
  textOf,
  toArray,
  XNode,
  xs,
  XyliteError,
  type Atomic,
  type Item,
  type Sequence,
} from '../../../interface/index.js';
import { toDosTime } from './entry-times.js';

export const ARCHIVE_NAMESPACE = MODULE_NAMESPACES.get('archive');
export const CODING_ERRORS = { unknownEncoding: 'archive:encode', conversion: 'archive:encode' };
export const DEFAULT_LEVEL = 6;

export interface ArchiveFile {
  readonly name: string;
  readonly bytes: Uint8Array;
  /** From 0, for stored as it is, to 9. */
  readonly level: number;
  /** In MS-DOS's form. */
  readonly modified: number;
  readonly comment?: string;
}

export function entryName(entry: Item): string {
  if (entry instanceof XNode && entry.kind === ELEMENT) {
    const { uri, local } = entry.name;
    if (uri === ARCHIVE_NAMESPACE && local === 'entry') return entry.stringValue();
  }
  const name = isAtomic(entry) ? textOf(entry) : undefined;
  if (name !== undefined) return name;
  throw new XyliteError(
    'XPTY0004',
    `An entry is a string or an archive:entry element, not ${describeValue(entry)}.`,
  );
}

/** The files by name. Of two with one name, the later wins. */
export function readFiles(
  entries: Sequence,
  contents: readonly Atomic[],
  level: number,
  now: number,
): Map<string, ArchiveFile> {
  const descriptors = toArray(entries);
  if (descriptors.length !== contents.length) {
    throw new XyliteError(
      'archive:number',
      `There are ${descriptors.length} entries but ${contents.length} contents.`,
    );
  }
  const defaults = { level, modified: toDosTime(DateTime.fromEpoch(now, implicitTimezone())) };
  const files = descriptors.map((entry, index) => readFile(entry, contents[index], defaults));
  return new Map(files.map((file) => [file.name, file]));
}

function readFile(
  entry: Item,
  content: Atomic,
  defaults: Pick<ArchiveFile, 'level' | 'modified'>,
): ArchiveFile {
  const attribute = (local: string): string | undefined =>
    entry instanceof XNode ? attributeValue(entry, local) : undefined;
  const name = entryName(entry);
  if (name === '') throw new XyliteError('archive:descriptor', 'The name of an entry is empty.');
  const text = content instanceof Binary ? undefined : textOf(content);
  const level = attribute('compression-level');
  const modified = attribute('last-modified');
  return {
    name,
    bytes:
      text === undefined
        ? bytesOf(content)
        : encodeString(text, attribute('encoding'), CODING_ERRORS),
    level: level === undefined ? defaults.level : readLevel(level),
    modified: modified === undefined ? defaults.modified : readTime(modified),
  };
}

function readLevel(text: string): number {
  if (/^\s*\d\s*$/.test(text)) return Number(text);
  throw new XyliteError(
    'archive:descriptor',
    `The compression level ${quoted(text)} is not 0 to 9.`,
  );
}

function readTime(text: string): number {
  const time = DateTime.tryParse(text, xs.dateTime);
  if (time !== undefined) return toDosTime(time);
  throw new XyliteError('archive:descriptor', `The timestamp ${quoted(text)} is no xs:dateTime.`);
}
