/** COPY and MOVE, each in one commit. */
import {
  DocumentResource,
  documentTable,
  resourcePath,
  type DatabaseResource,
  type NewResource,
  type Operation,
  type Plan,
  type Provenance,
} from '../../../interface/index.js';
import { HttpError } from '../http/errors.js';
import type { WebResponse } from '../http/messages.js';
import { isWithin, splitFirst } from '../http/paths.js';
import { depthOf } from './dav-xml.js';
import { checkNewMember, planRemoval, resourceOf } from './files.js';
import { pathOfUrl } from './if-header.js';
import type { Entry, Tree } from './tree.js';

/** Editors save under a passing name and then rename, so XML may show itself only now. */
function mayBecomeXml({ resource }: Entry): boolean {
  return resource?.type === 'binary';
}

function copyOf(resource: DatabaseResource, path: string): NewResource {
  const { layout }: Provenance = resource.metadata ?? {};
  if (resource instanceof DocumentResource) {
    return { type: 'xml', path, layout, table: documentTable(resource.content()) };
  }
  return { type: resource.type, path, bytes: resource.bytes };
}

function copiesOf(tree: Tree, source: Entry, target: string): NewResource[] {
  const [database] = splitFirst(source.path);
  return tree.resourcesWithin(source.path).map((resource) => {
    const [, inner] = splitFirst(target + `${database}/${resource.path}`.slice(source.path.length));
    const copy = copyOf(resource, resourcePath(inner));
    return copy.type === 'binary' && mayBecomeXml(source)
      ? resourceOf(copy.path, copy.bytes, tree.find(target)?.resource)
      : copy;
  });
}

function destinationOf(tree: Tree, source: Entry): string {
  const { destination } = tree.exchange.request.headers;
  if (!destination) throw new HttpError(400, 'The header Destination is missing.');
  const target = pathOfUrl(tree, destination);
  if (target === undefined) throw new HttpError(502, 'The destination is not on this server.');
  if (isWithin(target, source.path) || isWithin(source.path, target)) {
    throw new HttpError(403, 'The source and the destination lie within each other.');
  }
  return target;
}

/** @param removal That of the source, for a move. */
function operationsFor(
  tree: Tree,
  source: Entry,
  target: string,
  removal: Operation | undefined,
  isDeep: boolean,
): Operation[] {
  const [database, from] = splitFirst(source.path);
  const [targetDatabase, to] = splitFirst(target);
  if (from === '' && to === '' && isDeep) {
    return [{ name: removal ? 'alter' : 'copy', database, target: targetDatabase }];
  }
  if (removal && database === targetDatabase && !mayBecomeXml(source)) {
    return [{ name: 'rename', database, from, to }];
  }
  const resources = isDeep ? copiesOf(tree, source, target) : [];
  const addition: Operation =
    to === ''
      ? { name: 'create', database: targetDatabase, options: {}, resources }
      : { name: 'add', database: targetDatabase, resources };
  return removal ? [addition, removal] : [addition];
}

export function transfer(tree: Tree, source: Entry): Plan<WebResponse> {
  const { request } = tree.exchange;
  const isMove = request.method === 'MOVE';
  const isDeep =
    !!source.resource || depthOf(request, isMove ? ['infinity'] : ['0', 'infinity']) > 0;
  const target = destinationOf(tree, source);
  const isTaken = tree.find(target) !== undefined;
  if (isTaken && request.headers.overwrite?.trim().toUpperCase() === 'F') {
    throw new HttpError(412, 'The destination exists.');
  }
  checkNewMember(tree, target, !source.resource);
  const notes = tree.notes.within(source.path).filter(([path]) => isDeep || path === source.path);
  const removal = isMove ? planRemoval(tree, source.path) : undefined;
  const operations = operationsFor(tree, source, target, removal, isDeep);
  // A new database takes the place of the old one by itself.
  const [database, path] = splitFirst(target);
  if (isTaken && path !== '') operations.push({ name: 'delete', database, path });
  tree.notes.removeWithin(target);
  for (const [each, note] of notes) tree.notes.set(target + each.slice(source.path.length), note);
  if (!source.resource && path !== '') {
    tree.notes.set(target, { ...tree.notes.at(target), isFolder: true });
  }
  return { result: { status: isTaken ? 204 : 201, headers: [] }, apply: tree.plan(operations) };
}
