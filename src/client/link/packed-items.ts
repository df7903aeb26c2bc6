/**
 * Cloning a node's eight fields costs more than finding and serializing it, whereas an object that
 * occurs again is cloned as a reference. So a node that differs from the last whole one only in its
 * markup and id travels as that one, with those two in lists of their own.
 */
import type { Items, WireNode } from '../../database/protocol/calls.js';

export interface PackedItems extends Items {
  readonly repeats?: { readonly xml: string[]; readonly ids: (number | undefined)[] };
}

export function isWireNode(value: unknown): value is WireNode {
  return typeof value === 'object' && value !== null && '\0node' in value;
}

function areAlike(left: WireNode, right: WireNode): boolean {
  return (
    left.name === right.name &&
    left.kind === right.kind &&
    left.namespaceUri === right.namespaceUri &&
    left.db === right.db &&
    left.path === right.path &&
    left.origin === right.origin
  );
}

/** `reviveItems` undoes it. Nodes inside maps and arrays stay whole. */
export function packItems(items: Items): PackedItems {
  if (!items.hasNodes) return items;
  const repeats: PackedItems['repeats'] = { xml: [], ids: [] };
  let model: WireNode | undefined;
  const values = items.values.map((value) => {
    if (!isWireNode(value)) return value;
    if (model && areAlike(model, value)) {
      repeats.xml.push(value.xml);
      repeats.ids.push(value.id);
    } else {
      model = value;
    }
    return model;
  });
  return { ...items, values, repeats };
}
