/** The narrowest type that a value has, as BaseX writes it. */
import {
  atomicTypeOf,
  FunctionItem,
  IntegerRange,
  isAtomic,
  itemTypeToString,
  KIND_NAMES,
  lengthOf,
  tick,
  toArray,
  XArray,
  XMap,
  XNode,
  xs,
  type Atomic,
  type AtomicType,
  type Item,
  type Sequence,
} from '../../../interface/index.js';

export function typeOfValue(value: Sequence): string {
  return value instanceof IntegerRange ? 'xs:integer+' : commonType([value]);
}

export function itemTypeOfValue(value: Sequence): string {
  return value === undefined ? 'item()' : commonItemType(toArray(value));
}

function commonType(values: readonly Sequence[]): string {
  const items = values.flatMap(toArray);
  if (items.length === 0) return 'empty-sequence()';
  const occurrence = commonOccurrence(values);
  const type = commonItemType(items);
  return (occurrence && type.startsWith('function(') ? `(${type})` : type) + occurrence;
}

function commonOccurrence(values: readonly Sequence[]): string {
  const mayBeEmpty = values.includes(undefined);
  if (values.some((value) => lengthOf(value) > 1)) return mayBeEmpty ? '*' : '+';
  return mayBeEmpty ? '?' : '';
}

function commonItemType(items: readonly Item[]): string {
  tick(items.length);
  if (items.every(isAtomic)) return String(commonAtomicType(items));
  if (items.every((item) => item instanceof XNode)) {
    const kind = shared(items.map((node) => KIND_NAMES[node.kind]));
    return kind ? `${kind}(${shared(items.map((node) => node.name.lexical)) ?? ''})` : 'node()';
  }
  if (items.every((item) => item instanceof XMap)) {
    const keys = items.flatMap((map) => map.keys());
    if (keys.length === 0) return 'map(*)';
    return `map(${commonAtomicType(keys)}, ${commonType(items.flatMap((map) => map.values()))})`;
  }
  if (items.every((item) => item instanceof XArray)) {
    const members = items.flatMap((array) => array.members());
    return members.length === 0 ? 'array(*)' : `array(${commonType(members)})`;
  }
  if (!items.every((item) => item instanceof FunctionItem)) return 'item()';
  const types = items.map(({ signature }) => itemTypeToString({ kind: 'function', signature }));
  return shared(types) ?? 'function(*)';
}

function shared(texts: readonly string[]): string | undefined {
  return texts.every((text) => text === texts[0]) ? texts[0] : undefined;
}

function commonAtomicType(values: readonly Atomic[]): AtomicType {
  const types = [...new Set(values.map(atomicTypeOf))];
  const covers = (candidate: AtomicType): boolean =>
    types.every((type) => type.derivesFrom(candidate));
  for (let type = types[0]; type.base; type = type.base) {
    if (covers(type)) return type;
  }
  return covers(xs.numeric) ? xs.numeric : xs.anyAtomicType;
}
