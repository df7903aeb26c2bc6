import { DOCUMENT, ELEMENT } from '../table/kinds.js';
import { XML_NAMESPACE } from '../table/names.js';
import { attributeValue } from './attribute-value.js';
import type { XNode } from './node.js';
import { isAbsoluteUri, resolveUri } from './atomic/uri.js';

/** The base URI of a node's tree, as the `xml:base` attributes above and on the node change it. */
export function baseUriOf(node: XNode): string | undefined {
  if (node.kind !== DOCUMENT && node.kind !== ELEMENT && !node.parent()) return undefined;
  const references: string[] = [];
  let root = node;
  for (let current: XNode | undefined = node; current; current = current.parent()) {
    root = current;
    const reference = attributeValue(current, 'base', XML_NAMESPACE);
    if (reference === undefined) continue;
    references.push(reference.trim());
    if (isAbsoluteUri(reference)) break;
  }
  let base = treeBaseUri(root);
  for (const reference of references.reverse()) {
    base = base === undefined ? reference : resolveUri(reference, base);
  }
  return base;
}

/** The URI that a document node was loaded from; for a stored one, `/database/path`. */
export function documentUriOf({ table, pre, kind }: XNode): string | undefined {
  if (kind !== DOCUMENT) return undefined;
  const { owner } = table;
  if (!owner) return table.trees.get(pre)?.documentUri;
  return `/${owner.database}/${owner.pathOf(pre)}`.replace(/[#%?]/g, encodeURIComponent);
}

/** Undoes what `documentUriOf` does to the characters that mean something in a URI. */
export function storedAddressOf(uri: string): string {
  return uri.replace(/%(23|25|3F)/gi, decodeURIComponent);
}

function treeBaseUri(root: XNode): string | undefined {
  const { table, pre } = root;
  if (table.owner) return documentUriOf(root);
  return table.trees.get(pre)?.baseUri ?? documentUriOf(root) ?? table.baseUri;
}
