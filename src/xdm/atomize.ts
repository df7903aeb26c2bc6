import { tick } from '../errors/watchdog.js';
import { XyliteError } from '../errors/xylite-error.js';
import { KIND_NAMES } from '../table/kinds.js';
import {
  atomicTypeOf,
  BoxedAtomic,
  stringOf,
  TypedString,
  Untyped,
  type Atomic,
} from './atomic/atomic.js';
import { Decimal } from './atomic/decimal.js';
import { isNumeric, toDouble } from './atomic/numeric.js';
import { FunctionItem } from './function-item.js';
import { XNode } from './node.js';
import {
  firstItem,
  isMany,
  itemAt,
  ItemList,
  lengthOf,
  type Item,
  type Sequence,
} from './sequence.js';
import { checkLength } from './size-limits.js';

export function isAtomic(value: Sequence): value is Atomic {
  return typeof value === 'object' ? value instanceof BoxedAtomic : value !== undefined;
}

export function atomize(sequence: Sequence): readonly Atomic[] {
  if (sequence instanceof XNode) return [sequence.typedValue()];
  if (isAtomic(sequence)) return [sequence];
  const values: Atomic[] = [];
  appendAtomized(values, sequence);
  return values;
}

function appendAtomized(values: Atomic[], sequence: Sequence): void {
  const length = lengthOf(sequence);
  checkLength(values.length + length);
  for (let index = 0; index < length; index++) {
    tick();
    const item = itemAt(sequence, index);
    if (item instanceof XNode) values.push(item.typedValue());
    else if (isAtomic(item)) values.push(item);
    else if (item.members) item.members().forEach((each) => appendAtomized(values, each));
    else
      throw new XyliteError('FOTY0013', `${capitalized(describeValue(item))} has no typed value.`);
  }
}

/** Atomizes a value that may give one atomic value at most. */
export function atomizeOptional(sequence: Sequence): Atomic | undefined {
  if (typeof sequence !== 'object') return sequence;
  if (sequence instanceof XNode) return sequence.typedValue();
  if (sequence instanceof BoxedAtomic) return sequence;
  // Only arrays can atomize to fewer values than there are items.
  const mayShrink = !(sequence instanceof ItemList && sequence.isUniform);
  const values = mayShrink ? atomize(sequence) : undefined;
  if (values && values.length <= 1) return values[0];
  throw new XyliteError(
    'XPTY0004',
    `Expected one value at most, but got ${describeValue(sequence)}.`,
  );
}

export function stringValueOf(item: Item): string {
  if (typeof item === 'string') return item;
  if (item instanceof XNode) return item.stringValue();
  if (item instanceof FunctionItem) {
    throw new XyliteError('FOTY0014', `${capitalized(describeValue(item))} has no string value.`);
  }
  return stringOf(item);
}

export function effectiveBooleanValue(sequence: Sequence): boolean {
  if (typeof sequence !== 'object') return Boolean(sequence);
  if (firstItem(sequence) instanceof XNode) return true;
  if (sequence instanceof Untyped || sequence instanceof TypedString) return sequence.value !== '';
  if (sequence instanceof Decimal) return sequence.sign !== 0;
  if (isNumeric(sequence)) return Boolean(toDouble(sequence));
  throw new XyliteError(
    'FORG0006',
    `${capitalized(describeValue(sequence))} is neither true nor false.`,
  );
}

const LONGEST_QUOTE = 40;

/** A short phrase for messages: `the xs:string "abc"`, `a sequence of 3 items`. */
export function describeValue(sequence: Sequence): string {
  if (sequence === undefined) return 'an empty sequence';
  if (isMany(sequence)) return `a sequence of ${sequence.length} items`;
  if (sequence instanceof XNode) {
    return `the node ${KIND_NAMES[sequence.kind]}(${sequence.name.lexical})`;
  }
  if (sequence instanceof FunctionItem) return sequence.describe();
  const text = String(sequence);
  const shown = text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text;
  return `the ${atomicTypeOf(sequence)} "${shown}"`;
}

function capitalized(phrase: string): string {
  return phrase[0].toUpperCase() + phrase.slice(1);
}
