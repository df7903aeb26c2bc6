import {
  base64Of,
  builtin,
  contextual,
  decodeString,
  element,
  optionsAt,
  optionValue,
  readOptions,
  stringOption,
  toArray,
  XMap,
  XyliteError,
  type Atomic,
  type Binary,
  type Builtin,
  type Call,
  type Sequence,
  type XNode,
} from '../../../interface/index.js';
import { STORED } from '../containers/zip-format.js';
import {
  ARCHIVE_NAMESPACE,
  CODING_ERRORS,
  DEFAULT_LEVEL,
  entryName,
  readFiles,
} from './descriptors.js';
import { fromDosTime } from './entry-times.js';
import { extract, filesOf, formatOf, rewrite, writeGzip, writeZip } from './packing.js';

const COMBINATIONS = ['zip deflate', 'zip stored', 'gzip deflate'];
const OPTION_TYPES = { format: stringOption, algorithm: stringOption };

export function createArchive(
  call: Call,
  entries: Sequence,
  contents: readonly Atomic[],
  given: Sequence,
): Binary {
  const options = readOptions(given, OPTION_TYPES, { owner: 'archive:create' });
  const format = options.format?.toLowerCase() ?? 'zip';
  const { algorithm = 'deflate' } = options;
  if (!COMBINATIONS.includes(`${format} ${algorithm}`)) {
    throw new XyliteError(
      'archive:format',
      `The format '${format}' with the algorithm '${algorithm}' is not one of: ${COMBINATIONS.join(', ')}.`,
    );
  }
  const level = algorithm === 'stored' ? 0 : DEFAULT_LEVEL;
  const files = [...readFiles(entries, contents, level, call.dynamic.now).values()];
  return base64Of(format === 'zip' ? writeZip(files) : writeGzip(files));
}

function describeEntries({ bytes }: Binary): XNode[] {
  if (formatOf(bytes) === 'gzip') return [element('archive:entry').toNode(ARCHIVE_NAMESPACE)];
  return filesOf(bytes).map(({ name, size, modified, compressedSize }) => {
    const attributes = {
      size,
      'last-modified': fromDosTime(modified).toString(),
      'compressed-size': compressedSize,
    };
    return element('archive:entry', attributes, name).toNode(ARCHIVE_NAMESPACE);
  });
}

function describeOptions({ bytes }: Binary): XMap {
  const format = formatOf(bytes);
  const first = format === 'zip' ? filesOf(bytes).at(0) : undefined;
  if (format === 'zip' && first === undefined) return XMap.of('format', format);
  const algorithm = first?.method === STORED ? 'stored' : 'deflate';
  return XMap.ofDistinct(['algorithm', algorithm, 'format', format]);
}

function extractNamed(call: Call, archive: Binary, entries: Sequence): Uint8Array[] {
  const wanted = call.arity === 1 ? undefined : new Set(toArray(entries).map(entryName));
  return extract(archive.bytes, wanted);
}

export const archiveFunctions: Builtin[] = [
  contextual(
    'archive:create($entries as item()*, $contents as xs:anyAtomicType*, $options? as item()?) as xs:base64Binary',
    createArchive,
  ),
  builtin('archive:entries($archive as xs:base64Binary) as element()*', describeEntries, {
    constructs: true,
  }),
  builtin('archive:options($archive as xs:base64Binary) as map(*)', describeOptions),
  contextual(
    'archive:extract-binary($archive as xs:base64Binary, $entries? as item()*) as xs:base64Binary*',
    (call, archive, entries) => extractNamed(call, archive, entries).map(base64Of),
  ),
  contextual(
    'archive:extract-text($archive as xs:base64Binary, $entries? as item()*, $encoding? as xs:string) as xs:string*',
    (call, archive, entries, encoding) => {
      const lenient = optionValue(optionsAt(call), 'checkstrings') === false;
      return extractNamed(call, archive, entries).map((bytes) =>
        decodeString(bytes, encoding, CODING_ERRORS, lenient),
      );
    },
  ),
  contextual(
    'archive:update($archive as xs:base64Binary, $entries as item()*, $contents as xs:anyAtomicType*) as xs:base64Binary',
    (call, { bytes }, entries, contents) =>
      base64Of(rewrite(bytes, readFiles(entries, contents, DEFAULT_LEVEL, call.dynamic.now))),
  ),
  builtin(
    'archive:delete($archive as xs:base64Binary, $entries as item()*) as xs:base64Binary',
    ({ bytes }, entries) =>
      base64Of(
        rewrite(bytes, new Map(toArray(entries).map((entry) => [entryName(entry), undefined]))),
      ),
  ),
];
