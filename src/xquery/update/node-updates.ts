/** Sorts a pending update list by target, which is where its conflicts show. */
import { tick } from '../../errors/watchdog.js';
import { XyliteError } from '../../errors/xylite-error.js';
import { ATTRIBUTE, ELEMENT } from '../../table/kinds.js';
import { names, type NameId } from '../../table/names.js';
import type { NamespaceBinding, NodeTable, Pre } from '../../table/node-table.js';
import { describeValue } from '../../xdm/atomize.js';
import { XNode } from '../../xdm/node.js';
import type { Insertion, Origin, Primitive } from './primitives.js';

/** All that happens to one node. */
export class NodeUpdates {
  deleted = false;
  replacement: Insertion | undefined = undefined;
  name: NameId | undefined = undefined;
  value: string | undefined = undefined;
  /** Those at every place, in the order in which the query asked for them. */
  insertions: Insertion[] | undefined = undefined;
  /** For an element: the namespaces that its new names and those of its attributes need. */
  bindings: Map<string, { uri: string; origin: Origin }> | undefined = undefined;
  /** For an element: the last expression that touches its attributes. */
  attributeOrigin: Origin | undefined = undefined;
}

export type TableUpdates = Map<Pre, NodeUpdates>;

/** Groups the primitives by table and target, and raises an error if two are incompatible. */
export function groupUpdates(primitives: readonly Primitive[]): Map<NodeTable, TableUpdates> {
  const byTable = new Map<NodeTable, TableUpdates>();
  for (const primitive of primitives) {
    tick();
    const { table } = primitive.target;
    let updates = byTable.get(table);
    if (!updates) {
      updates = new Map();
      byTable.set(table, updates);
    }
    addPrimitive(updatesAt(updates, primitive.target.pre), primitive);
    noteOnElement(updates, primitive);
  }
  return byTable;
}

export function updatesAt(updates: TableUpdates, pre: Pre): NodeUpdates {
  let node = updates.get(pre);
  if (!node) {
    node = new NodeUpdates();
    updates.set(pre, node);
  }
  return node;
}

/** The namespace binding that a name implies. An attribute without a prefix implies none. */
export function impliedBinding(name: NameId): NamespaceBinding | undefined {
  const { kind, prefix, uri } = names.get(name);
  if (prefix === 'xml' || (prefix === '' && kind !== ELEMENT)) return undefined;
  return { prefix, uri };
}

function addPrimitive(node: NodeUpdates, primitive: Primitive): void {
  switch (primitive.type) {
    case 'delete':
      node.deleted = true;
      break;
    case 'rename':
      if (node.name !== undefined) throw twice('XUDY0015', 'renames', primitive);
      node.name = primitive.name;
      break;
    case 'replace':
      if (node.replacement) throw twice('XUDY0016', 'replaces', primitive);
      node.replacement = primitive;
      break;
    case 'value':
      if (node.value !== undefined) throw twice('XUDY0017', 'replaces the value of', primitive);
      node.value = primitive.value;
      break;
    default:
      (node.insertions ??= []).push(primitive);
  }
}

function twice(code: string, verb: string, { target, origin }: Primitive): XyliteError {
  const message = `The query ${verb} ${describeValue(target)} more than once.`;
  return new XyliteError(code, message, origin.position);
}

/** Tells an element about changes to its attributes, and about the namespaces of new names. */
function noteOnElement(updates: TableUpdates, primitive: Primitive): void {
  const { target, origin } = primitive;
  const { kind } = target;
  if (kind === ELEMENT && primitive.type === 'rename') {
    bind(updatesAt(updates, target.pre), primitive.name, origin);
    return;
  }
  if (kind !== ATTRIBUTE && primitive.type !== 'attributes') return;
  const owner = kind === ATTRIBUTE ? target.table.parent(target.pre) : target.pre;
  if (owner < 0) return;
  const element = updatesAt(updates, owner);
  element.attributeOrigin = origin;
  if (primitive.type === 'rename') bind(element, primitive.name, origin);
  if ('content' in primitive) {
    for (const name of attributeNames(primitive)) bind(element, name, origin);
  }
}

function bind(element: NodeUpdates, name: NameId, origin: Origin): void {
  const binding = impliedBinding(name);
  if (!binding) return;
  const { prefix, uri } = binding;
  element.bindings ??= new Map();
  const earlier = element.bindings.get(prefix);
  if (earlier && earlier.uri !== uri) {
    throw new XyliteError(
      'XUDY0024',
      `The updates bind the prefix '${prefix}' to both '${earlier.uri}' and '${uri}' on one element.`,
      origin.position,
    );
  }
  element.bindings.set(prefix, { uri, origin });
}

function attributeNames({ content }: Insertion): NameId[] {
  return content.flatMap((node) => (node instanceof XNode ? node.table.name[node.pre] : []));
}

/** Raises an error if an element, even a deleted one, would have two attributes of one name. */
export function checkAttributes(table: NodeTable, updates: TableUpdates): void {
  for (const [pre, element] of updates) {
    if (!element.attributeOrigin) continue;
    const seen = new Set<NameId>();
    for (const name of finalAttributeNames(table, pre, updates)) {
      tick();
      if (seen.has(names.expanded[name])) {
        const owner = describeValue(new XNode(table, pre));
        throw new XyliteError(
          'XUDY0021',
          `The updates would give ${owner} two attributes named ${names.get(name).lexical}.`,
          element.attributeOrigin.position,
        );
      }
      seen.add(names.expanded[name]);
    }
  }
}

function finalAttributeNames(table: NodeTable, element: Pre, updates: TableUpdates): NameId[] {
  const parts: (NameId | NameId[])[] = [];
  const firstChild = table.firstChild(element);
  for (let row = element + 1; row < firstChild; row++) {
    const attribute = updates.get(row);
    if (attribute?.replacement) parts.push(attributeNames(attribute.replacement));
    else if (!attribute?.deleted) parts.push(attribute?.name ?? table.name[row]);
  }
  for (const insertion of updates.get(element)?.insertions ?? []) {
    if (insertion.type === 'attributes') parts.push(attributeNames(insertion));
  }
  return parts.flat();
}
