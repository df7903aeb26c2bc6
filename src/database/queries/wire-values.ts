/** Values on their way between a query and the page. */
import { fromJs, toJs } from '../../engine/js-values.js';
import { kindOf, nodeFromText, nodeToText } from '../../engine/node-text.js';
import { XyliteError } from '../../errors/xylite-error.js';
import type { StoredDatabase } from '../../functions/db/databases.js';
import { ATTRIBUTE } from '../../table/kinds.js';
import { nodeId } from '../../table/node-ids.js';
import type { XNode } from '../../xdm/node.js';
import type { Sequence } from '../../xdm/sequence.js';
import type { Items, WireNode } from '../protocol.js';

export function toItems(sequence: Sequence): Items {
  let hasNodes = false;
  const values = toJs(sequence, (node) => {
    hasNodes = true;
    return toWireNode(node);
  });
  return { values, hasNodes };
}

export function toWireNode(node: XNode): WireNode {
  const { table, pre } = node;
  const { owner } = table;
  return {
    '\0node': true,
    ...nodeToText(node),
    ...(node.kind === ATTRIBUTE && node.name.uri !== '' && { namespaceUri: node.name.uri }),
    ...(owner && {
      db: owner.database,
      path: owner.pathOf(table.root(pre)),
      id: nodeId(table, pre),
    }),
  };
}

/** A stored node comes back as itself, so that a query can update it or look around it. */
export function fromWire(
  value: unknown,
  role: string,
  findDatabase: (name: string) => StoredDatabase | undefined,
): Sequence {
  const readNode = (wire: WireNode): XNode => {
    const database = wire.db === undefined ? undefined : findDatabase(wire.db);
    if (!database || wire.id === undefined) return nodeFromText(wire, wire.namespaceUri);
    const node = database.nodeById(wire.id);
    if (node && kindOf(node) === wire.kind) return node;
    throw new XyliteError('db:node', `${role} holds a node that is no longer in '${wire.db}'.`);
  };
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
