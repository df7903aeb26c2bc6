/** The reading half of the EXPath ZIP Module. A URI names what `fn:unparsed-text` could read. */
import {
  ATTRIBUTE,
  base64Of,
  compareCodepoints,
  contextual,
  decodeString,
  ELEMENT,
  htmlSupport,
  loadResource,
  MODULE_NAMESPACES,
  names,
  normalizeLineEnds,
  optionsAt,
  optionValue,
  parseXmlDocument,
  recoded,
  requireFrom,
  TableBuilder,
  XNode,
  XyliteError,
  type Builtin,
  type BuiltinTraits,
  type Call,
} from '../../../interface/index.js';
import { readZipDirectory, type ZipEntry } from '../containers/zip-reader.js';

const NOT_FOUND = 'experr:ZIP0001';
const FAILED = 'experr:ZIP0003';
const CODING_ERRORS = { unknownEncoding: FAILED, conversion: FAILED };
const ERROR_CODES = new Map([['xylite:archive', FAILED]]);
const READS: BuiltinTraits = { permission: 'read' };
const READS_NODES: BuiltinTraits = { ...READS, constructs: true };

function withEntries<Result>(
  call: Call,
  uri: string,
  use: (entries: ZipEntry[]) => Result,
): Result {
  const { content } = loadResource(call, uri, NOT_FOUND);
  if (!(content instanceof Uint8Array)) throw new XyliteError(FAILED, `'${uri}' is no zip file.`);
  try {
    return use(readZipDirectory(content));
  } catch (error) {
    throw recoded(error, ERROR_CODES);
  }
}

function entryBytes(call: Call, uri: string, path: string): Uint8Array {
  return withEntries(call, uri, (entries) => {
    const entry = entries.find(({ name }) => name === path);
    if (entry === undefined) throw new XyliteError(NOT_FOUND, `'${uri}' has no entry '${path}'.`);
    return entry.read();
  });
}

/** As in BaseX, a folder is named by its whole path, and a file by its last step. */
function describe(href: string, entries: readonly ZipEntry[]): XNode {
  const uri = MODULE_NAMESPACES.get('zip') ?? '';
  const builder = new TableBuilder();
  const start = (local: string, attribute: string, value: string): void => {
    builder.startElement(names.intern(ELEMENT, local, uri, 'zip'));
    builder.attribute(names.intern(ATTRIBUTE, attribute), value);
  };
  start('file', 'href', href);
  builder.declareNamespaces([{ prefix: 'zip', uri }]);
  const open: string[] = [];
  const closeFoldersOutside = (path: string): void => {
    while (!path.startsWith(open.at(-1) ?? '')) {
      open.pop();
      builder.end();
    }
  };
  for (const path of entries.map(({ name }) => name).sort(compareCodepoints)) {
    closeFoldersOutside(path);
    let rest = open.at(-1)?.length ?? 0;
    for (let slash = path.indexOf('/', rest); slash >= 0; slash = path.indexOf('/', rest)) {
      start('dir', 'name', path.slice(0, slash));
      rest = slash + 1;
      open.push(path.slice(0, rest));
    }
    if (rest < path.length) {
      start('entry', 'name', path.slice(rest));
      builder.end();
    }
  }
  closeFoldersOutside('');
  builder.end();
  return new XNode(builder.finish(), 0);
}

export const zipFunctions: Builtin[] = [
  contextual(
    'zip:entries($uri as xs:string) as element()',
    (call, uri) => withEntries(call, uri, (entries) => describe(uri, entries)),
    READS_NODES,
  ),
  contextual(
    'zip:binary-entry($uri as xs:string, $path as xs:string) as xs:base64Binary',
    (call, uri, path) => base64Of(entryBytes(call, uri, path)),
    READS,
  ),
  contextual(
    'zip:text-entry($uri as xs:string, $path as xs:string, $encoding? as xs:string) as xs:string',
    (call, uri, path, encoding) => {
      const lenient = optionValue(optionsAt(call), 'checkstrings') === false;
      const text = decodeString(entryBytes(call, uri, path), encoding, CODING_ERRORS, lenient);
      return normalizeLineEnds(text);
    },
    READS,
  ),
  contextual(
    'zip:xml-entry($uri as xs:string, $path as xs:string) as document-node()',
    (call, uri, path) => parseXmlDocument(entryBytes(call, uri, path)),
    READS_NODES,
  ),
  contextual(
    'zip:html-entry($uri as xs:string, $path as xs:string) as document-node()',
    (call, uri, path) =>
      requireFrom(htmlSupport, 'html', 'zip:html-entry').parse(entryBytes(call, uri, path)),
    READS_NODES,
  ),
];
