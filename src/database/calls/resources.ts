import { serializeDocument } from '../../formats/export.js';
import type { Provenance } from '../../formats/common/file-layout.js';
import { DEFAULT_LAYOUT, hasOwnFormat, writeAsItCame } from '../../formats/file/write-file.js';
import { contentTypeOf } from '../../catalog/content-types.js';
import { serialize } from '../../formats/serialize/serialize.js';
import { checkDatabaseName, normalizePath } from '../../catalog/names.js';
import type { Operation } from '../../catalog/operations.js';
import type { Host } from '../host/host.js';
import type { Database } from '../model/database.js';
import { DocumentResource, type DatabaseResource } from '../model/resources.js';
import type { Control, InDatabase } from '../protocol/calls.js';
import type { Handlers } from '../host/extension.js';
import { changeJob } from './change.js';

/** A database that does not exist yet is read as an empty one. */
export function reading<T>(
  host: Host,
  request: InDatabase,
  control: Control,
  work: (database: Database | undefined) => T,
): Promise<T> {
  checkDatabaseName(request.database);
  return host.read(request, control, (reader) => work(reader.database(request.database)));
}

/** Gives the number of resources at or below `path`, which the operation is about. */
function changing(
  host: Host,
  request: InDatabase,
  control: Control,
  path: string,
  operation: Operation,
): Promise<number> {
  const name = checkDatabaseName(request.database);
  const job = changeJob(control, (workspace) => {
    const count = workspace.find(name)?.resources(path).length ?? 0;
    return { operations: count > 0 ? [operation] : [], result: count };
  });
  return host.submit(request, job);
}

function contentOf(resource: DatabaseResource): string | Blob {
  if (resource instanceof DocumentResource) return serializeDocument(resource.content());
  if (resource.type === 'value') return serialize(resource.content());
  return new Blob([resource.bytes as Uint8Array<ArrayBuffer>], { type: resource.contentType });
}

function fileOf(resource: DatabaseResource): Blob {
  if (!(resource instanceof DocumentResource)) {
    const type = resource.type === 'value' ? 'text/plain' : resource.contentType;
    return new Blob([contentOf(resource)], { type });
  }
  const { layout = DEFAULT_LAYOUT }: Provenance = resource.metadata ?? {};
  const parts: BlobPart[] = [];
  writeAsItCame(resource.content(), layout, (bytes) => parts.push(bytes));
  if (hasOwnFormat(layout)) {
    const type =
      layout.format === 'jsonl'
        ? 'application/jsonl'
        : contentTypeOf(`.${layout.format?.replace('jsonml', 'json')}`);
    return new Blob(parts, { type });
  }
  const named = contentTypeOf(resource.path);
  return new Blob(parts, { type: named.endsWith('+xml') ? named : resource.contentType });
}

export const resourceCalls = {
  get: (host, request, control) =>
    reading(host, request, control, (database) => {
      const resource = database?.resourcesAt(normalizePath(request.path)).at(0);
      return resource && contentOf(resource);
    }),
  file: (host, request, control) =>
    reading(host, request, control, (database) => {
      const resource = database?.resourcesAt(normalizePath(request.path)).at(0);
      if (!resource) return undefined;
      const name = resource.path.slice(resource.path.lastIndexOf('/') + 1);
      return { content: fileOf(resource), name, lastModified: resource.modified };
    }),
  list: (host, request, control) =>
    reading(host, request, control, (database) => {
      const resources = database?.resources(normalizePath(request.prefix ?? '')) ?? [];
      return resources.map(({ path }) => path);
    }),
  resources: (host, request, control) =>
    reading(host, request, control, (database) => {
      const { prefix = '', offset = 0, limit = Infinity } = request;
      const all = database?.resources(normalizePath(prefix)) ?? [];
      const resources = all.slice(offset, offset + limit).map((resource) => {
        const { path, type, contentType, size, modified } = resource;
        return { path, type, contentType, size, modified: new Date(modified) };
      });
      return { total: all.length, resources };
    }),
  delete: (host, request, control) => {
    const { database } = request;
    const path = normalizePath(request.path);
    return changing(host, request, control, path, { name: 'delete', database, path });
  },
  rename: (host, request, control) => {
    const { database } = request;
    const [from, to] = [normalizePath(request.from), normalizePath(request.to)];
    return changing(host, request, control, from, { name: 'rename', database, from, to });
  },
} satisfies Partial<Handlers>;
