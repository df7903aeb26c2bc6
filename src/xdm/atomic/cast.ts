/** Casts between atomic types, by the rules of XML Schema 1.1. */
import { tickForText } from '../../errors/watchdog.js';
import { XyliteError } from '../../errors/xylite-error.js';
import {
  atomicTypeOf,
  QName,
  stringOf,
  TypedString,
  Untyped,
  type Atomic,
  type Integer,
} from './atomic.js';
import { Binary } from './binary.js';
import { invalidValue, quoted } from './cast-errors.js';
import { DateTime } from './date-time.js';
import { isDateTimeType } from './date-time-text.js';
import { Decimal } from './decimal.js';
import { restrictInteger, restrictString } from './derived-types.js';
import { Duration } from './duration.js';
import { integerFromDouble, tryParseInteger } from './integer.js';
import { collapseWhitespace, splitQName, trimWhitespace } from './lexical.js';
import {
  isFloating,
  isNumeric,
  nearestFloat,
  toDecimal,
  toDouble,
  toFloat,
  tryParseDouble,
  XsDouble,
  XsFloat,
  type Numeric,
} from './numeric.js';
import { xs, type AtomicType } from './types.js';

/** Prefix to URI. The empty prefix is the default element namespace. */
type Namespaces = ReadonlyMap<string, string>;

const BOOLEANS = new Map([
  ['true', true],
  ['1', true],
  ['false', false],
  ['0', false],
]);

export function cast(value: Atomic, target: AtomicType, namespaces?: Namespaces): Atomic {
  const result = convert(value, target, namespaces);
  if (result === undefined) throw invalidValue(String(value), target);
  return result;
}

/** `cast` of an untyped value, for a caller that has only its text. */
export function castText(text: string, target: AtomicType, namespaces?: Namespaces): Atomic {
  if (target === xs.string) return text;
  const isNumber = target.primitive === xs.decimal || target === xs.double;
  return (
    (isNumber ? parse(text, target) : undefined) ?? cast(new Untyped(text), target, namespaces)
  );
}

export function castable(value: Atomic, target: AtomicType, namespaces?: Namespaces): boolean {
  return tryCast(value, target, namespaces) !== undefined;
}

/** Like `cast`, with `undefined` in place of an error. */
function tryCast(value: Atomic, target: AtomicType, namespaces?: Namespaces): Atomic | undefined {
  try {
    return convert(value, target, namespaces);
  } catch (error) {
    if (error instanceof XyliteError && !error.code.startsWith('xylite:')) return undefined;
    throw error;
  }
}

/** An invalid value gives `undefined`: that is common in `castable`, and errors are slow to make. */
function convert(value: Atomic, target: AtomicType, namespaces?: Namespaces): Atomic | undefined {
  if (target === xs.string) return stringOf(value);
  const source = atomicTypeOf(value);
  if (source === target || target === xs.anyAtomicType) return value;
  if (target === xs.untypedAtomic) return new Untyped(stringOf(value));
  if (target.primitive === xs.string) return restrictString(textToScan(value), target);
  if (target.members) return convertToUnion(value, target, target.members);
  if (source === xs.untypedAtomic || source.primitive === xs.string) {
    return parse(textToScan(value), target, namespaces);
  }
  if (typeof value === 'boolean') return convertNumeric(value ? 1 : 0, target, source);
  if (isNumeric(value)) return convertNumeric(value, target, source);
  if (value instanceof DateTime && canNarrow(source.primitive, target)) {
    const lacksTimezone = target === xs.dateTimeStamp && value.timezone === undefined;
    return lacksTimezone ? undefined : value.as(target);
  }
  if (value instanceof Duration && target.primitive === xs.duration) return value.as(target);
  if (value instanceof Binary && (target === xs.hexBinary || target === xs.base64Binary)) {
    return new Binary(target, value.bytes);
  }
  throw noSuchCast(source, target);
}

function textToScan(value: Atomic): string {
  const text = stringOf(value);
  tickForText(text.length);
  return text;
}

function canNarrow(source: AtomicType, target: AtomicType): boolean {
  if (!isDateTimeType(target)) return false;
  return source === xs.dateTime || (source === xs.date && target !== xs.time);
}

function convertToUnion(
  value: Atomic,
  union: AtomicType,
  members: readonly AtomicType[],
): Atomic | undefined {
  if (atomicTypeOf(value).derivesFrom(union)) return value;
  // Of the two unions, one has no members, and the first member of the other takes every number.
  return members.length === 0 ? undefined : tryCast(value, members[0]);
}

function parse(text: string, target: AtomicType, namespaces?: Namespaces): Atomic | undefined {
  switch (target.primitive) {
    case xs.double:
    case xs.float: {
      const number = tryParseDouble(text);
      if (number === undefined) return undefined;
      if (target === xs.double) return new XsDouble(number);
      return new XsFloat(nearestFloat(number, () => Decimal.parseScientific(text)));
    }
    case xs.decimal: {
      if (target === xs.decimal) return Decimal.tryParse(text);
      const integer = tryParseInteger(trimWhitespace(text));
      return integer === undefined || target === xs.integer
        ? integer
        : restrictInteger(integer, target);
    }
    case xs.boolean:
      return BOOLEANS.get(trimWhitespace(text));
    case xs.anyURI:
      return new TypedString(xs.anyURI, collapseWhitespace(text));
    case xs.duration:
      return Duration.tryParse(text, target);
    case xs.hexBinary:
    case xs.base64Binary:
      return Binary.tryParse(text, target);
    case xs.QName:
      return parseQName(text, namespaces);
    case xs.NOTATION:
      throw new XyliteError('XPST0080', 'Nothing can be cast to the abstract type xs:NOTATION.');
    default:
      return DateTime.tryParse(text, target);
  }
}

function parseQName(text: string, namespaces?: Namespaces): QName | undefined {
  const name = splitQName(trimWhitespace(text));
  if (name === undefined) return undefined;
  const uri = namespaces?.get(name.prefix) ?? '';
  if (uri === '' && name.prefix !== '') {
    throw new XyliteError('FONS0004', `The prefix of ${quoted(text)} is not declared.`);
  }
  return new QName(uri, name.local, name.prefix);
}

function convertNumeric(
  value: Numeric,
  target: AtomicType,
  source: AtomicType,
): Atomic | undefined {
  switch (target.primitive) {
    case xs.double:
      return new XsDouble(toDouble(value));
    case xs.float:
      return new XsFloat(toFloat(value));
    case xs.boolean:
      return isFloating(value) ? Boolean(value.value) : toDecimal(value).sign !== 0;
    case xs.decimal:
      if (target !== xs.decimal) return restrictInteger(truncate(value, target), target);
      return isFloating(value) ? Decimal.exactly(finite(value, target)) : toDecimal(value);
    default:
      throw noSuchCast(source, target);
  }
}

function truncate(value: Numeric, target: AtomicType): Integer {
  if (isFloating(value)) return integerFromDouble(Math.trunc(finite(value, target)));
  return toDecimal(value).toInteger();
}

function finite(number: XsDouble | XsFloat, target: AtomicType): number {
  if (Number.isFinite(number.value)) return number.value;
  throw new XyliteError('FOCA0002', `${number.toString()} cannot be cast to xs:${target.name}.`);
}

function noSuchCast(source: AtomicType, target: AtomicType): XyliteError {
  return new XyliteError('XPTY0004', `An xs:${source.name} cannot be cast to xs:${target.name}.`);
}
