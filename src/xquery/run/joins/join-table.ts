import { tick } from '../../../errors/watchdog.js';
import { Untyped, type Atomic } from '../../../xdm/atomic/atomic.js';
import { compareCodepoints } from '../../../xdm/atomic/collation.js';
import { textOf, type Comparison } from '../../../xdm/atomic/compare.js';
import { Decimal } from '../../../xdm/atomic/decimal.js';
import { toDouble, tryParseDouble, XsDouble } from '../../../xdm/atomic/numeric.js';
import { atomize } from '../../../xdm/atomize.js';
import { NodeRows } from '../../../xdm/node-rows.js';
import { rowStack } from '../../../xdm/row-stack.js';
import { itemAt, lengthOf, sequenceOf, type Item, type Sequence } from '../../../xdm/sequence.js';
import type { Compare } from '../../plan/expr.js';
import type { Evaluator, Frame } from '../base/compiler.js';
import { tentatively } from '../base/tentatively.js';
import { withFocus } from '../paths/predicates.js';

/** Indexes of items: a part of a list, which may be out of order and have duplicates. */
export interface Span {
  readonly owners: ArrayLike<number>;
  readonly start: number;
  readonly end: number;
}

const NO_SPAN: Span = { owners: [], start: 0, end: 0 };

/** Finds the items that own a key, for one operator: by hashing for `eq`, else in sorted keys. */
class KeyLookup<Key extends string | number> {
  readonly #hashed = new Map<Key, number[]>();
  readonly #sortedKeys: Key[] = [];
  readonly #sortedOwners: number[] = [];

  constructor(
    keys: readonly Key[],
    owners: readonly number[],
    private readonly operator: Comparison,
    private readonly compare: (left: Key, right: Key) => number,
  ) {
    const entries: number[] = [];
    for (let entry = 0; entry < keys.length; entry++) {
      if (!Number.isNaN(keys[entry])) entries.push(entry);
    }
    tick(keys.length);
    if (operator === 'eq') {
      for (const entry of entries) {
        const known = this.#hashed.get(keys[entry]);
        if (known) known.push(owners[entry]);
        else this.#hashed.set(keys[entry], [owners[entry]]);
      }
      return;
    }
    entries.sort((left, right) => compare(keys[left], keys[right]));
    this.#sortedKeys = entries.map((entry) => keys[entry]);
    this.#sortedOwners = entries.map((entry) => owners[entry]);
  }

  find(probe: Key): Span {
    const { operator } = this;
    if (operator === 'eq') {
      const owners = this.#hashed.get(probe);
      return owners ? { owners, start: 0, end: owners.length } : NO_SPAN;
    }
    if (Number.isNaN(probe)) return NO_SPAN;
    const keys = this.#sortedKeys;
    const equalGoesBefore = operator === 'le' || operator === 'gt';
    let low = 0;
    for (let high = keys.length; low < high;) {
      const middle = (low + high) >>> 1;
      const order = this.compare(keys[middle], probe);
      if (order < 0 || (order === 0 && equalGoesBefore)) low = middle + 1;
      else high = middle;
    }
    const takesLower = operator === 'lt' || operator === 'le';
    return {
      owners: this.#sortedOwners,
      start: takesLower ? 0 : low,
      end: takesLower ? low : keys.length,
    };
  }
}

const compareNumbers = (left: number, right: number): number =>
  left < right ? -1 : left > right ? 1 : 0;

/**
 * The keys of a sequence's items, ready for many lookups. It answers only where it is sure to agree
 * with a scan, errors included: for strings, untyped values, safe integers and doubles.
 */
export class JoinTable {
  /** False if a key could not be computed, in which case a scan is to raise the error. */
  readonly isUsable: boolean;
  readonly #keys: Atomic[] = [];
  readonly #owners: number[] = [];
  #oneKeyEach = true;
  /** Each is built when first needed; `null` where the keys cannot be seen that way. */
  #asText: KeyLookup<string> | null | undefined;
  #asNumbers: KeyLookup<number> | null | undefined;
  readonly #allUntyped: boolean;
  readonly #hasIntegers: boolean;

