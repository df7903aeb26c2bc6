/** What spares a general comparison a scan. A digest only proposes items, which the comparison judges. */
import { tick } from '../../../errors/watchdog.js';
import { atomicTypeOf, Untyped, type Atomic } from '../../../xdm/atomic/atomic.js';
import { CODEPOINT, type Collation } from '../../../xdm/atomic/collation.js';
import { compareValues, textOf } from '../../../xdm/atomic/compare.js';
import { keyOf } from '../../../xdm/atomic/distinct.js';
import {
  isNumeric,
  toDouble,
  tryParseDouble,
  XsDouble,
  XsFloat,
} from '../../../xdm/atomic/numeric.js';
import { xs, type AtomicType } from '../../../xdm/atomic/types.js';
import { isAtomic } from '../../../xdm/atomize.js';
import { XNode } from '../../../xdm/node.js';
import type { Item } from '../../../xdm/sequence.js';

/** They may grow at their end. */
export interface Items {
  at(index: number): Item;
}

export interface Digest {
  /** Whether the comparison holds for an item from `from` up to `to`; `undefined` if only a scan can tell. */
  decide(probe: Atomic, from: number, to: number): boolean | undefined;
}

type Judge = (probe: Atomic, item: Item) => boolean;
type Key = string | number;

class Table {
  readonly lasts = new Map<Key, number>();
  /** For each item that is hashed, the index of the one before it with the same key, or -1. */
  readonly previous: number[] = [];
}

/** For `=`. */
export class Hashed implements Digest {
  readonly #tables = new Map<AtomicType, Table>();

  constructor(
    private readonly items: Items,
    private readonly collation: Collation,
    private readonly judge: Judge,
  ) {}

  decide(probe: Atomic, from: number, to: number): boolean | undefined {
    const family = familyFor(probe, this.items.at(0));
    const wanted = keyIn(family, probe);
    if (wanted === undefined || (family === xs.string && this.collation !== CODEPOINT))
      return undefined;
    const { lasts, previous } = this.#tableUpTo(family, to);
    let index = lasts.get(wanted) ?? -1;
    for (let steps = to - from; index >= to; index = previous[index]) {
      if (steps-- === 0) return undefined;
    }
    if (index >= from) return this.judge(probe, this.items.at(index)) || undefined;
    return previous.length >= to ? false : undefined;
  }

  #tableUpTo(family: AtomicType, end: number): Table {
    let table = this.#tables.get(family);
    if (!table) this.#tables.set(family, (table = new Table()));
    const { lasts, previous } = table;
    while (previous.length < end) {
      tick();
      const key = keyIn(family, this.items.at(previous.length));
      if (key === undefined) break;
      const index = previous.push(lasts.get(key) ?? -1) - 1;
      lasts.set(key, index);
    }
    return table;
  }
}

interface Extreme {
  readonly index: number;
  readonly value: Atomic;
}

interface Span {
  least: Extreme;
  greatest: Extreme;
  /** How many items it covers. */
  length: number;
}

const ORDERED = [xs.string, xs.double, xs.date, xs.dateTime, xs.time];

/** For the other operators: if one holds for any item, it holds for the least or the greatest. */
export class Extremes implements Digest {
  readonly #spans = new Map<AtomicType, Span>();

  constructor(
    private readonly items: Items,
    private readonly collation: Collation,
    private readonly judge: Judge,
  ) {}

  decide(probe: Atomic, from: number, to: number): boolean | undefined {
    const family = familyFor(probe, this.items.at(0));
    if (!ORDERED.includes(family) || valueIn(family, probe) === undefined) return undefined;
    const span = this.#spanUpTo(family, to);
    if (!span || span.length < to) return undefined;
    const holding = [span.least.index, span.greatest.index].filter((index) =>
      this.judge(probe, this.items.at(index)),
    );
    if (holding.length === 0) return false;
    return holding.some((index) => from <= index && index < to) || undefined;
  }

  #spanUpTo(family: AtomicType, end: number): Span | undefined {
    let span = this.#spans.get(family);
    for (let index = span?.length ?? 0; index < end; index++) {
      tick();
      const value = valueIn(family, this.items.at(index));
      if (value === undefined || (value instanceof XsDouble && Number.isNaN(value.value))) break;
      if (!span) {
        span = { least: { index, value }, greatest: { index, value }, length: 0 };
        this.#spans.set(family, span);
      }
      // Decimals and doubles together have no order: two decimals may equal one double.
      if (isExact(value) !== isExact(span.least.value)) break;
      if (compareValues('le', value, span.least.value, this.collation))
        span.least = { index, value };
      if (compareValues('ge', value, span.greatest.value, this.collation))
        span.greatest = { index, value };
      span.length++;
    }
    return span;
  }
}

const isExact = (value: Atomic): boolean => !(value instanceof XsDouble);

/** The type that stands for all those that a value can be compared with. */
function familyOf(value: Atomic): AtomicType {
  if (textOf(value) !== undefined) return xs.string;
  return isNumeric(value) ? xs.double : atomicTypeOf(value).primitive;
}

function familyFor(probe: Atomic, sample: Item): AtomicType {
  return probe instanceof Untyped && isNumeric(sample) ? xs.double : familyOf(probe);
}

/** The value that an item is compared as. It is `undefined` for one that is not of the family. */
function valueIn(family: AtomicType, item: Item): Atomic | undefined {
  const value = item instanceof XNode ? item.typedValue() : item;
  // Against a float, another number is rounded first.
  if (!isAtomic(value) || value instanceof XsFloat) return undefined;
  // Against a URI, an untyped value loses its outer spaces.
  if (atomicTypeOf(value) === xs.anyURI) return undefined;
  if (value instanceof Untyped && family === xs.double) {
    const number = tryParseDouble(value.value);
    return number === undefined ? undefined : new XsDouble(number);
  }
  return familyOf(value) === family ? (textOf(value) ?? value) : undefined;
}

/** Equal values have one key. */
function keyIn(family: AtomicType, item: Item): Key | undefined {
  const value = valueIn(family, item);
  if (value === undefined || typeof value === 'string') return value;
  return isNumeric(value) ? toDouble(value) : keyOf(value);
}
