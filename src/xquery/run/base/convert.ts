/** The function conversion rules, and checks of declared types. */
import { XyliteError } from '../../../errors/xylite-error.js';
import { atomicTypeOf, type Atomic } from '../../../xdm/atomic/atomic.js';
import { cast, castText } from '../../../xdm/atomic/cast.js';
import { xs, type AtomicType } from '../../../xdm/atomic/types.js';
import { atomize, describeValue, isAtomic } from '../../../xdm/atomize.js';
import { FunctionItem, FunctionWrapper } from '../../../xdm/function-item.js';
import { RowTest } from '../../../xdm/node-test.js';
import { XNode } from '../../../xdm/node.js';
import { LEAF_LENGTH } from '../../../xdm/rope.js';
import type { FunctionSignature, SequenceType } from '../../../xdm/sequence-type.js';
import {
  IntegerRange,
  isItemArray,
  isMany,
  lengthOf,
  sequenceOf,
  toArray,
  type Item,
  type Sequence,
} from '../../../xdm/sequence.js';
import {
  acceptsAnything,
  isSubsignature,
  matchesItemType,
  matchesType,
  typeToString,
} from '../../../xdm/type-match.js';
import { longConverter } from './convert-long.js';

export type Converter = (value: Sequence) => Sequence;

export function typeError(
  value: Sequence,
  type: SequenceType,
  role: string,
  code = 'XPTY0004',
): XyliteError {
  const length = lengthOf(value);
  const hasRightLength = length >= type.min && length <= type.max;
  const misfit =
    hasRightLength && length <= 10_000
      ? toArray(value).find((item) => !matchesItemType(item, type.item))
      : undefined;
  const got =
    misfit !== undefined && length > 1
      ? `it includes ${describeValue(misfit)}`
      : `it is ${describeValue(value)}`;
  return new XyliteError(code, `${role} must be of type ${typeToString(type)}, but ${got}.`);
}

export function requireType(value: Sequence, type: SequenceType, role: string): Sequence {
  if (matchesType(value, type)) return value;
  throw typeError(value, type, role);
}

const unchanged: Converter = (value) => value;

/** `role` names the value in an error: `The first argument of fn:abs`. */
export function converterTo(type: SequenceType, role: string): Converter {
  const { item } = type;
  if (acceptsAnything(type)) return unchanged;
  if (type.coercion) return type.coercion(type, role);
  if (item.kind === 'item' && type.max === 1)
    return (value) =>
      value !== undefined && !isMany(value) ? value : requireType(value, type, role);
  if (item.kind === 'atomic' && type.max > 0) return atomicConverter(type, item.type, role);
  if (item.kind === 'function' && item.signature)
    return functionConverter(type, item.signature, role);
  if (item.kind === 'node' && type.max > 0) {
    const test = new RowTest(item.test);
    return (value) =>
      value instanceof XNode && test.matches(value.table, value.pre)
        ? value
        : requireType(value, type, role);
  }
  return (value) => requireType(value, type, role);
}

export function atomicConverter(
  type: SequenceType,
  target: AtomicType,
  role: string,
  convert = convertAtomic,
): Converter {
  const takesIntegers = xs.integer.derivesFrom(target);
  const takesStrings = xs.string.derivesFrom(target);
  const castsText = target !== xs.QName && target !== xs.NOTATION;
  const isAsWanted = (value: Sequence): boolean =>
    typeof value === 'number' ? takesIntegers : typeof value === 'string' && takesStrings;
  const convertOne = (value: Atomic): Atomic => {
    const converted = convert(value, target);
    if (converted === undefined) throw typeError(value, type, role);
    return converted;
  };
  const convertAll = (values: readonly Atomic[]): Sequence =>
    sequenceOf(target === xs.anyAtomicType ? values : values.map(convertOne));
  const convertLong = longConverter(type.item, (items) => convertAll(atomize(items)));
  return (value) => {
    if (isAsWanted(value)) return value;
    if (value instanceof XNode) {
      if (target === xs.anyAtomicType) return value.typedValue();
      const text = castsText ? value.untypedText() : undefined;
      return text === undefined ? convertOne(value.typedValue()) : castText(text, target);
    }
    if (isAtomic(value)) return convertOne(value);
    if (value instanceof IntegerRange && (takesIntegers || type.max === 1))
      return requireType(value, type, role);
    if (type.max > 1 && isMany(value) && value.length > LEAF_LENGTH) {
      const converted = convertLong(value);
      if (lengthOf(converted) < type.min) throw typeError(value, type, role);
      return converted;
    }
    if (type.max > 1 && isItemArray(value) && value.every(isAsWanted)) return value;
    const values = atomize(value);
    if (values.length < type.min || values.length > type.max)
      throw typeError(isMany(value) ? value : sequenceOf(values), type, role);
    return convertAll(values);
  };
}

