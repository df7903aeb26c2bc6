/** Values on their way between a query and the page. */
import { fromJs, toJs } from '../../engine/js-values.js';
import type { ValueConverters } from '../../functions/javascript/functions.js';
import type { XNode } from '../../xdm/node.js';
import type { Sequence } from '../../xdm/sequence.js';
import type { Database } from '../model/database.js';
import type { Items, WireNode } from '../protocol/calls.js';
import { copyOfNode, describeNode, findNode, toWireNode } from './wire-nodes.js';

export function toItems(sequence: Sequence): Items {
  let hasNodes = false;
  const values = toJs(sequence, (node) => {
    hasNodes = true;
    return toWireNode(node);
  });
  return { values, hasNodes };
}

/** A stored node comes back as itself, so that a query can update it or look around it. */
export function fromWire(
  value: unknown,
  role: string,
  findDatabase: (name: string) => Database | undefined,
): Sequence {
  return readValue(value, role, (wire) => {
    const database = wire.db === undefined ? undefined : findDatabase(wire.db);
    if (database && wire.id !== undefined) return findNode(wire, database, role);
    return copyOfNode(wire, `this store has no database '${wire.db}'`);
  });
}

/** For registered functions, which may change the nodes that they get, and so give back copies. */
export const functionValues: ValueConverters = {
  toJs: (sequence) => toJs(sequence, describeNode),
  fromJs: (value, role) =>
    readValue(value, role, (wire) => copyOfNode(wire, 'a JavaScript function has returned it')),
};

function readValue(value: unknown, role: string, readNode: (wire: WireNode) => XNode): Sequence {
  const readObject = (object: object): { value: XNode } | undefined =>
    '\0node' in object ? { value: readNode(object as WireNode) } : undefined;
  return fromJs(value, readObject, role);
}

export function sameValue(left: unknown, right: unknown): boolean {
  if (typeof left !== 'object' || typeof right !== 'object' || !left || !right) {
    return Object.is(left, right);
  }
  if (Object.getPrototypeOf(left) !== Object.getPrototypeOf(right)) return false;
  if (Array.isArray(left) || left instanceof Uint8Array) {
    const others = right as ArrayLike<unknown>;
    return left.length === others.length && left.every((each, at) => sameValue(each, others[at]));
  }
  const entries = Object.entries(left);
  const others = new Map<string, unknown>(Object.entries(right));
  return (
    entries.length === others.size &&
    entries.every(([key, value]) => others.has(key) && sameValue(value, others.get(key)))
  );
}
