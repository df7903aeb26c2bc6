import { COMMENT } from '../../table/kinds.js';
import { atomicTypeOf } from '../../xdm/atomic/atomic.js';
import { xs, type AtomicType } from '../../xdm/atomic/types.js';
import { isAtomic } from '../../xdm/atomize.js';
import { XNode } from '../../xdm/node.js';
import { ANY_ITEM, ANY_NODE, ANY_SEQUENCE, atomicItem, one } from '../../xdm/sequence-type.js';
import type { ItemType, SequenceType } from '../../xdm/sequence-type.js';
import { IntegerRange, lengthOf, toArray, type Item, type Sequence } from '../../xdm/sequence.js';
import { isItemSubtype } from '../../xdm/type-match.js';

export const BOOLEAN = one(atomicItem(xs.boolean));
export const INTEGER = one(atomicItem(xs.integer));
export const ANY_MAP: ItemType = { kind: 'map', key: xs.anyAtomicType, value: ANY_SEQUENCE };
export const ANY_ARRAY: ItemType = { kind: 'array', member: ANY_SEQUENCE };

/** The narrowest type at hand that holds the items of both. */
function commonItem(left: ItemType, right: ItemType): ItemType {
  if (left === right || isItemSubtype(left, right)) return right;
  if (isItemSubtype(right, left)) return left;
  if (left.kind === 'node' && right.kind === 'node') {
    const { nodeKind } = left.test;
    return nodeKind === right.test.nodeKind ? { kind: 'node', test: { nodeKind } } : ANY_NODE;
  }
  if (left.kind !== 'atomic' || right.kind !== 'atomic') return ANY_ITEM;
  const numeric = left.type.derivesFrom(xs.numeric) && right.type.derivesFrom(xs.numeric);
  return atomicItem(numeric ? xs.numeric : xs.anyAtomicType);
}

function commonItemOf(types: readonly SequenceType[]): ItemType {
  let common: ItemType | undefined;
  for (const { item, max } of types) {
    if (max > 0) common = common ? commonItem(common, item) : item;
  }
  return common ?? ANY_ITEM;
}

/** The type of a value that has one of `types`. */
export function eitherType(types: readonly SequenceType[]): SequenceType {
  return {
    item: commonItemOf(types),
    min: types.reduce((least, { min }) => Math.min(least, min), Infinity),
    max: types.reduce((most, { max }) => Math.max(most, max), 0),
  };
}

/** The type of values of `types`, one after another. */
export function concatenatedType(types: readonly SequenceType[]): SequenceType {
  return {
    item: commonItemOf(types),
    min: types.reduce((sum, { min }) => sum + min, 0),
    max: types.reduce((sum, { max }) => sum + max, 0),
  };
}

/** The type of `each`, evaluated once for every item of `times`. */
export function repeatedType(each: SequenceType, times: SequenceType): SequenceType {
  const max = each.max === 0 || times.max === 0 ? 0 : each.max * times.max;
  return { item: each.item, min: Math.min(each.min, times.min, 1), max };
}

/** The type of a value that is known to have both. */
export function narrowedType(type: SequenceType, declared: SequenceType): SequenceType {
  const min = Math.max(type.min, declared.min);
  const max = Math.min(type.max, declared.max);
  if (min > max) return declared;
  return { item: isItemSubtype(type.item, declared.item) ? type.item : declared.item, min, max };
}

export function atomizedType(type: SequenceType): SequenceType {
  const { item } = type;
  if (item.kind === 'atomic' || type.max === 0) return type;
  if (item.kind !== 'node') return { item: atomicItem(xs.anyAtomicType), min: 0, max: Infinity };
  const { nodeKind } = item.test;
  if (nodeKind === undefined) return { ...type, item: atomicItem(xs.anyAtomicType) };
  return { ...type, item: atomicItem(nodeKind >= COMMENT ? xs.string : xs.untypedAtomic) };
}

export function isOfAtomicType({ item }: SequenceType, type: AtomicType): boolean {
  return item.kind === 'atomic' && item.type.derivesFrom(type);
}

export function typeOfValue(value: Sequence): SequenceType {
  if (typeof value === 'number') return INTEGER;
  const length = lengthOf(value);
  if (value instanceof IntegerRange) return { item: INTEGER.item, min: length, max: length };
  return concatenatedType(toArray(value).map((item) => one(typeOfItem(item))));
}

function typeOfItem(item: Item): ItemType {
  if (isAtomic(item)) return atomicItem(atomicTypeOf(item));
  return item instanceof XNode ? ANY_NODE : ANY_ITEM;
}
