/** A tree of objects that applies updates one by one, in the order that the specification gives. */
import { ATTRIBUTE, ELEMENT, TEXT } from '../../../../src/table/kinds.js';
import { names, TEXT_NAME } from '../../../../src/table/names.js';
import { nodeId } from '../../../../src/table/node-ids.js';
import type { XNode } from '../../../../src/xdm/node.js';
import type { InsertPlace } from '../../../../src/xquery/update/primitives.js';

export interface Naive {
  name: number;
  value: string;
  /** Absent for a new node, and for text, which may lose its identity in a merge. */
  id?: number;
  attributes: Naive[];
  children: Naive[];
  parent?: Naive;
}

export type NaiveUpdate = { target: Naive } & (
  | { type: InsertPlace | 'attributes' | 'replace'; content: Naive[] }
  | { type: 'rename'; name: number }
  | { type: 'value'; value: string }
  | { type: 'delete' }
);

export const kindOf = (node: Naive) => names.get(node.name).kind;

export function naiveText(value: string): Naive {
  return { name: TEXT_NAME, value, attributes: [], children: [] };
}

export function naiveTree(node: XNode, keepsId: (id: number) => boolean, parent?: Naive): Naive {
  const { table, pre } = node;
  const id = nodeId(table, pre);
  const tree: Naive = { ...naiveText(table.value(pre)), name: table.name[pre], parent };
  if (node.kind !== TEXT && keepsId(id)) tree.id = id;
  tree.attributes = node.attributes().map((child) => naiveTree(child, keepsId, tree));
  tree.children = node.children().map((child) => naiveTree(child, keepsId, tree));
  return tree;
}

/** In document order, so an index is a row. */
export function allNodes(node: Naive): Naive[] {
  return [node, ...node.attributes, ...node.children.flatMap(allNodes)];
}

export function print(node: Naive): string {
  const { kind, lexical, uri } = names.get(node.name);
  const below = [...node.attributes, ...node.children].map(print).join(' ');
  return `(${kind}#${node.id ?? ''} {${uri}}${lexical}=${JSON.stringify(node.value)} ${below})`;
}

function phaseOf({ type, target }: NaiveUpdate): number {
  if (type === 'value') return kindOf(target) === ELEMENT ? 3 : 0;
  const phases = { into: 0, attributes: 0, rename: 0, before: 1, after: 1, first: 1, last: 1 };
  return { ...phases, replace: 2, delete: 4 }[type];
}

/** Returns false if some element, even a detached one, ends up with two attributes of one name. */
export function applyNaively(root: Naive, updates: NaiveUpdate[]): boolean {
  const nodes = allNodes(root);
  // Each of these goes in front of the earlier ones, so the last has to come first.
  const goesInFront = ({ type }: NaiveUpdate) => type === 'after' || type === 'first';
  const ordered = [
    ...updates.filter(goesInFront).reverse(),
    ...updates.filter((each) => !goesInFront(each)),
  ];
  ordered.sort((left, right) => phaseOf(left) - phaseOf(right)).forEach(applyOne);
  nodes.forEach(mergeText);
  return nodes.every(
    ({ attributes }) =>
      new Set(attributes.map(({ name }) => names.expanded[name])).size === attributes.length,
  );
}

function applyOne(update: NaiveUpdate): void {
  const { target } = update;
  const siblings = target.parent?.[kindOf(target) === ATTRIBUTE ? 'attributes' : 'children'] ?? [];
  const index = siblings.indexOf(target);
  switch (update.type) {
    case 'before':
    case 'after':
      siblings.splice(index + (update.type === 'after' ? 1 : 0), 0, ...update.content);
      break;
    case 'first':
      target.children.unshift(...update.content);
      break;
    case 'into':
    case 'last':
      target.children.push(...update.content);
      break;
    case 'attributes':
      target.attributes.push(...update.content);
      break;
    case 'replace':
      siblings.splice(index, 1, ...update.content);
      break;
    case 'rename':
      target.name = update.name;
      break;
    case 'value':
      if (kindOf(target) === ELEMENT) target.children = [naiveText(update.value)];
      else target.value = update.value;
      break;
    case 'delete':
      if (index >= 0) siblings.splice(index, 1);
  }
}

function mergeText(node: Naive): void {
  const merged: Naive[] = [];
  for (const child of node.children) {
    const last = merged.at(-1);
    if (kindOf(child) !== TEXT) merged.push(child);
    else if (last && kindOf(last) === TEXT) last.value += child.value;
    else if (child.value !== '') merged.push(child);
  }
  node.children = merged;
}
