/** Nodes on their way out of a query and back. One that comes back is itself, or is refused. */
import { kindOf, nodeFromText, nodeToText } from '../../engine/node-text.js';
import { XyliteError } from '../../errors/xylite-error.js';
import { ATTRIBUTE } from '../../table/kinds.js';
import { nodeId } from '../../table/node-ids.js';
import type { XNode } from '../../xdm/node.js';
import type { Database } from '../model/database.js';
import { Segment } from '../model/segment.js';
import type { WireNode } from '../protocol/calls.js';

type Writable<T> = { -readonly [Key in keyof T]: T[Key] };

/** The fields that users see. Registered functions get no more, as they give back only copies. */
export function describeNode(node: XNode): WireNode {
  const { table, pre } = node;
  const { owner } = table;
  const { kind, name, xml } = nodeToText(node);
  // A result may have a million nodes, and a literal costs a fraction of what spreading does.
  const wire: Writable<WireNode> = { '\0node': true, kind, name, xml };
  if (node.kind === ATTRIBUTE && node.name.uri !== '') wire.namespaceUri = node.name.uri;
  if (owner) {
    wire.db = owner.database;
    wire.path = owner.pathOf(table.root(pre));
    wire.id = nodeId(table, pre);
  }
  return wire;
}

export function toWireNode(node: XNode): WireNode {
  const wire: Writable<WireNode> = describeNode(node);
  const { owner } = node.table;
  if (owner instanceof Segment && wire.id !== undefined) wire.origin = owner.origins.of(wire.id);
  return wire;
}

/** @param reason Why a stored node is only a copy here. An update of it, being lost, fails with that. */
export function copyOfNode(wire: WireNode, reason: string): XNode {
  const copy = nodeFromText(wire, wire.namespaceUri);
  if (wire.db !== undefined) {
    copy.table.updateRefusal = `This copy of a stored node cannot be updated: ${reason}.`;
  }
  return copy;
}

/** `role` names the value that holds the node. */
export function findNode(wire: WireNode, database: Database, role: string): XNode {
  const { id = -1, origin } = wire;
  const node = database.nodeById(id);
  const isItself =
    node && (origin === undefined ? looksLike(node, wire) : origin === database.origins.of(id));
  if (isItself && kindOf(node) === wire.kind) return node;
  throw new XyliteError('db:node', `${role} holds ${whyNotIn(database, origin)}`);
}

/** Cloning an `XmlNode` loses its origin, and leaves only its visible fields to go by. */
function looksLike(node: XNode, wire: WireNode): boolean {
  const { path, xml } = describeNode(node);
  return path === wire.path && xml === wire.xml;
}

function whyNotIn({ name, origins }: Database, origin: string | undefined): string {
  if (origin === undefined) {
    return (
      `a clone of a node, and '${name}' has none like it any more. ` +
      'Pass the XmlNode that the query gave.'
    );
  }
  if (origins.isOfThisEpoch(origin)) {
    return (
      `a node that is no longer in '${name}': it was deleted or replaced, ` +
      'or made in a transaction that did not commit.'
    );
  }
  if (origins.isOfAncestor(origin)) {
    return (
      `a node that is no longer in '${name}': it was deleted or replaced, ` +
      'or the database was restored or copied from a state without it.'
    );
  }
  return (
    `a node of another database named '${name}': one in another store, or one that has since been ` +
    'replaced. Query the node again, or pass its toDOM() or xml for a copy.'
  );
}
