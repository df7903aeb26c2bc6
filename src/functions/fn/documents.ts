import { XyliteError } from '../../errors/xylite-error.js';
import { describeIllegalCharacter } from '../../formats/common/xml-characters.js';
import { parseXmlDocument } from '../../formats/xml/parse.js';
import { documentUriOf } from '../../xdm/base-uri.js';
import { XNode } from '../../xdm/node.js';
import { firstItem, toArray, type Item, type Sequence } from '../../xdm/sequence.js';
import { checkLength } from '../../xdm/size-limits.js';
import { isValidUri } from '../../xdm/atomic/uri.js';
import {
  contextual,
  type Builtin,
  type BuiltinTraits,
  type Call,
} from '../../xquery/plan/builtin.js';
import { ContextKey, RESOLVED, type Resource } from '../../xquery/context/dynamic-context.js';
import { anyUri } from './accessors.js';
import { isAboutResource, unreadable } from '../common/resource-errors.js';
import { absoluteUri, loadResource, loadText, mayBeStoredPath } from '../common/resources.js';

const READS: BuiltinTraits = { permission: 'read' };

const documents = new ContextKey(() => new Map<string, XNode>(), RESOLVED);
const collections = new ContextKey(() => new Map<string | undefined, Sequence>(), RESOLVED);

function checkUri(call: Call, href: string, code: string): void {
  if (mayBeStoredPath(call, href) || isValidUri(href)) return;
  throw new XyliteError(code, `'${href}' is no valid URI.`);
}

function doc(call: Call, href: string): XNode {
  checkUri(call, href, 'FODC0005');
  const uri = absoluteUri(call, href);
  const known = call.dynamic.get(documents);
  const document = known.get(uri) ?? parse(call, loadResource(call, href, 'FODC0002'), uri);
  known.set(uri, document);
  return document;
}

function parse(call: Call, { content, encoding, readSibling }: Resource, uri: string): XNode {
  if (content instanceof XNode) return content;
  try {
    return parseXmlDocument(content, { uri, encoding, readSibling, strict: call.static.strict });
  } catch (error) {
    throw isAboutResource(error) ? unreadable('FODC0002', uri, error) : error;
  }
}

/** So that `doc(document-uri($d))` is `$d`. A store sees to that for its own documents. */
function rememberDocuments(call: Call, items: Sequence): void {
  const first = firstItem(items);
  if (first instanceof XNode && first.table.owner) return;
  const known = call.dynamic.get(documents);
  for (const item of toArray(items)) {
    if (!(item instanceof XNode) || item.table.owner) continue;
    const uri = documentUriOf(item);
    if (uri !== undefined && !known.has(uri)) known.set(uri, item);
  }
}

function succeeds(job: () => unknown): boolean {
  try {
    job();
    return true;
  } catch (error) {
    if (isAboutResource(error)) return false;
    throw error;
  }
}

function collection(call: Call, href: string | undefined): Sequence {
  if (href !== undefined) checkUri(call, href, 'FODC0004');
  const uri = href === undefined ? undefined : absoluteUri(call, href);
  const known = call.dynamic.get(collections);
  if (!known.has(uri)) {
    const found = call.dynamic.resolver.collection?.(uri, href);
    const which = uri === undefined ? 'default collection' : `collection '${uri}'`;
    if (!found) throw new XyliteError('FODC0002', `There is no ${which}.`);
    known.set(uri, found.items);
    rememberDocuments(call, found.items);
  }
  return known.get(uri);
}

function uriCollection(call: Call, href: string | undefined): Item[] {
  return toArray(collection(call, href)).flatMap(
    (item) => (item instanceof XNode ? anyUri(documentUriOf(item)) : undefined) ?? [],
  );
}

function unparsedText(call: Call, href: string, encoding: string | undefined): string {
  const text = loadText(call, href, encoding);
  const character = describeIllegalCharacter(text);
  if (character === undefined) return text;
  throw new XyliteError('FOUT1190', `'${href}' has ${character}, which XML does not allow.`);
}

function splitLines(text: string): string[] {
  const lines = text.includes('\r') ? text.split(/\r\n?|\n/) : text.split('\n');
  if (lines.at(-1) === '') lines.pop();
  checkLength(lines.length);
  return lines;
}

export const documentFunctions: Builtin[] = [
  contextual(
    'fn:doc($uri as xs:string?) as document-node()?',
    (call, href) => (href === undefined ? undefined : doc(call, href)),
    READS,
  ),
  contextual(
    'fn:doc-available($uri as xs:string?) as xs:boolean',
    (call, href) => href !== undefined && succeeds(() => doc(call, href)),
    READS,
  ),
  contextual('fn:collection($uri? as xs:string?) as item()*', collection, READS),
  contextual('fn:uri-collection($uri? as xs:string?) as xs:anyURI*', uriCollection, READS),
  contextual(
    'fn:unparsed-text($href as xs:string?, $encoding? as xs:string) as xs:string?',
    (call, href, encoding) => (href === undefined ? undefined : unparsedText(call, href, encoding)),
    READS,
  ),
  contextual(
    'fn:unparsed-text-lines($href as xs:string?, $encoding? as xs:string) as xs:string*',
    (call, href, encoding) =>
      href === undefined ? undefined : splitLines(unparsedText(call, href, encoding)),
    READS,
  ),
  contextual(
    'fn:unparsed-text-available($href as xs:string?, $encoding? as xs:string) as xs:boolean',
    (call, href, encoding) =>
      href !== undefined && succeeds(() => unparsedText(call, href, encoding)),
    READS,
  ),
];
