import { tick } from '../errors/watchdog.js';
import { XArray } from './array.js';
import { atomicTypeOf, type Atomic } from './atomic/atomic.js';
import { atomicTypes, xs, type AtomicType } from './atomic/types.js';
import { isAtomic } from './atomize.js';
import { FunctionItem } from './function-item.js';
import { remembering, ropePasses, runPasses, type TypeCheck } from './known-types.js';
import { XMap } from './map.js';
import { matchesNodeTest, nodeTestToString } from './node-test.js';
import { XNode } from './node.js';
import { NodeRows, NodeRuns } from './node-rows.js';
import { LEAF_LENGTH, type Source } from './rope.js';
import { atomicItem, one, zeroOrMore } from './sequence-type.js';
import type { FunctionSignature, ItemType, NodeTest, SequenceType } from './sequence-type.js';
import { IntegerRange, itemAt, lengthOf, Reversed, RopeList, sliceOf } from './sequence.js';
import type { Item, Sequence } from './sequence.js';

export function matchesType(sequence: Sequence, type: SequenceType): boolean {
  const length = lengthOf(sequence);
  if (length < type.min || length > type.max) return false;
  const { item } = type;
  if (item.kind === 'item' && !item.refinement) return true;
  if (length === 1) return matchesItemType(sequence as Item, item);
  const isAnyNode = item.kind === 'node' && item.test.nodeKind === undefined && !item.refinement;
  if (isAnyNode && sequence instanceof NodeRows) return true;
  if (length > LEAF_LENGTH)
    return partMatches(sequence as Source<Item>, 0, length, itemCheck(item));
  tick(length);
  for (let index = 0; index < length; index++) {
    if (!matchesItemType(itemAt(sequence, index), item)) return false;
  }
  return true;
}

function itemCheck(item: ItemType): TypeCheck<Item> {
  const check: TypeCheck<Item> = {
    type: one(item),
    followsFrom: (other) => isItemSubtype(other.item, item),
    passesPart: (source, from, to) => partMatches(source, from, to, check),
  };
  return check;
}

/** Goes down to where the items are kept, which is what other sequences share. */
function partMatches(
  items: Source<Item>,
  from: number,
  to: number,
  check: TypeCheck<Item>,
): boolean {
  const { item } = check.type;
  if (items instanceof IntegerRange) return matchesItemType(items.first, item);
  if (items instanceof RopeList)
    return ropePasses(items.rope, items.start + from, items.start + to, check);
  if (items instanceof Reversed)
    return partMatches(items.original, items.length - to, items.length - from, check);
  if (items instanceof NodeRuns) {
    const part = sliceOf(items, from, to);
    const runs = part instanceof NodeRuns ? part.runs : undefined;
    if (!runs) return matchesType(part, zeroOrMore(item));
    return runs.every((run) => partMatches(run, 0, run.length, check));
  }
  if (!(items instanceof NodeRows)) {
    const passesAt = (index: number): boolean => matchesItemType(items.at(index) as Item, item);
    return runPasses(items, 0, from, to, check, passesAt);
  }
  const { table, rows, start } = items;
  return runPasses(rows, table.version, start + from, start + to, check, (index) =>
    item.kind === 'node' && !item.refinement
      ? matchesNodeTest(table, rows[index], item.test)
      : matchesItemType(new XNode(table, rows[index]), item),
  );
}

export function matchesItemType(item: Item, type: ItemType): boolean {
  if (type.refinement) return type.refinement.matches(item);
  switch (type.kind) {
    case 'item':
      return true;
    case 'atomic':
      return isAtomic(item) && atomicTypeOf(item).derivesFrom(type.type);
    case 'node':
      return item instanceof XNode && matchesNodeTest(item.table, item.pre, type.test);
    case 'map':
      return item instanceof XMap && entriesMatch(item, type.key, type.value);
    case 'array':
      return item instanceof XArray && membersMatch(item, type.member);
    case 'function':
      return item instanceof FunctionItem && (!type.signature || fits(item, type.signature));
  }
}

/** Checking a smaller map again costs less than passing its types on to each map made from it. */
const LEAST_REMEMBERED_ENTRIES = 9;

function entriesMatch(map: XMap, key: AtomicType, value: SequenceType): boolean {
  if (key === xs.anyAtomicType && acceptsAnything(value)) return true;
  if (map.passed?.some((known) => known.key.derivesFrom(key) && isSubtype(known.value, value)))
    return true;
  const accepts = (eachKey: Atomic, eachValue: Sequence): boolean =>
    atomicTypeOf(eachKey).derivesFrom(key) && matchesType(eachValue, value);
  const values = map.values();
  if (!map.keys().every((each, index) => accepts(each, values[index]))) return false;
  if (map.size >= LEAST_REMEMBERED_ENTRIES)
    map.passed = remembering(map.passed, { key, value, accepts });
  return true;
}

function membersMatch(array: XArray, type: SequenceType): boolean {
  if (acceptsAnything(type)) return true;
  const { start, length } = array;
  if (length <= LEAF_LENGTH) return array.members().every((member) => matchesType(member, type));
  const check: TypeCheck<Sequence> = {
    type,
    followsFrom: (other) => isSubtype(other, type),
    passesPart: (members, from, to) =>
      runPasses(members, 0, from, to, check, (index) => matchesType(members.at(index), type)),
  };
  return ropePasses(array.rope, start, start + length, check);
}

