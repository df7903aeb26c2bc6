import { XyliteError } from '../errors/xylite-error.js';
import { documentBytes } from '../formats/export.js';
import { serialize } from '../formats/serialize/serialize.js';
import { Binary } from '../xdm/atomic/binary.js';
import type { XNode } from '../xdm/node.js';
import type { Databases, StoredDatabase, StoredResource } from './databases.js';
import { directoryOf, splitAddress } from './names.js';
import type { NewResource, Operation } from './operations.js';

type Parameters = ReadonlyMap<string, string>;

/** A browser has no directory to export to, so the files become binaries of another database. */
export function exportOperation(
  store: Databases,
  source: StoredDatabase,
  target: string,
  parameters: Parameters,
): Operation {
  const address = splitAddress(target);
  if (!address || address.database === source.name || !store.summary(address.database)) {
    throw new XyliteError(
      'db:export',
      `'${target}' cannot be written: there is no file system, so the target must start with the ` +
        'name of another database. For a zip to download, call export() in JavaScript.',
    );
  }
  const resources = [...withDistinctPaths(source.resources())].map(
    ([path, resource]): NewResource => ({
      type: 'binary',
      path: directoryOf(address.path) + path,
      bytes: fileBytes(resource, parameters),
    }),
  );
  return { name: 'put', database: address.database, resources };
}

/** Where documents share a path, the later ones get `a(1).xml`, `a(2).xml` and so on. */
export function withDistinctPaths<T extends StoredResource>(
  resources: readonly T[],
  reserved: readonly string[] = [],
): Map<string, T> {
  const taken = new Set(resources.map(({ path }) => path));
  const numbers = new Map<string, number>();
  const files = new Map<string, T>();
  for (const resource of resources) {
    // An unpacker would take `C:/` for a drive, and drop it.
    const wanted = resource.path.replace(/^([a-z]):\//i, '$1%3A/');
    const isFree = (path: string): boolean =>
      !files.has(path) && !reserved.includes(path) && (path === resource.path || !taken.has(path));
    let path = wanted;
    while (!isFree(path)) {
      const number = (numbers.get(wanted) ?? 0) + 1;
      numbers.set(wanted, number);
      path = wanted.replace(/(\.[^./]*)?$/, `(${number})$1`);
    }
    files.set(path, resource);
  }
  return files;
}

function fileBytes(resource: StoredResource, parameters: Parameters): Uint8Array {
  const content = resource.content();
  if (resource.type === 'xml') return documentBytes(content as XNode, parameters);
  if (resource.type === 'binary' && content instanceof Binary) return content.bytes;
  return new TextEncoder().encode(serialize(content));
}
