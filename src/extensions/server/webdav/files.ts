/** GET, PUT, MKCOL and DELETE. */
import {
  contentTypeOf,
  copyBytes,
  DocumentResource,
  fileContentOf,
  formatByName,
  hasOwnFormat,
  isCatchable,
  isDatabaseName,
  latin1,
  load,
  NO_BYTES,
  resourcePath,
  versionAt,
  extensionOf,
  type DatabaseResource,
  type Header,
  type LoadOptions,
  type NewResource,
  type Operation,
  type Plan,
  type Provenance,
} from '../../../interface/index.js';
import { entityTag, fileResponse } from '../http/conditions.js';
import { HttpError } from '../http/errors.js';
import { escaped } from '../http/markup.js';
import { checkedHeader, type WebResponse } from '../http/messages.js';
import { parentOf, splitFirst } from '../http/paths.js';
import type { Entry, Tree } from './tree.js';

/** A document of another format is read and written as its file. */
function formatOptionsOf(resource: DatabaseResource | undefined): Partial<LoadOptions> | undefined {
  const { layout }: Provenance = resource?.metadata ?? {};
  if (!(resource instanceof DocumentResource) || !layout?.format || !hasOwnFormat(layout)) {
    return undefined;
  }
  const format = layout.format as LoadOptions['format'];
  return { format, [extensionOf(layout.format)]: layout.options };
}

export function mediaTypeOf(resource: DatabaseResource): string {
  const named = contentTypeOf(resource.path);
  const isNamedRight = formatOptionsOf(resource) || named.endsWith('+xml');
  return resource.type === 'xml' && isNamedRight ? named : resource.contentType;
}

export function get(tree: Tree, entry: Entry): Plan<WebResponse> {
  const { resource } = entry;
  if (resource) {
    const type = checkedHeader('Content-Type', mediaTypeOf(resource));
    const bytes =
      resource instanceof DocumentResource ? fileContentOf(resource).bytes : resource.bytes;
    return { result: fileResponse(tree.exchange.request, entry, type, bytes) };
  }
  const items = tree.children(entry).map((child) => {
    const name = child.path.slice(child.path.lastIndexOf('/') + 1);
    return `<li><a href="${escaped(tree.hrefOf(child))}">${escaped(name)}</a></li>`;
  });
  const body = `<!doctype html><title>${escaped(`/${entry.path}`)}</title><ul>${items.join('')}</ul>`;
  return { result: { status: 200, headers: [['Content-Type', 'text/html; charset=UTF-8']], body } };
}

/** XML that is well-formed becomes a document. All else is kept byte for byte, and never refused. */
export function resourceOf(
  path: string,
  bytes: Uint8Array,
  former?: DatabaseResource,
): NewResource {
  const named = formatByName(path);
  const isXml =
    named === 'xml' ||
    former instanceof DocumentResource ||
    (named === undefined && latin1(bytes.subarray(0, 10)).includes('<?xml '));
  const options = formatOptionsOf(former) ?? { format: 'xml', strict: true };
  try {
    if (isXml && bytes.length > 0) return load(bytes, { ...options, path, addArchives: false })[0];
  } catch (error) {
    if (!isCatchable(error)) throw error;
  }
  return { type: 'binary', path, bytes: copyBytes(bytes) };
}

/** Checks that something new may be made at a path. */
export function checkNewMember(tree: Tree, path: string, isFolder: boolean): void {
  const [database, inner] = splitFirst(path);
  if (inner === '' && !(isFolder && isDatabaseName(database))) {
    throw new HttpError(
      403,
      'At the top there are only folders, with names that a database can have.',
    );
  }
  if (!tree.isFolder(parentOf(path))) {
    throw new HttpError(409, `There is no folder '${parentOf(path)}'.`);
  }
  if (inner !== '' && resourcePath(inner) !== inner) {
    throw new HttpError(400, 'A name cannot have a backslash.');
  }
  tree.requireWrite(path, true);
  tree.locks.requireTokens(tree.exchange, tree.locks.aroundAndAbove(path));
}

export function put(tree: Tree, path: string, entry: Entry | undefined): Plan<WebResponse> {
  const { exchange, locks, environment } = tree;
  if (entry && !entry.resource) throw new HttpError(405, 'This is a folder.');
  if (exchange.request.headers['content-range']) {
    throw new HttpError(400, 'A file can only be stored whole.');
  }
  if (entry) {
    tree.requireWrite(path);
    locks.requireTokens(exchange, locks.on(path));
  } else {
    checkNewMember(tree, path, false);
    // A file that was deleted by other means has left its properties behind.
    tree.notes.set(path, undefined);
  }
  const [database, inner] = splitFirst(path);
  const resources = [resourceOf(inner, exchange.request.body ?? NO_BYTES, entry?.resource)];
  const change = tree.plan([{ name: 'put', database, resources }]);
  const headers: Header[] = [];
  const apply = (): void => {
    change();
    const version = versionAt(environment.workspace.find(database), inner) ?? '';
    headers.push(['ETag', entityTag({ version })]);
  };
  return { result: { status: entry ? 204 : 201, headers }, apply };
}

export function makeFolder(tree: Tree, path: string, entry: Entry | undefined): Plan<WebResponse> {
  if (entry) throw new HttpError(405, 'It exists already.');
  if (tree.exchange.request.body?.length) throw new HttpError(415, 'MKCOL takes no body.');
  checkNewMember(tree, path, true);
  const [database, inner] = splitFirst(path);
  if (inner !== '') tree.notes.set(path, { isFolder: true });
  const create: Operation = { name: 'create', database, options: {}, resources: [] };
  return { result: { status: 201, headers: [] }, apply: tree.plan(inner === '' ? [create] : []) };
}

/** Checks that an entry may go, and forgets its properties. */
export function planRemoval(tree: Tree, path: string): Operation {
  if (path === '') throw new HttpError(403, 'The root cannot be removed.');
  const { exchange, locks, notes } = tree;
  tree.requireWrite(path, true);
  locks.requireTokens(exchange, locks.aroundAndAbove(path));
  locks.remove(locks.within(path));
  notes.removeWithin(path);
  tree.keepParentOf(path);
  const [database, inner] = splitFirst(path);
  return inner === '' ? { name: 'drop', database } : { name: 'delete', database, path: inner };
}

export function remove(tree: Tree, { path }: Entry): Plan<WebResponse> {
  return { result: { status: 204, headers: [] }, apply: tree.plan([planRemoval(tree, path)]) };
}
