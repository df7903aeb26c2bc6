/** Adding, replacing, deleting and renaming the resources of one database. */
import { XyliteError } from '../../errors/xylite-error.js';
import { directoryOf, isResourcePath } from '../../catalog/names.js';
import type { NewResource, Operation } from '../../catalog/operations.js';
import type { Database } from '../model/database.js';
import type { DatabaseEditor } from '../model/editor.js';
import { DocumentResource, type DatabaseResource } from '../model/resources.js';
import { succeeding } from './succession.js';

export type ResourceOperation = Extract<Operation, { name: 'add' | 'put' | 'delete' | 'rename' }>;

export interface ResourceChanges {
  readonly deleted: ReadonlySet<DatabaseResource>;
  readonly renamed: ReadonlyMap<DatabaseResource, string>;
  readonly put: readonly NewResource[];
  readonly added: readonly NewResource[];
}

export function resourceChangesOf(
  database: Database,
  operations: readonly Operation[],
): ResourceChanges {
  const deleted = new Set<DatabaseResource>();
  const renamed = new Map<DatabaseResource, string>();
  const put: NewResource[] = [];
  const added: NewResource[] = [];
  for (const operation of operations) {
    if (operation.name === 'delete') {
      const { path, isExact } = operation;
      const selected = isExact ? database.resourcesAt(path) : database.resources(path);
      for (const resource of selected) deleted.add(resource);
    } else if (operation.name === 'rename') {
      noteRenames(database, operation.from, operation.to, renamed);
    } else if (operation.name === 'put' || operation.name === 'add') {
      for (const resource of operation.resources)
        (operation.name === 'put' ? put : added).push(resource);
    }
  }
  for (const resource of deleted) renamed.delete(resource);
  return { deleted, renamed, put, added };
}

/** Checks the operations against the database as it is, and gives the function that makes them. */
export function planResourceChanges(
  database: Database,
  operations: readonly ResourceOperation[],
): (editor: DatabaseEditor) => void {
  const { deleted, renamed, put, added } = resourceChangesOf(database, operations);
  const stays = (resource: DatabaseResource): boolean =>
    !deleted.has(resource) && !renamed.has(resource);
  checkRenames(database, renamed, stays);
  checkPuts(database, put, stays);
  checkAdds(database, added, stays);

  return (editor) => {
    editor.remove([...deleted]);
    if (renamed.size > 0) editor.rename(renamed);
    putResources(editor, put);
    for (const resource of added) addResource(editor, resource);
  };
}

/** Replaces whatever has the resources' paths, which are distinct. */
export function putResources(editor: DatabaseEditor, resources: readonly NewResource[]): void {
  const replaced = new Map<DocumentResource, NewResource & { type: 'xml' }>();
  const displaced: (readonly DatabaseResource[])[] = [];
  const added: NewResource[] = [];
  for (const given of resources) {
    const present = editor.database.resourcesAt(given.path);
    const first = present.at(0);
    const resource = first ? succeeding(first, given) : given;
    if (first instanceof DocumentResource && resource.type === 'xml') {
      replaced.set(first, resource);
      displaced.push(present.slice(1));
    } else {
      added.push(resource);
      displaced.push(present);
    }
  }
  editor.remove(displaced.flat(), true);
  editor.replace(replaced);
  for (const resource of added) editor.add(resource);
}

/** Documents may share a path, as in BaseX. Other resources may not. */
export function addResource(editor: DatabaseEditor, resource: NewResource): void {
  if (resource.type === 'xml') editor.add(resource);
  else putResources(editor, [resource]);
}

function noteRenames(
  database: Database,
  from: string,
  to: string,
  renamed: Map<DatabaseResource, string>,
): void {
  for (const resource of database.resources(from)) {
    const { path } = resource;
    const target = path === from ? to : directoryOf(to) + path.slice(directoryOf(from).length);
    if (!isResourcePath(target)) {
      throw new XyliteError('db:path', `'${path}' cannot be renamed to '${target}'.`);
    }
    if (renamed.has(resource)) {
      throw new XyliteError('XUDY0017', `'${path}' is renamed more than once.`);
    }
    if (target !== path) renamed.set(resource, target);
  }
}

function checkRenames(
  database: Database,
  renamed: ReadonlyMap<DatabaseResource, string>,
  stays: (resource: DatabaseResource) => boolean,
): void {
  const sources = new Map<string, string>();
  for (const [{ path }, target] of renamed) {
    if (database.resourcesAt(target).some(stays) || (sources.get(target) ?? path) !== path) {
      throw new XyliteError(
        'db:path',
        `'${path}' cannot be renamed to '${target}', as that path is taken. Delete it first.`,
      );
    }
    sources.set(target, path);
  }
}

function checkPuts(
  database: Database,
  resources: readonly NewResource[],
  stays: (resource: DatabaseResource) => boolean,
): void {
  checkDistinctPaths(resources);
  for (const { path } of resources) {
    if (database.paths.isDirectory(path) && database.resources(directoryOf(path)).some(stays)) {
      throw new XyliteError('db:target', `'${path}' is a directory of '${database.name}'.`);
    }
  }
}

export function checkDistinctPaths(resources: readonly NewResource[]): void {
  const paths = new Set<string>();
  for (const { path, type } of resources) {
    if (paths.has(path)) {
      const code = type === 'xml' ? 'XUDY0016' : 'db:conflict';
      throw new XyliteError(code, `'${path}' is stored more than once in the same update.`);
    }
    paths.add(path);
  }
}

function checkAdds(
  database: Database,
  resources: readonly NewResource[],
  stays: (resource: DatabaseResource) => boolean,
): void {
  for (const [path, type] of new Map(resources.map(({ path, type }) => [path, type]))) {
    const clashes = (other: DatabaseResource): boolean =>
      stays(other) && (type === 'xml') !== (other.type === 'xml');
    if (database.resourcesAt(path).some(clashes)) {
      throw new XyliteError('db:conflict', `'${path}' is taken by a resource of another type.`);
    }
  }
}
