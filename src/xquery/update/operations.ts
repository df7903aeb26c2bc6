/** The checks that each updating expression makes, and the primitives that it adds. */
import { XyliteError } from '../../errors/xylite-error.js';
import {
  ATTRIBUTE,
  COMMENT,
  DOCUMENT,
  ELEMENT,
  NAMESPACE,
  PROCESSING_INSTRUCTION,
  TEXT,
} from '../../table/kinds.js';
import type { NodeKind } from '../../table/kinds.js';
import type { NameId } from '../../table/names.js';
import { TableBuilder } from '../../table/table-builder.js';
import { atomize, describeValue } from '../../xdm/atomize.js';
import { XNode } from '../../xdm/node.js';
import { toArray, type Sequence } from '../../xdm/sequence.js';
import { contentOf } from './content.js';
import { impliedBinding } from './node-updates.js';
import type { PendingUpdates } from './pending-updates.js';
import type { Content, InsertPlace, Origin } from './primitives.js';

interface TargetRule {
  readonly kinds: readonly NodeKind[];
  readonly code: string;
  readonly action: string;
  readonly expected: string;
}

const INTO: TargetRule = {
  kinds: [ELEMENT, DOCUMENT],
  code: 'XUTY0005',
  action: 'insert into',
  expected: 'element or document node',
};
const BESIDE: TargetRule = {
  kinds: [ELEMENT, TEXT, COMMENT, PROCESSING_INSTRUCTION],
  code: 'XUTY0006',
  action: 'insert before or after',
  expected: 'element, text node, comment or processing instruction',
};
const REPLACE: TargetRule = {
  kinds: [ELEMENT, ATTRIBUTE, TEXT, COMMENT, PROCESSING_INSTRUCTION],
  code: 'XUTY0008',
  action: 'replace',
  expected: 'element, attribute, text node, comment or processing instruction',
};
const RENAME: TargetRule = {
  kinds: [ELEMENT, ATTRIBUTE, PROCESSING_INSTRUCTION],
  code: 'XUTY0012',
  action: 'rename',
  expected: 'element, attribute or processing instruction',
};

export function insertNodes(
  pending: PendingUpdates,
  origin: Origin,
  source: Sequence,
  place: InsertPlace,
  targets: Sequence,
): void {
  const content = contentOf(source);
  const attributes = content.filter(isAttribute);
  const children = content.slice(attributes.length);
  if (children.some(isAttribute)) {
    throw new XyliteError('XUTY0004', 'Attributes must come before the other nodes to insert.');
  }
  if (children.some(isNamespace)) {
    throw new XyliteError('XUTY0004', 'A namespace node cannot be inserted.');
  }
  const isBeside = place === 'before' || place === 'after';
  const target = targetOf(targets, isBeside ? BESIDE : INTO);
  const parent = isBeside ? parentOf(target, 'XUDY0029', `insert ${place}`) : target;
  if (attributes.length > 0) {
    if (parent.kind !== ELEMENT) {
      throw new XyliteError(
        isBeside ? 'XUDY0030' : 'XUTY0022',
        'A document node cannot have attributes.',
      );
    }
    const fitted = attributes.map((attribute) => attributeFor(pending, parent, attribute));
    pending.add({ type: 'attributes', target: parent, origin, content: fitted });
  }
  if (children.length > 0) pending.add({ type: place, target, origin, content: children });
}

export function deleteNodes(pending: PendingUpdates, origin: Origin, targets: Sequence): void {
  for (const target of toArray(targets)) {
    if (!(target instanceof XNode)) {
      throw new XyliteError('XUTY0007', `Only nodes can be deleted, not ${describeValue(target)}.`);
    }
    checkUpdatable(target);
    if (target.table.parent(target.pre) >= 0) pending.add({ type: 'delete', target, origin });
  }
}