  constructor(
    frame: Frame,
    private readonly items: Sequence,
    key: Evaluator,
    private readonly comparison: Compare,
  ) {
    this.isUsable = tentatively(frame, () => this.#collectKeys(frame, key)) ?? false;
    this.#allUntyped = this.#keys.every((each) => each instanceof Untyped);
    this.#hasIntegers = this.#keys.some((each) => typeof each === 'number');
  }

  /** Where the items that pass are, or `undefined` if only a scan can tell. */
  match(probes: readonly Atomic[]): readonly Span[] | undefined {
    if (!this.isUsable || (probes.length > 1 && this.comparison.kind === 'value-comparison'))
      return undefined;
    const spans = [];
    for (const probe of probes) {
      const span = this.#spanFor(probe);
      if (!span) return undefined;
      spans.push(span);
    }
    return spans;
  }

  count(spans: readonly Span[]): number {
    if (spans.length === 1 && this.#oneKeyEach) return spans[0].end - spans[0].start;
    return lengthOf(this.select(spans));
  }

  select(spans: readonly Span[]): Sequence {
    const { items } = this;
    const mark = rowStack.top;
    for (const { owners, start, end } of spans) {
      for (let entry = start; entry < end; entry++) rowStack.push(owners[entry]);
    }
    tick(rowStack.top - mark);
    rowStack.orderFrom(mark);
    const { rows, top } = rowStack;
    if (items instanceof NodeRows) {
      for (let index = mark; index < top; index++) rows[index] = items.rowAt(rows[index]);
      return rowStack.take(mark, items.table);
    }
    const selected: Item[] = [];
    for (let index = mark; index < top; index++) selected.push(itemAt(items, rows[index]));
    rowStack.top = mark;
    return sequenceOf(selected);
  }

  /** Tells whether the keys suit the comparison: a value comparison takes one for each item. */
  #collectKeys(frame: Frame, key: Evaluator): boolean {
    for (let index = 0, length = lengthOf(this.items); index < length; index++) {
      const values = atomize(withFocus(frame, itemAt(this.items, index), 1, key));
      this.#oneKeyEach &&= values.length <= 1;
      for (const value of values) {
        this.#keys.push(value);
        this.#owners.push(index);
      }
    }
    return this.#oneKeyEach || this.comparison.kind === 'general-comparison';
  }

  #spanFor(probe: Atomic): Span | undefined {
    const isGeneral = this.comparison.kind === 'general-comparison';
    if (typeof probe === 'string' || probe instanceof Untyped) {
      const text = typeof probe === 'string' ? probe : probe.value;
      const span = this.#textLookup()?.find(text);
      if (span || !isGeneral || typeof probe === 'string') return span;
      const number = tryParseDouble(text);
      return number === undefined ? undefined : this.#numberLookup()?.find(number);
    }
    // A decimal is compared exactly against an integer, and in XQuery 4.0 against a double too.
    const isExact = this.comparison.compare ? !this.#allUntyped : this.#hasIntegers;
    const isDouble =
      typeof probe === 'number' ||
      probe instanceof XsDouble ||
      (probe instanceof Decimal && !isExact);
    return isDouble && (isGeneral || !this.#allUntyped)
      ? this.#numberLookup()?.find(toDouble(probe))
      : undefined;
  }

  #textLookup(): KeyLookup<string> | null {
    if (this.#asText !== undefined) return this.#asText;
    const isText = this.#keys.every((key) => typeof key === 'string' || key instanceof Untyped);
    this.#asText = isText
      ? new KeyLookup(
          this.#keys.map((key) => textOf(key) as string),
          this.#owners,
          this.comparison.operator,
          compareCodepoints,
        )
      : null;
    return this.#asText;
  }

  #numberLookup(): KeyLookup<number> | null {
    if (this.#asNumbers !== undefined) return this.#asNumbers;
    const numbers = this.#keys.map((key) => {
      if (this.#allUntyped) return tryParseDouble((key as Untyped).value);
      return typeof key === 'number' || key instanceof XsDouble ? toDouble(key) : undefined;
    });
    const isNumeric = numbers.every((number) => number !== undefined);
    this.#asNumbers = isNumeric
      ? new KeyLookup(numbers, this.#owners, this.comparison.operator, compareNumbers)
      : null;
    return this.#asNumbers;
  }
}
