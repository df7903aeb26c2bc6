/** Reading documents. XPath's own functions are replaced, since XSLT strips whitespace. */
import {
  atomize,
  baseUriOf,
  contextual,
  describeValue,
  DOCUMENT,
  documentFunctions,
  documentUriOf,
  ELEMENT,
  inDocumentOrder,
  isAboutResource,
  isAbsoluteUri,
  loadResource,
  resolveUri,
  textOf,
  textOfResource,
  toArray,
  trimWhitespace,
  TypedString,
  XmlParser,
  XNode,
  xs,
  XyliteError,
  type Builtin,
  type BuiltinTraits,
  type Call,
  type Item,
  type Sequence,
} from '../../../interface/index.js';
import { sheetContextOf, type SheetContext } from '../model/package.js';
import { DOCUMENTS, nodeAtReference, stripperOf } from '../run/documents.js';
import { runOf } from '../run/transformation.js';
import { siblingReader } from '../source/sheet-document.js';
import { rootOf } from '../trees/namespace-nodes.js';

const READS: BuiltinTraits = { permission: 'read' };

function document(call: Call, references: Sequence, base: XNode | undefined): Sequence {
  const context = sheetContextOf(call);
  const nodes = toArray(references).flatMap((item) => {
    const anchor = base ?? (item instanceof XNode ? item : undefined);
    // A stylesheet that came as text has no address, and its resolver takes the reference as it is.
    const baseUri = anchor ? (baseUriOf(anchor) ?? rootedBase(anchor, context)) : context.baseUri;
    return atomize(item).flatMap((value) => {
      const reference = textOf(value);
      if (reference === undefined)
        throw new XyliteError(
          'XPTY0004',
          `document() takes addresses, not ${describeValue(value)}.`,
        );
      if (baseUri === null && !isAbsoluteUri(reference))
        throw new XyliteError(
          'XTDE1162',
          `There is no base URI to resolve '${reference}' against.`,
        );
      return (
        recovering(context, () =>
          nodeAtReference(runOf(call), context, trimWhitespace(reference), baseUri ?? undefined),
        ) ?? []
      );
    });
  });
  return inDocumentOrder(nodes);
}

/** For a node without a base URI: `null` if it can have none. */
function rootedBase(node: XNode, { baseUri }: SheetContext): string | undefined | null {
  return node.root().kind <= ELEMENT ? baseUri : null;
}

/** XSLT 1.0 lets a processor go on without a document that it cannot read, and they do. */
function recovering(context: SheetContext, read: () => XNode | undefined): XNode | undefined {
  try {
    return read();
  } catch (error) {
    if (context.package.shared.asXslt1 && isAboutResource(error)) return undefined;
    throw error;
  }
}

function doc(call: Call, href: string): XNode {
  const context = sheetContextOf(call);
  const node = nodeAtReference(runOf(call), context, href, context.baseUri);
  if (node) return node.root();
  throw new XyliteError('FODC0002', `There is nothing at '${href}'.`);
}

function isAvailable(call: Call, href: string | undefined): boolean {
  try {
    return href !== undefined && doc(call, href).kind === DOCUMENT;
  } catch (error) {
    if (isAboutResource(error)) return false;
    throw error;
  }
}

/** A stream is available if it gets as far as a start tag, whatever follows. */
function startsAsXml(call: Call, href: string | undefined): boolean {
  const seen = { startTag: false };
  try {
    if (href === undefined) return false;
    const { content, encoding } = loadResource(call, href, 'FODC0002');
    if (content instanceof XNode) return true;
    const { input } = new XmlParser({ encoding, onStartTag: () => (seen.startTag = true) });
    input.write(content);
    input.end();
  } catch (error) {
    if (!isAboutResource(error)) throw error;
  }
  return seen.startTag;
}

function collection(call: Call, href: string | undefined): Sequence {
  const standard = documentFunctions.find(({ name }) => name === 'fn:collection') as Builtin;
  const items = (standard.body as typeof collection)(call, href);
  const run = runOf(call);
  const stripper = stripperOf(run, sheetContextOf(call).package);
  return toArray(items).flatMap((item) => {
    if (!(item instanceof XNode)) return item;
    const uri = documentUriOf(item);
    if (uri !== undefined && !run.part(DOCUMENTS).has(uri)) run.part(DOCUMENTS).set(uri, item);
    return stripper.strip(item) ?? [];
  });
}

const LITERAL = `(?:"([^"]*)"|'([^']*)')`;
const UNPARSED_ENTITY = `<!ENTITY\\s+(\\S+)\\s+(?:SYSTEM|PUBLIC\\s+${LITERAL})\\s+${LITERAL}\\s+NDATA\\s`;
const EXTERNAL_SUBSET = `^<!DOCTYPE\\s+\\S+\\s+(?:SYSTEM|PUBLIC\\s+(?:"[^"]*"|'[^']*'))\\s+${LITERAL}`;

/** A table keeps no entities, so they are read from the DOCTYPE that it does keep. */
function unparsedEntity(
  call: Call,
  name: string,
  node: Item | undefined,
  code: string,
): { uri: string; publicId: string } | undefined {
  const root = node instanceof XNode ? rootOf(node) : undefined;
  if (root?.kind !== DOCUMENT)
    throw new XyliteError(code, 'An unparsed entity needs a node in a tree with a document node.');
  const doctype = root.table.trees.get(root.pre)?.doctype ?? '';
  const base = baseUriOf(root);
  const resolved = (address: string, against: string | undefined): string =>
    against === undefined ? address : resolveUri(address, against);
  const findIn = (
    declarations: string,
    against: string | undefined,
  ): ReturnType<typeof unparsedEntity> => {
    const match = [...declarations.matchAll(new RegExp(UNPARSED_ENTITY, 'g'))].find(
      (each) => each[1] === name,
    );
    return (
      match && {
        publicId: match.slice(2, 4).join(''),
        uri: resolved(match.slice(4).join(''), against),
      }
    );
  };

  const subset = new RegExp(EXTERNAL_SUBSET).exec(doctype)?.slice(1).join('');
  const internal = findIn(doctype, base);
  if (internal || subset === undefined) return internal;
  const content = siblingReader(call.dynamic.resolver, base)(subset);
  return content === undefined
    ? undefined
    : findIn(textOfResource({ content }), resolved(subset, base));
}

export const readingFunctions: Builtin[] = [
  contextual(
    'fn:document($uri-sequence as item()*, $base-node? as node()) as node()*',
    document,
    READS,
  ),
  contextual(
    'fn:doc($uri as xs:string?) as document-node()?',
    (call, href) => (href === undefined ? undefined : doc(call, href)),
    READS,
  ),
  contextual('fn:doc-available($uri as xs:string?) as xs:boolean', isAvailable, READS),
  contextual('fn:stream-available($uri as xs:string?) as xs:boolean', startsAsXml, READS),
  contextual('fn:collection($uri? as xs:string?) as item()*', collection, READS),
  contextual(
    'fn:unparsed-entity-uri($entity-name as xs:string, $doc? as node()) as xs:anyURI',
    (call, name, node) =>
      new TypedString(
        xs.anyURI,
        unparsedEntity(call, name, node ?? call.focus.item, 'XTDE1370')?.uri ?? '',
      ),
    { focus: true },
  ),
  contextual(
    'fn:unparsed-entity-public-id($entity-name as xs:string, $doc? as node()) as xs:string',
    (call, name, node) =>
      unparsedEntity(call, name, node ?? call.focus.item, 'XTDE1380')?.publicId ?? '',
    { focus: true },
  ),
];