export function convertAtomic(value: Atomic, target: AtomicType): Atomic | undefined {
  const type = atomicTypeOf(value);
  if (type.derivesFrom(target)) return value;
  if (type === xs.untypedAtomic) {
    if (target !== xs.QName && target !== xs.NOTATION) return cast(value, target);
    throw new XyliteError('XPTY0117', `An untyped value cannot be converted to ${target}.`);
  }
  const promotes =
    (target === xs.double && (type === xs.float || type.primitive === xs.decimal)) ||
    (target === xs.float && type.primitive === xs.decimal) ||
    (target === xs.string && type === xs.anyURI);
  return promotes ? cast(value, target) : undefined;
}

function functionConverter(
  type: SequenceType,
  signature: FunctionSignature,
  role: string,
): Converter {
  const anyFunction: SequenceType = { ...type, item: { kind: 'function' } };
  const coerce = (item: Item): Item => {
    const target = item as FunctionItem;
    if (target.arity !== signature.parameters.length) {
      const message = `${role} must be a function of ${signature.parameters.length} parameter(s), but it has ${target.arity}.`;
      throw new XyliteError('XPTY0004', message);
    }
    const isSame =
      isSubsignature(target.signature, signature) && isSubsignature(signature, target.signature);
    return isSame ? target : new CoercedFunction(target, signature);
  };
  return (value) => {
    if (value instanceof FunctionItem) return coerce(value);
    if (!matchesType(value, anyFunction)) throw typeError(value, type, role);
    return sequenceOf(toArray(value).map(coerce));
  };
}

interface SignatureConverters {
  readonly parameters: readonly Converter[];
  readonly result: Converter;
}

const convertersBySignature = new WeakMap<FunctionSignature, SignatureConverters>();

/** A function seen through the signature that a parameter or result declares. */
class CoercedFunction extends FunctionWrapper {
  readonly #converters: SignatureConverters;

  constructor(
    target: FunctionItem,
    readonly signature: FunctionSignature,
  ) {
    super(target);
    this.#converters = convertersBySignature.get(signature) ?? {
      parameters: signature.parameters.map((type, index) =>
        converterTo(type, `Argument ${index + 1} of the function`),
      ),
      result: converterTo(signature.result, 'The result of the function'),
    };
    convertersBySignature.set(signature, this.#converters);
  }

  call(args: Sequence[]): Sequence {
    const { parameters, result } = this.#converters;
    convertArguments(args, parameters);
    return result(this.target.call(args));
  }

  override callOne(first: Sequence): Sequence {
    const { parameters, result } = this.#converters;
    return converted(this.target.callOne(converted(first, parameters[0])), result);
  }

  override callTwo(first: Sequence, second: Sequence): Sequence {
    const { parameters, result } = this.#converters;
    const value = this.target.callTwo(
      converted(first, parameters[0]),
      converted(second, parameters[1]),
    );
    return converted(value, result);
  }
}

/** Most parameters take anything, and a comparison costs less than a call of one closure among many. */
export function converted(value: Sequence, convert: Converter): Sequence {
  return convert === unchanged ? value : convert(value);
}

export function convertArguments(args: Sequence[], converters: readonly Converter[]): void {
  for (let index = 0; index < converters.length; index++) {
    const convert = converters[index];
    if (convert !== unchanged) args[index] = convert(args[index]);
  }
}
