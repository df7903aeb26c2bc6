/** Casts to sequences, enumerations, choices, arrays, maps and records. */
import {
  atomize,
  cast,
  describeValue,
  itemTypeToString,
  one,
  requireType,
  sequenceOf,
  tick,
  toArray,
  typeToString,
  XArray,
  XMap,
  xs,
  XyliteError,
  type Atomic,
  type Converter,
  type Item,
  type ItemType,
  type Sequence,
  type SequenceType,
} from '../../../interface/index.js';
import { convertEntries, firstToAccept } from './coercion.js';
import { Choice, keyTypeOf, RecordType } from './refinements.js';

type Namespaces = ReadonlyMap<string, string>;

/** Refuses a type that nothing can be cast to. */
export function caster(type: SequenceType, namespaces: Namespaces, code = 'XPST0080'): Converter {
  const { item, min, max } = type;
  if (item.kind === 'item' && !item.refinement)
    return (value) => requireType(value, type, 'The value');
  const castItem = itemCaster(item, namespaces, code);
  return (value) => {
    const items = item.kind === 'atomic' ? atomize(value) : toArray(value);
    if (items.length < min || items.length > max)
      throw cannotCast('XPTY0004', value, typeToString(type));
    tick(items.length);
    return sequenceOf(items.map(castItem));
  };
}

function cannotCast(code: string, value: Sequence, type: string): XyliteError {
  return new XyliteError(code, `${type} cannot be cast from ${describeValue(value)}.`);
}

function itemCaster(type: ItemType, namespaces: Namespaces, code: string): (item: Item) => Item {
  const { refinement } = type;
  const refuse = (item: Item, failure = 'XPTY0004'): never => {
    throw cannotCast(failure, item, itemTypeToString(type));
  };
  // Made on first use, as a record may hold records of its own type.
  const inner = (each: SequenceType): Converter => {
    let convert: Converter | undefined;
    return (value) => (convert ??= caster(each, namespaces, 'XPTY0155'))(value);
  };
  if (type.kind === 'atomic' && refinement instanceof Choice) {
    const casters = refinement.alternatives.map((each) => inner(one(each)));
    return (item) =>
      refinement.matches(item)
        ? item
        : ((firstToAccept(casters, item) ?? refuse(item, 'FORG0001'))[0] as Item);
  }
  if (
    type.kind === 'atomic' &&
    (refinement || ![xs.anyAtomicType, xs.NOTATION].includes(type.type))
  ) {
    return (item) => {
      const result = cast(item as Atomic, type.type, namespaces);
      return refinement?.matches(result) === false ? refuse(item, 'FORG0001') : result;
    };
  }
  if (type.kind === 'atomic' && code !== 'XPST0080') return (item) => item;
  if (refinement instanceof RecordType && refinement.fields) {
    const fields = refinement.fields.map(({ name, type: each }) => ({
      name,
      convert: inner(each),
    }));
    return (item) =>
      item instanceof XMap
        ? refinement.of(...fields.map(({ name, convert }) => convert(item.get(name))))
        : refuse(item);
  }
  if (type.kind === 'map' && !(refinement instanceof Choice)) {
    const [key, value] = [one(keyTypeOf(type)), type.value].map(inner);
    return (item) =>
      item instanceof XMap ? convertEntries(item, key, value, 'XQDY0137') : refuse(item);
  }
  if (type.kind === 'array' && !refinement) {
    const member = inner(type.member);
    return (item) =>
      item instanceof XArray ? new XArray(item.members().map(member)) : refuse(item);
  }
  throw new XyliteError(code, `Nothing can be cast to ${itemTypeToString(type)}.`);
}
