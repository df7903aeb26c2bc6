/** The item types that XQuery 4.0 adds. Each refines the nearest type that 3.1 has. */
import {
  ANY_NODE,
  ANY_SEQUENCE,
  atomicItem,
  atomicTypeOf,
  ATTRIBUTE,
  COMMENT,
  didYouMean,
  DOCUMENT,
  eitherType,
  ELEMENT,
  isAtomic,
  isItemSubtype,
  isNCName,
  isSubtype,
  itemTypeToString,
  matchesItemType,
  matchesType,
  NAMESPACE,
  one,
  PROCESSING_INSTRUCTION,
  TEXT,
  typeToString,
  XMap,
  xs,
  XyliteError,
  type Atomic,
  type Item,
  type ItemType,
  type NodeKind,
  type Refinement,
  type Sequence,
  type SequenceType,
} from '../../../interface/index.js';

export abstract class AddedType implements Refinement {
  abstract matches(item: Item): boolean;
  abstract toString(): string;
  /** Whether a type with the refinement `other`, which is no choice, is a subtype of this one. */
  abstract includes(other: Refinement | undefined, type: ItemType): boolean;

  isSubtype(type: ItemType, other: ItemType): boolean {
    const { refinement: own } = type;
    const { refinement: wanted } = other;
    if (own === wanted) return true;
    const fits = (part: ItemType): boolean => isItemSubtype(part, other);
    if (own instanceof Choice) return own.alternatives.every(fits);
    if (wanted instanceof AddedType) return wanted.includes(own, type);
    if (own instanceof RecordType && own.fields && other.kind === 'map') {
      const valuesFit = own.fields.every((field) => isSubtype(field.type, other.value));
      return valuesFit && xs.string.derivesFrom(other.key);
    }
    return fits(plainType(type));
  }
}

function plainType(type: ItemType): ItemType {
  return { ...type, refinement: undefined };
}

export class Enumeration extends AddedType {
  constructor(readonly values: ReadonlySet<string>) {
    super();
  }

  matches(item: Item): boolean {
    return (
      isAtomic(item) && atomicTypeOf(item).derivesFrom(xs.string) && this.values.has(String(item))
    );
  }

  includes(other: Refinement | undefined): boolean {
    return other instanceof Enumeration && [...other.values].every((each) => this.values.has(each));
  }

  toString(): string {
    return `enum(${[...this.values].map(stringLiteral).join(', ')})`;
  }
}

const stringLiteral = (text: string): string => `"${text.replaceAll('"', '""')}"`;

export function enumeration(values: readonly string[]): ItemType {
  return { ...atomicItem(xs.string), refinement: new Enumeration(new Set(values)) };
}

export class Choice extends AddedType {
  constructor(readonly alternatives: readonly ItemType[]) {
    super();
  }

  matches(item: Item): boolean {
    return this.alternatives.some((each) => matchesItemType(item, each));
  }

  includes(_other: Refinement | undefined, type: ItemType): boolean {
    if (this.alternatives.some((each) => isItemSubtype(type, each))) return true;
    return partsOf(type)?.every((part) => this.includes(part.refinement, part)) ?? false;
  }

  toString(): string {
    return `(${this.alternatives.map(itemTypeToString).join(' | ')})`;
  }
}

export function choice(types: readonly ItemType[]): ItemType {
  if (types.length === 1) return types[0];
  const alternatives = types.flatMap((each) =>
    each.refinement instanceof Choice ? each.refinement.alternatives : each,
  );
  const common = eitherType(alternatives.map((each) => one(plainType(each)))).item;
  return { ...common, refinement: new Choice(alternatives) };
}

/** The types that together make up `type`, if a choice could list them. */
function partsOf(type: ItemType): ItemType[] | undefined {
  const { refinement } = type;
  if (refinement instanceof Enumeration && refinement.values.size > 1) {
    return [...refinement.values].map((value) => enumeration([value]));
  }
  if (refinement) return undefined;
  if (type.kind === 'atomic') return type.type.members?.map(atomicItem);
  if (type.kind === 'item') {
    return [ANY_NODE, jsonNode(ANY_SEQUENCE), atomicItem(xs.anyAtomicType), { kind: 'function' }];
  }
  if (type.kind !== 'node' || type.test.nodeKind !== undefined) return undefined;
  const kinds: NodeKind[] = [
    DOCUMENT,
    ELEMENT,
    ATTRIBUTE,
    TEXT,
    COMMENT,
    PROCESSING_INSTRUCTION,
    NAMESPACE,
  ];
  return kinds.map((nodeKind) => ({ kind: 'node', test: { nodeKind } }));
}