/** A map or an array is judged by what it holds, and any other function by its signature. */
function fits(item: FunctionItem, wanted: FunctionSignature): boolean {
  if (!(item instanceof XMap || item instanceof XArray))
    return isSubsignature(item.signature, wanted);
  if (wanted.parameters.length !== 1) return false;
  if (!isSubtype(wanted.parameters[0], item.signature.parameters[0])) return false;
  if (item instanceof XArray) return membersMatch(item, wanted.result);
  return wanted.result.min === 0 && entriesMatch(item, xs.anyAtomicType, wanted.result);
}

export function acceptsAnything(type: SequenceType): boolean {
  const { item, min, max } = type;
  return item.kind === 'item' && min === 0 && max === Infinity && !item.refinement;
}

/** Whether every value of `type` is one of `other`. */
export function isSubtype(type: SequenceType, other: SequenceType): boolean {
  const isError = type.item.kind === 'atomic' && type.item.type === xs.error;
  if (isError) return type.min > 0 || other.min === 0;
  if (type.min < other.min || type.max > other.max) return false;
  return type.max === 0 || isItemSubtype(type.item, other.item);
}

export function isItemSubtype(type: ItemType, other: ItemType): boolean {
  const refinement = other.refinement ?? type.refinement;
  if (refinement) return refinement.isSubtype(type, other);
  switch (other.kind) {
    case 'item':
      return true;
    case 'atomic':
      return type.kind === 'atomic' && type.type.derivesFrom(other.type);
    case 'node':
      return type.kind === 'node' && isSubtest(type.test, other.test);
    case 'map':
      return (
        type.kind === 'map' && type.key.derivesFrom(other.key) && isSubtype(type.value, other.value)
      );
    case 'array':
      return type.kind === 'array' && isSubtype(type.member, other.member);
    case 'function': {
      if (type.kind !== 'function' && type.kind !== 'map' && type.kind !== 'array') return false;
      if (!other.signature) return true;
      const signature = signatureOf(type);
      return signature !== undefined && isSubsignature(signature, other.signature);
    }
  }
}

function signatureOf(type: ItemType): FunctionSignature | undefined {
  if (type.kind === 'map') {
    return { parameters: [one(atomicItem(xs.anyAtomicType))], result: { ...type.value, min: 0 } };
  }
  if (type.kind === 'array')
    return { parameters: [one(atomicItem(xs.integer))], result: type.member };
  return type.kind === 'function' ? type.signature : undefined;
}

export function isSubsignature(signature: FunctionSignature, other: FunctionSignature): boolean {
  return (
    signature.parameters.length === other.parameters.length &&
    isSubtype(signature.result, other.result) &&
    other.parameters.every((parameter, index) => isSubtype(parameter, signature.parameters[index]))
  );
}

function isSubtest(test: NodeTest, other: NodeTest): boolean {
  if (other.nodeKind === undefined) return true;
  if (test.nodeKind !== other.nodeKind) return false;
  if (other.local !== undefined && test.local !== other.local) return false;
  if (other.uri !== undefined && test.uri !== other.uri) return false;
  if (other.documentElement) {
    return (
      test.documentElement !== undefined && isSubtest(test.documentElement, other.documentElement)
    );
  }
  return isSubannotation(test.annotation ?? 'anyType', other.annotation ?? 'anyType');
}

function isSubannotation(annotation: string, other: string): boolean {
  if (annotation === other || other === 'anyType') return true;
  const type = atomicTypes.get(annotation);
  if (other === 'anySimpleType') return type !== undefined;
  const otherType = atomicTypes.get(other);
  return type !== undefined && otherType !== undefined && type.derivesFrom(otherType);
}

/** The type as XQuery writes it. */
export function typeToString(type: SequenceType): string {
  if (type.max === 0) return 'empty-sequence()';
  const item = itemTypeToString(type.item);
  if (type.min === 1 && type.max === 1) return item;
  const indicator = type.max === 1 ? '?' : type.min === 0 ? '*' : '+';
  const endsInType = type.item.kind === 'function' && type.item.signature !== undefined;
  return endsInType ? `(${item})${indicator}` : item + indicator;
}

export function itemTypeToString(type: ItemType): string {
  if (type.refinement) return type.refinement.toString();
  switch (type.kind) {
    case 'item':
      return 'item()';
    case 'atomic':
      return String(type.type);
    case 'node':
      return nodeTestToString(type.test);
    case 'map':
      if (type.key === xs.anyAtomicType && acceptsAnything(type.value)) return 'map(*)';
      return `map(${type.key}, ${typeToString(type.value)})`;
    case 'array':
      return acceptsAnything(type.member) ? 'array(*)' : `array(${typeToString(type.member)})`;
    case 'function': {
      if (!type.signature) return 'function(*)';
      const { parameters, result } = type.signature;
      return `function(${parameters.map(typeToString).join(', ')}) as ${typeToString(result)}`;
    }
  }
}