export function replaceNode(
  pending: PendingUpdates,
  origin: Origin,
  source: Sequence,
  targets: Sequence,
): void {
  let content = contentOf(source);
  const target = targetOf(targets, REPLACE);
  const parent = parentOf(target, 'XUDY0009', 'replace');
  if (target.kind === ATTRIBUTE) {
    if (!content.every(isAttribute)) {
      throw new XyliteError(
        'XUTY0011',
        "An attribute can only be replaced with attributes. To set it, use 'replace value of node'.",
      );
    }
    content = content.map((attribute) => attributeFor(pending, parent, attribute));
  } else if (content.some(isAttribute) || content.some(isNamespace)) {
    throw new XyliteError(
      'XUTY0010',
      `Attributes and namespace nodes cannot take the place of ${describeValue(target)}.`,
    );
  }
  pending.add({ type: 'replace', target, origin, content });
}

export function replaceValue(
  pending: PendingUpdates,
  origin: Origin,
  source: Sequence,
  targets: Sequence,
): void {
  const value = atomize(source).join(' ');
  const target = targetOf(targets, REPLACE);
  if (target.kind === COMMENT && (value.includes('--') || value.endsWith('-'))) {
    throw new XyliteError('XQDY0072', "A comment cannot contain '--' or end with '-'.");
  }
  if (target.kind === PROCESSING_INSTRUCTION && value.includes('?>')) {
    throw new XyliteError('XQDY0026', "A processing instruction cannot contain '?>'.");
  }
  pending.add({ type: 'value', target, origin, value });
}

export function renameNode(
  pending: PendingUpdates,
  origin: Origin,
  nameFor: (kind: NodeKind) => NameId,
  targets: Sequence,
): void {
  const target = targetOf(targets, RENAME);
  const given = nameFor(target.kind);
  const element = target.kind === ATTRIBUTE ? target.parent() : target;
  const name = element ? nameOn(pending, element, given) : given;
  pending.add({ type: 'rename', target, origin, name });
}

function targetOf(value: Sequence, { kinds, code, action, expected }: TargetRule): XNode {
  if (value instanceof XNode) checkUpdatable(value);
  if (value instanceof XNode && kinds.includes(value.kind)) return value;
  if (value === undefined) {
    throw new XyliteError('XUDY0027', `There is nothing to ${action}: the target is empty.`);
  }
  throw new XyliteError(
    code,
    `The target to ${action} must be one ${expected}, but is ${describeValue(value)}.`,
  );
}

function checkUpdatable({ table }: XNode): void {
  if (table.updateRefusal) throw new XyliteError('db:node', table.updateRefusal);
}

function parentOf(target: XNode, code: string, action: string): XNode {
  const parent = target.parent();
  if (parent) return parent;
  throw new XyliteError(code, `Cannot ${action} ${describeValue(target)}, as it has no parent.`);
}

function attributeFor(pending: PendingUpdates, element: XNode, attribute: XNode): XNode {
  const given = attribute.table.name[attribute.pre];
  const name = nameOn(pending, element, given);
  if (name === given) return attribute;
  const builder = new TableBuilder();
  builder.attribute(name, attribute.stringValue());
  return new XNode(builder.finish(), 0);
}

/** A new name for an element or one of its attributes, checked against its namespaces. */
function nameOn(pending: PendingUpdates, element: XNode, given: NameId): NameId {
  const scope = pending.scopes.at(element.table, element.pre);
  const name = pending.prefixes.settle(given, scope);
  const binding = impliedBinding(name);
  if (!binding) return name;
  const { prefix, uri } = binding;
  const bound = scope.get(prefix);
  if (bound === undefined || bound === uri) return name;
  const subject = prefix === '' ? 'the default namespace' : `the prefix '${prefix}'`;
  throw new XyliteError(
    'XUDY0023',
    `On ${describeValue(element)}, ${subject} is '${bound}', but the new name needs '${uri}'.`,
  );
}

function isAttribute(content: Content): content is XNode {
  return content instanceof XNode && content.kind === ATTRIBUTE;
}

function isNamespace(content: Content): boolean {
  return content instanceof XNode && content.kind === NAMESPACE;
}