/** `jnode()`. It has no instances, as there are no paths over JSON. */
class JsonNodeType extends AddedType {
  constructor(readonly value: SequenceType) {
    super();
  }

  matches(): boolean {
    return false;
  }

  includes(other: Refinement | undefined): boolean {
    return other instanceof JsonNodeType && isSubtype(other.value, this.value);
  }

  toString(): string {
    return 'jnode()';
  }
}

export function jsonNode(value: SequenceType): ItemType {
  return { kind: 'item', refinement: new JsonNodeType(value) };
}

/** A map whose keys are of an enumeration or a choice. */
export class KeyedMap extends AddedType {
  constructor(
    readonly key: ItemType,
    readonly value: SequenceType,
  ) {
    super();
  }

  matches(item: Item): boolean {
    if (!(item instanceof XMap)) return false;
    const entryFits = (key: Atomic): boolean =>
      matchesItemType(key, this.key) && matchesType(item.get(key), this.value);
    return item.keys().every(entryFits);
  }

  includes(_other: Refinement | undefined, type: ItemType): boolean {
    return (
      type.kind === 'map' &&
      isItemSubtype(keyTypeOf(type), this.key) &&
      isSubtype(type.value, this.value)
    );
  }

  toString(): string {
    return `map(${itemTypeToString(this.key)}, ${typeToString(this.value)})`;
  }
}

export function keyTypeOf({ key, refinement }: ItemType & { kind: 'map' }): ItemType {
  return refinement instanceof KeyedMap ? refinement.key : atomicItem(key);
}

export interface Field {
  readonly name: string;
  readonly type: SequenceType;
  /** Only in the records of earlier drafts. */
  readonly isOptional?: boolean;
}

export class RecordType extends AddedType {
  readonly item: ItemType = { kind: 'map', key: xs.string, value: ANY_SEQUENCE, refinement: this };
  #fields: readonly Field[] | undefined;
  /** The records that it is being compared with, which ends the comparison of recursive ones. */
  readonly #assumed = new Set<RecordType>();

  constructor(
    /** Asked on first use, since a field may be of this type. Absent for `record(*)`. */
    private readonly readFields?: () => readonly Field[],
    readonly name?: string,
  ) {
    super();
  }

  get fields(): readonly Field[] | undefined {
    return (this.#fields ??= this.readFields?.());
  }

  /** Takes a value of the right type for each field, in their order. */
  of(...values: Sequence[]): XMap {
    const entries: Sequence[] = [];
    this.fields?.forEach(({ name }, index) => entries.push(name, values[index]));
    return new XRecord(this, entries);
  }

  matches(item: Item): boolean {
    return item instanceof XRecord && this.includes(item.recordType);
  }

  includes(other: Refinement | undefined): boolean {
    if (!(other instanceof RecordType)) return false;
    const { fields } = this;
    if (other === this || !fields || this.#assumed.has(other)) return true;
    if (other.fields?.length !== fields.length) return false;
    this.#assumed.add(other);
    try {
      return other.fields.every(({ name, type }) =>
        fields.some((field) => field.name === name && isSubtype(type, field.type)),
      );
    } finally {
      this.#assumed.delete(other);
    }
  }

  toString(): string {
    if (this.name) return this.name;
    const fields = this.fields?.map(
      ({ name, type }) => `${isNCName(name) ? name : stringLiteral(name)} as ${typeToString(type)}`,
    );
    return `record(${fields?.join(', ') ?? '*'})`;
  }
}

/** A map that has been made as a record. A map that is made from it is a plain one again. */
class XRecord extends XMap {
  constructor(
    readonly recordType: RecordType,
    entries: Sequence[],
  ) {
    super(entries, entries.length >> 1, entries.length >> 1, undefined, undefined);
  }

  override lookUpEmpty(key: Atomic): undefined {
    if (this.has(key)) return undefined;
    throw noSuchField(this.recordType, key);
  }
}

export function recordTypeOf(item: Sequence): RecordType | undefined {
  return item instanceof XRecord ? item.recordType : undefined;
}

export function noSuchField(type: RecordType, key: Atomic): XyliteError {
  const advice = didYouMean(String(key), type.fields?.map(({ name }) => name) ?? []);
  return new XyliteError('XPTY0004', `${type.toString()} has no field '${String(key)}'.${advice}`);
}
