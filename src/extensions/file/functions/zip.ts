/** The writing half of the EXPath ZIP Module. */
import {
  ATTRIBUTE,
  attributeValue,
  base64Of,
  binaryBytes,
  cast,
  childElements,
  contextual,
  ELEMENT,
  inScopeBindings,
  MODULE_NAMESPACES,
  NO_BYTES,
  recoded,
  sequenceOf,
  STANDARD_PARAMETERS,
  TableBuilder,
  XNode,
  xs,
  XyliteError,
  type Builtin,
  type Call,
} from '../../../interface/index.js';
import { createArchive, entriesOf } from '../../archives/extension.js';
import { filesOf, WRITES, type Files } from '../system/files.js';
import { describeEntry, namesBelow } from './archive.js';
import { serializedBytes } from './file-bytes.js';

const ZIP_NAMESPACE = MODULE_NAMESPACES.get('zip');
const NOT_FOUND = 'experr:ZIP0001';
const INVALID = 'experr:ZIP0002';
const FAILED = 'experr:ZIP0003';
const ERROR_CODES = new Map([
  ['file:not-found', NOT_FOUND],
  ['FORG0001', INVALID],
  ...['file:is-dir', 'file:no-dir', 'file:io-error', 'archive:error', 'xylite:archive'].map(
    (code) => [code, FAILED] as const,
  ),
]);

interface Packed {
  readonly name: string;
  readonly bytes: Uint8Array;
  readonly level?: number;
}

/** Gives an entry of the archive that is being updated. */
type Original = (name: string) => Uint8Array | undefined;

function isZipElement({ name }: XNode, local: string): boolean {
  return name.local === local && name.uri === ZIP_NAMESPACE;
}

function hrefOf(root: XNode): string {
  const href = isZipElement(root, 'file') ? attributeValue(root, 'href') : undefined;
  if (href !== undefined) return href;
  throw new XyliteError(INVALID, 'An archive is described by a zip:file element with an href.');
}

/** Content inherits the namespace from the description, and seldom has a use for it. */
function withoutZipNamespace(node: XNode): XNode {
  if (node.kind !== ELEMENT) return node;
  const { table, pre } = node;
  for (let row = pre; row < pre + table.size[pre]; row++) {
    const isNamed = table.kind[row] === ELEMENT || table.kind[row] === ATTRIBUTE;
    if (isNamed && new XNode(table, row).name.uri === ZIP_NAMESPACE) return node;
  }
  const builder = new TableBuilder();
  const root = builder.copyRows(table, pre);
  const bindings = inScopeBindings(table, pre).filter(({ uri }) => uri !== ZIP_NAMESPACE);
  builder.table.namespaces.set(root, bindings);
  return new XNode(builder.finish(), root);
}

function inlineBytes(entry: XNode): Uint8Array {
  const method = attributeValue(entry, 'method');
  if (method === 'base64' || method === 'hex') {
    return binaryBytes(
      cast(entry.stringValue(), method === 'hex' ? xs.hexBinary : xs.base64Binary),
    );
  }
  const parameters = new Map<string, string>();
  for (const name of Object.keys(STANDARD_PARAMETERS)) {
    const value = attributeValue(entry, name);
    if (value !== undefined) parameters.set(name, value);
  }
  return serializedBytes(sequenceOf(entry.children().map(withoutZipNamespace)), parameters);
}

function* packDirectory(files: Files, source: string, prefix: string): Generator<Packed> {
  files.existing(source);
  for (const name of namesBelow(files, source)) {
    const bytes = name.endsWith('/') ? NO_BYTES : files.read(files.child(source, name));
    yield { name: prefix + name, bytes };
  }
}

function* pack(files: Files, parent: XNode, prefix: string, original: Original): Generator<Packed> {
  for (const child of childElements(parent)) {
    const isDirectory = isZipElement(child, 'dir');
    if (!isDirectory && !isZipElement(child, 'entry')) {
      throw new XyliteError(INVALID, `Expected zip:dir or zip:entry, not ${child.name.lexical}.`);
    }
    const src = attributeValue(child, 'src');
    const source = src === undefined ? undefined : files.locate(src);
    const own = attributeValue(child, 'name') ?? (source && files.paths.name(source));
    if (!own) throw new XyliteError(INVALID, `A ${child.name.lexical} needs a name or a src.`);
    if (isDirectory) {
      // `zip:entries` names a folder by its whole path.
      const folder = `${own.startsWith(prefix) ? own : prefix + own}/`;
      yield { name: folder, bytes: NO_BYTES };
      yield* source ? packDirectory(files, source, folder) : pack(files, child, folder, original);
      continue;
    }
    const name = prefix + own;
    const kept = source || child.children().length > 0 ? undefined : original(name);
    const level = /^(no|false|0)$/.test(attributeValue(child, 'compressed') ?? '') ? 0 : undefined;
    yield { name, level, bytes: source ? files.read(source) : (kept ?? inlineBytes(child)) };
  }
}

function writeArchive(call: Call, root: XNode, output: string | undefined): undefined {
  const files = filesOf(call);
  const href = files.locate(hrefOf(root));
  try {
    const originals = output === undefined ? [] : entriesOf(files.read(href));
    const byName = new Map(originals.map((entry) => [entry.name, entry]));
    const packed = [...pack(files, root, '', (name) => byName.get(name)?.read())];
    const descriptors = packed.map(({ name, level }) => describeEntry(name, undefined, level));
    const contents = packed.map(({ bytes }) => base64Of(bytes));
    const { bytes } = createArchive(call, sequenceOf(descriptors), contents, undefined);
    files.write(output === undefined ? href : files.locate(output), bytes);
  } catch (error) {
    throw recoded(error, ERROR_CODES);
  }
}

export const zipFunctions: Builtin[] = [
  contextual(
    'zip:zip-file($zip as element()) as empty-sequence()',
    (call, root) => writeArchive(call, root, undefined),
    WRITES,
  ),
  contextual(
    'zip:update-entries($zip as element(), $output as xs:string) as empty-sequence()',
    writeArchive,
    WRITES,
  ),
];
