/** PROPFIND and PROPPATCH. */
import {
  childElements,
  DocumentResource,
  fileContentOf,
  serializeNode,
  tick,
  type DatabaseResource,
  type Plan,
  type XNode,
} from '../../../interface/index.js';
import { entityTag } from '../http/conditions.js';
import { HttpError } from '../http/errors.js';
import { escaped } from '../http/markup.js';
import type { WebResponse } from '../http/messages.js';
import { bodyElement, DAV, davChild, davResponse, depthOf } from './dav-xml.js';
import { mediaTypeOf } from './files.js';
import { describeLocks } from './locking.js';
import type { Entry, Tree } from './tree.js';

const MOST_NAMES = 256;

const SUPPORTED_LOCKS = ['exclusive', 'shared']
  .map((scope) => `<D:lockscope><D:${scope}/></D:lockscope><D:locktype><D:write/></D:locktype>`)
  .map((content) => `<D:lockentry>${content}</D:lockentry>`)
  .join('');

/** A document has no length until it is written, so that is kept until it changes. */
const lengths = new WeakMap<DocumentResource, { sequence: number; length: number }>();

function lengthOf(resource: DatabaseResource): number {
  if (!(resource instanceof DocumentResource)) return resource.size;
  const known = lengths.get(resource);
  if (known?.sequence === resource.sequence) return known.length;
  const { length } = fileContentOf(resource).bytes;
  lengths.set(resource, { sequence: resource.sequence, length });
  return length;
}

/** The properties that the server keeps, each as markup; `undefined` where an entry has none. */
const LIVE = new Map<string, (entry: Entry, tree: Tree) => string | undefined>([
  ['resourcetype', ({ resource }) => (resource ? '' : '<D:collection/>')],
  ['getcontentlength', ({ resource }) => resource && String(lengthOf(resource))],
  ['getcontenttype', ({ resource }) => resource && escaped(mediaTypeOf(resource))],
  ['getetag', (entry) => entry.resource && entityTag(entry)],
  ['getlastmodified', ({ modified = 0 }) => new Date(modified).toUTCString()],
  ['creationdate', ({ modified = 0 }) => new Date(modified).toISOString().replace(/\.\d+/, '')],
  ['supportedlock', () => SUPPORTED_LOCKS],
  ['lockdiscovery', ({ path }, tree) => describeLocks(tree, tree.locks.on(path))],
]);

const DISPLAY_NAME = `{${DAV}}displayname`;

const nameOf = ({ name }: XNode): string => `{${name.uri}}${name.local}`;

function emptyElement(name: string): string {
  const brace = name.lastIndexOf('}');
  return `<${name.slice(brace + 1)} xmlns="${escaped(name.slice(1, brace))}"/>`;
}

function liveName(name: string): string | undefined {
  const local = name.slice(`{${DAV}}`.length);
  return name.startsWith(`{${DAV}}`) && LIVE.has(local) ? local : undefined;
}

function propertyStatus(status: string, properties: readonly string[]): string {
  if (properties.length === 0) return '';
  const content = `<D:prop>${properties.join('')}</D:prop><D:status>HTTP/1.1 ${status}</D:status>`;
  return `<D:propstat>${content}</D:propstat>`;
}

function responseElement(tree: Tree, entry: Entry, content: string): string {
  return `<D:response><D:href>${escaped(tree.hrefOf(entry))}</D:href>${content}</D:response>`;
}

/** @param wanted By default, all that it has. */
function describe(
  tree: Tree,
  entry: Entry,
  wanted: string[] | undefined,
  onlyNames: boolean,
): string {
  const { path } = entry;
  const ownName = escaped(path.slice(path.lastIndexOf('/') + 1));
  const dead = new Map([
    [DISPLAY_NAME, `<D:displayname>${ownName}</D:displayname>`],
    ...((path !== '' && tree.notes.at(path)?.properties) || []),
  ]);
  const names = wanted ?? [...Array.from(LIVE.keys(), (name) => `{${DAV}}${name}`), ...dead.keys()];
  const found: string[] = [];
  const missing: string[] = [];
  for (const name of names) {
    tick();
    const local = liveName(name);
    const value = local && LIVE.get(local)?.(entry, tree);
    const markup = value === undefined ? dead.get(name) : `<D:${local}>${value}</D:${local}>`;
    if (markup !== undefined) found.push(onlyNames ? emptyElement(name) : markup);
    else if (wanted) missing.push(emptyElement(name));
  }
  const content = propertyStatus('200 OK', found) + propertyStatus('404 Not Found', missing);
  return responseElement(tree, entry, content || '<D:status>HTTP/1.1 200 OK</D:status>');
}

export function findProperties(tree: Tree, start: Entry): Plan<WebResponse> {
  const { request } = tree.exchange;
  const depth = depthOf(request, ['0', '1', 'infinity']);
  const wish = bodyElement(request, 'propfind');
  if (depth === Infinity && start.path === '') {
    return { result: davResponse(403, 'error', '<D:propfind-finite-depth/>') };
  }
  const listed = davChild(wish, 'prop');
  const wanted = listed && childElements(listed).map(nameOf);
  if (wanted && wanted.length > MOST_NAMES) {
    throw new HttpError(413, `A request asks for at most ${MOST_NAMES} properties.`);
  }
  let entries = [start];
  for (let level = 0, next = entries; level < depth && next.length > 0; level++) {
    next = next.flatMap((entry) => tree.children(entry));
    entries = entries.concat(next);
  }
  const onlyNames = davChild(wish, 'propname') !== undefined;
  const responses = entries.map((entry) => describe(tree, entry, wanted, onlyNames));
  return { result: davResponse(207, 'multistatus', responses.join('')) };
}

/** All changes are made, or none. */
export function patchProperties(tree: Tree, entry: Entry): Plan<WebResponse> {
  const { exchange, locks, notes } = tree;
  const { path } = entry;
  if (path === '') throw new HttpError(403, 'The root has no properties to change.');
  tree.requireWrite(path);
  locks.requireTokens(exchange, locks.on(path));
  const update = bodyElement(exchange.request, 'propertyupdate');
  if (!update) throw new HttpError(400, 'PROPPATCH needs a body.');
  const properties = new Map(notes.at(path)?.properties);
  const names = new Set<string>();
  for (const instruction of childElements(update).filter(({ name }) => name.uri === DAV)) {
    for (const property of childElements(davChild(instruction, 'prop'))) {
      names.add(nameOf(property));
      if (instruction.name.local === 'remove') properties.delete(nameOf(property));
      else properties.set(nameOf(property), serializeNode(property));
    }
  }
  const refused = [...names].filter(liveName).map(emptyElement);
  const others = [...names].filter((name) => !liveName(name)).map(emptyElement);
  const content =
    propertyStatus('403 Forbidden', refused) +
    propertyStatus(refused.length > 0 ? '424 Failed Dependency' : '200 OK', others);
  const result = davResponse(207, 'multistatus', responseElement(tree, entry, content));
  if (refused.length > 0) return { result };
  notes.set(path, { ...notes.at(path), properties: [...properties] });
  return { result, apply: tree.plan([]) };
}
