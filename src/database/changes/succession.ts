import type { NewResource } from '../../catalog/operations.js';
import type { Provenance } from '../../formats/common/file-layout.js';
import type { XmlLayout } from '../../formats/xml/xml-layout.js';
import { ELEMENT } from '../../table/kinds.js';
import { XNode } from '../../xdm/node.js';
import { DocumentResource, type DatabaseResource } from '../model/resources.js';

/**
 * A resource with what it takes over from the one that it replaces: its place in an archive, and
 * its layout if it is an edited copy. That is a node, or what `get` gave of another format.
 */
export function succeeding(former: DatabaseResource, resource: NewResource): NewResource {
  const { entry, layout }: Provenance = former.metadata ?? {};
  const placed = { ...resource, entry: resource.entry ?? entry };
  if (!layout || !(former instanceof DocumentResource) || resource.type !== 'xml') return placed;
  const own: XmlLayout | undefined = resource.layout;
  const mayBeCopy = !own || (layout.format && !own.format && !own.declaration);
  if (!mayBeCopy || rootName(former.content()) !== rootName(new XNode(resource.table, 0))) {
    return placed;
  }
  // The marks are by row, and the copy's rows may be others.
  const inherited: XmlLayout = { ...layout, spellings: undefined, marks: undefined };
  return { ...placed, layout: inherited };
}

function rootName(document: XNode): string | undefined {
  return document.children().find(({ kind }) => kind === ELEMENT)?.name.lexical;
}
