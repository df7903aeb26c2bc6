/** The coercion rules of XQuery 4.0. They accept all that 3.1's do, with the same result. */
import {
  ANY_SEQUENCE,
  appendItems,
  atomicConverter,
  atomicTypeOf,
  atomize,
  Binary,
  cast,
  castable,
  CODEPOINT,
  convertAtomic,
  converterTo,
  FunctionItem,
  FunctionWrapper,
  isFailure,
  isNumeric,
  MapBuilder,
  matchesType,
  one,
  requireType,
  sameValue,
  sequenceOf,
  textOf,
  tick,
  toArray,
  XArray,
  XMap,
  xs,
  XyliteError,
  zeroOrMore,
  type Atomic,
  type AtomicType,
  type Converter,
  type FunctionSignature,
  type Item,
  type ItemType,
  type Sequence,
  type SequenceType,
} from '../../../interface/index.js';
import { Choice, keyTypeOf, noSuchField, RecordType } from './refinements.js';

export function coercing(type: SequenceType): SequenceType {
  return { ...type, coercion };
}

/** A type of a built-in's signature, with the types inside it made to coerce as well. */
export function coercingThroughout(type: SequenceType): SequenceType {
  const { item } = type;
  if (item.kind !== 'function' || !item.signature) return coercing(type);
  const { parameters, result } = item.signature;
  // A predicate may give nothing for false.
  const isPredicate = result.item.kind === 'atomic' && result.item.type === xs.boolean;
  const signature = {
    parameters: parameters.map(coercingThroughout),
    result: coercingThroughout(isPredicate ? { ...result, min: 0 } : result),
  };
  return coercing({ ...type, item: { kind: 'function', signature } });
}

export function coerce(value: Sequence, type: SequenceType, role: string): Sequence {
  return coercion(type, role)(value);
}

function coercion(type: SequenceType, role: string): Converter {
  const { item } = type;
  const asBefore = (): Converter => converterTo({ ...type, coercion: undefined }, role);
  if (type.max === 0) return asBefore();
  if (!item.refinement) {
    if (item.kind === 'atomic') return atomicConverter(type, item.type, role, coerceAtomic);
    if (item.kind === 'function' && item.signature)
      return functionCoercion(item.signature, asBefore());
    if (item.kind !== 'map' && item.kind !== 'array') return asBefore();
  }
  // Made on first use, as a record may hold records of its own type.
  let coerceItem: ((each: Item) => Sequence) | undefined;
  return (value) => {
    if (matchesType(value, type)) return value;
    coerceItem ??= itemCoercion(item, role);
    const items: Item[] = [];
    for (const each of item.kind === 'atomic' ? atomize(value) : toArray(value)) {
      tick();
      appendItems(items, coerceItem(each));
    }
    return requireType(sequenceOf(items), type, role);
  };
}

function coerceAtomic(value: Atomic, target: AtomicType): Atomic | undefined {
  const converted = convertAtomic(value, target);
  if (converted !== undefined) return converted;
  const { primitive } = atomicTypeOf(value);
  const isAcross =
    (isNumeric(value) && (target === xs.decimal || target === xs.float)) ||
    (primitive === xs.string && target === xs.anyURI) ||
    (value instanceof Binary && (target === xs.hexBinary || target === xs.base64Binary));
  if (!(isAcross || primitive === target.primitive) || !castable(value, target)) return undefined;
  const relabelled = cast(value, target);
  // A narrower type takes only a value that it has: 2.0 is an integer, and 2.5 is none.
  return isAcross || sameValue(relabelled, value, CODEPOINT) ? relabelled : undefined;
}

/** What it cannot convert it gives back, for the caller to refuse. */
function itemCoercion(type: ItemType, role: string): (item: Item) => Sequence {
  const { refinement } = type;
  if (refinement instanceof Choice) return choiceCoercion(refinement, role);
  if (refinement instanceof RecordType) return recordCoercion(refinement, role);
  const inside = `${role[0].toLowerCase()}${role.slice(1)}`;
  switch (type.kind) {
    case 'atomic':
      return (item) => coerceAtomic(item as Atomic, type.type) ?? item;
    case 'array': {
      const member = coercion(type.member, `A member of ${inside}`);
      return (item) => (item instanceof XArray ? new XArray(item.members().map(member)) : item);
    }
    case 'map': {
      const key = coercion(one(keyTypeOf(type)), `A key of ${inside}`);
      const value = coercion(type.value, `A value of ${inside}`);
      return (item) => (item instanceof XMap ? convertEntries(item, key, value, 'XPTY0004') : item);
    }
    default:
      return (item) => item;
  }
}

export function convertEntries(
  map: XMap,
  key: Converter,
  value: Converter,
  clashCode: string,
): XMap {
  const converted = new MapBuilder();
  map.forEach((eachValue, eachKey) => {
    if (converted.add(key(eachKey) as Atomic, value(eachValue))) return;
    throw new XyliteError(
      clashCode,
      `Converting gives the map the key "${String(eachKey)}" twice.`,
    );
  });
  return converted.build();
}

function choiceCoercion(type: Choice, role: string): (item: Item) => Sequence {
  const converters = type.alternatives.map((each) => coercion(zeroOrMore(each), role));
  return (item) => (type.matches(item) ? item : (firstToAccept(converters, item) ?? [item])[0]);
}

/** The result of the first converter that does not fail, in a list of one. */
export function firstToAccept(
  converters: readonly Converter[],
  value: Sequence,
): [Sequence] | undefined {
  for (const convert of converters) {
    try {
      return [convert(value)];
    } catch (error) {
      if (!isFailure(error)) throw error;
    }
  }
  return undefined;
}

function recordCoercion(type: RecordType, role: string): (item: Item) => Sequence {
  const { fields } = type;
  if (!fields) return (item) => item;
  const inside = `${role[0].toLowerCase()}${role.slice(1)}`;
  const converters = fields.map((field) =>
    coercion(field.type, `The field ${field.name} of ${inside}`),
  );
  const fieldNames = new Set(fields.map(({ name }) => name));
  return (item) => {
    if (!(item instanceof XMap) || type.matches(item)) return item;
    item.forEach((_, key) => {
      if (!fieldNames.has(textOf(key) ?? '\0')) throw noSuchField(type, key);
    });
    return type.of(...fields.map(({ name }, index) => converters[index](item.get(name))));
  };
}

function functionCoercion(signature: FunctionSignature, asBefore: Converter): Converter {
  const { length } = signature.parameters;
  const anySignature = {
    parameters: signature.parameters.map(() => ANY_SEQUENCE),
    result: ANY_SEQUENCE,
  };
  const padded = (item: Item): Item =>
    item instanceof FunctionItem && item.arity < length
      ? new IgnoringRest(item, anySignature)
      : item;
  return (value) => asBefore(sequenceOf(toArray(value).map(padded)));
}

/** A function where one with more parameters is wanted, such as a callback that needs no position. */
class IgnoringRest extends FunctionWrapper {
  readonly #taken: number;

  constructor(
    target: FunctionItem,
    readonly signature: FunctionSignature,
  ) {
    super(target);
    this.#taken = target.arity;
  }

  call(args: Sequence[]): Sequence {
    return this.target.call(args.slice(0, this.#taken));
  }

  override callTwo(first: Sequence): Sequence {
    return this.#taken === 1 ? this.target.callOne(first) : this.target.call([]);
  }
}
