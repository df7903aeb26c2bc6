/** The functions of the archive module that read or write files. */
import {
  atomize,
  base64Of,
  Binary,
  booleanOption,
  contextual,
  DateTime,
  element,
  lengthOf,
  NO_BYTES,
  readOptions,
  recoded,
  sequenceOf,
  stringOption,
  toArray,
  XMap,
  type Builtin,
  type Call,
  type Sequence,
  type XNode,
} from '../../../interface/index.js';
import {
  ARCHIVE_NAMESPACE,
  confinedPath,
  createArchive,
  entriesOf,
  entryName,
  extract,
  formatOf,
} from '../../archives/extension.js';
import { filesOf, READS, WRITES, type Files } from '../system/files.js';

const FROM_OPTIONS = {
  format: stringOption,
  algorithm: stringOption,
  recursive: booleanOption,
  'root-dir': booleanOption,
};
const ERROR_CODES = new Map([['xylite:archive', 'archive:error']]);

/** The names, with forward slashes, of the files and the empty directories below a directory. */
export function namesBelow(files: Files, directory: string, recursive = true): string[] {
  const entries = [...files.walk(directory, () => recursive)];
  const isEmpty = (index: number): boolean =>
    recursive &&
    !entries[index].isLink &&
    (entries.at(index + 1)?.depth ?? 0) <= entries[index].depth;
  return entries
    .filter(({ isDirectory }, index) => !isDirectory || isEmpty(index))
    .map(({ relative }) => relative.replaceAll(files.paths.separator, '/'));
}

export function describeEntry(name: string, modified?: number, level?: number): XNode {
  const time = modified === undefined ? undefined : DateTime.fromEpoch(modified, 0).toString();
  const attributes = { 'last-modified': time, 'compression-level': level };
  return element('archive:entry', attributes, name).toNode(ARCHIVE_NAMESPACE);
}

function createFrom(call: Call, given: string, options: Sequence, entries: Sequence): Binary {
  const files = filesOf(call);
  const directory = files.locate(given);
  const settings = readOptions(options, FROM_OPTIONS, { owner: 'archive:create-from' });
  const { format = 'zip', algorithm = 'deflate', recursive, 'root-dir': hasRoot } = settings;
  files.requireDirectory(directory);
  const root = hasRoot ? files.paths.name(directory) : '';
  const names =
    lengthOf(entries) > 0
      ? toArray(entries).map(entryName)
      : namesBelow(files, directory, recursive);
  const descriptors = [];
  const contents = [];
  for (const name of names) {
    const path = files.child(directory, confinedPath(name));
    const { modified } = files.existing(path);
    descriptors.push(describeEntry(root ? `${root}/${name}` : name, modified));
    contents.push(base64Of(name.endsWith('/') ? NO_BYTES : files.read(path)));
  }
  const packing = XMap.ofDistinct(['format', format, 'algorithm', algorithm]);
  return createArchive(call, sequenceOf(descriptors), contents, packing);
}

/** No entry leaves the directory, whatever its name. A gzip archive becomes one file. */
function extractTo(call: Call, given: string, { bytes }: Binary, entries: Sequence): undefined {
  const files = filesOf(call);
  const target = files.locate(given);
  const store = (path: string, content: Uint8Array): void => {
    files.makeDirectories(files.paths.parent(path));
    files.write(path, content);
  };
  if (formatOf(bytes) === 'gzip') return void store(target, extract(bytes)[0]);
  const wanted = call.arity < 3 ? undefined : new Set(toArray(entries).map(entryName));
  for (const entry of entriesOf(bytes)) {
    if (wanted && !wanted.has(entry.name)) continue;
    const path = files.child(target, confinedPath(entry.name));
    try {
      if (entry.name.endsWith('/')) files.makeDirectories(path);
      else store(path, entry.read());
    } catch (error) {
      throw recoded(error, ERROR_CODES);
    }
  }
}

export const archiveFunctions: Builtin[] = [
  contextual(
    'archive:create-from($path as xs:string, $options? as item()?, $entries? as item()*) as xs:base64Binary',
    createFrom,
    READS,
  ),
  contextual(
    'archive:extract-to($path as xs:string, $archive as xs:base64Binary, $entries? as item()*) as empty-sequence()',
    extractTo,
    WRITES,
  ),
  contextual(
    'archive:write($path as xs:string, $entries as item()*, $contents? as item()*, $options? as item()?) as empty-sequence()',
    (call, path, entries, contents, options) => {
      // In BaseX 7 this was the name of `archive:extract-to`.
      if (entries instanceof Binary) return extractTo(call, path, entries, contents);
      const { bytes } = createArchive(call, entries, atomize(contents), options);
      filesOf(call).write(filesOf(call).locate(path), bytes);
    },
    WRITES,
  ),
];
