import type { Environment, Resource } from '../../../interface/index.js';
import { treeOf, type StoreTree } from './store-tree.js';
import { ROOT, treePaths } from './tree-paths.js';

/** Serves `file:` URIs and plain paths to `fn:doc`, imports and whatever else takes an address. */
export function treeResource(environment: Environment, uri: string): Resource | undefined {
  const isFileUri = /^file:/i.test(uri);
  if (!isFileUri && /^([a-z][\w+.-]*:|\/\/)/i.test(uri)) return undefined;
  const readings = isFileUri ? [treePaths.fromUri] : [(path: string) => path, decodeURIComponent];
  const tree = treeOf(environment);
  for (const reading of readings) {
    const path = pathOrNothing(ROOT, uri, reading);
    const content = contentAt(tree, path);
    if (path === undefined || !content) continue;
    const readSibling = (address: string): Uint8Array | undefined =>
      contentAt(tree, pathOrNothing(treePaths.parent(path), address, decodeURIComponent));
    return { content, readSibling };
  }
  return undefined;
}

function pathOrNothing(
  directory: string,
  address: string,
  decode: (address: string) => string,
): string | undefined {
  try {
    return treePaths.resolve(directory, decode(address));
  } catch {
    // What is no path of the tree may still be an address on the network.
    return undefined;
  }
}

function contentAt(tree: StoreTree, path: string | undefined): Uint8Array | undefined {
  return path !== undefined && tree.status(path)?.kind === 'file' ? tree.read(path) : undefined;
}
