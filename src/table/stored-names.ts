import type { NodeKind } from './kinds.js';
import { names, type NameId } from './names.js';

/** A name spelled out, as the name pool's ids mean nothing to another worker. */
export type StoredName = readonly [kind: NodeKind, local: string, uri: string, prefix: string];

export function storedName(id: NameId): StoredName {
  const { kind, local, uri, prefix } = names.get(id);
  return [kind, local, uri, prefix];
}

export function internStored([kind, local, uri, prefix]: StoredName): NameId {
  return names.intern(kind, local, uri, prefix);
}
