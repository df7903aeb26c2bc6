import { QName, type Atomic } from './atomic.js';
import { Binary, encodeBase64 } from './binary.js';
import type { Collation } from './collation.js';
import { textOf } from './compare.js';
import { DateTime } from './date-time.js';
import { Duration } from './duration.js';
import {
  compareNumerics,
  isFloating,
  isNumeric,
  toDouble,
  toFloat,
  XsFloat,
  type Numeric,
} from './numeric.js';
import { SortedStrings } from './sorted-strings.js';

/** Gives equal values (by `sameValue`) one id. Ids count from 0 in the order of first sight. */
export class DistinctValues {
  size = 0;
  readonly #strings = new Map<string, number>();
  readonly #collated: SortedStrings<number>;
  /** By nearest double. */
  readonly #numbers = new Map<number, number>();
  /** The first number with each id. */
  readonly #firstNumbers: Numeric[] = [];
  /** A decimal equals a float that it rounds to. This is kept only once a float was seen. */
  #byNearestFloat: Map<number, number> | undefined;
  readonly #others = new Map<string, number>();

  constructor(private readonly collation: Collation) {
    this.#collated = new SortedStrings((left, right) => collation.compare(left, right));
  }

  idOf(value: Atomic): number {
    const text = textOf(value);
    if (text !== undefined) return this.idOfText(text);
    return isNumeric(value) ? this.#idOfNumber(value) : this.#idIn(this.#others, keyOf(value));
  }

  idOfText(text: string): number {
    const { fold } = this.collation;
    if (fold) return this.#idIn(this.#strings, fold(text));
    return this.#collated.valueFor(text, () => this.size++);
  }

  #idIn(ids: Map<string, number>, key: string): number {
    const id = ids.get(key);
    if (id !== undefined) return id;
    ids.set(key, this.size);
    return this.size++;
  }

  #idOfNumber(value: Numeric): number {
    const double = toDouble(value);
    const id = this.#numbers.get(double);
    if (id !== undefined) {
      const first = this.#firstNumbers[id];
      if (first === value || Number.isNaN(double) || compareNumerics(first, value) === 0) return id;
      // Long integers and decimals may differ although their nearest doubles do not.
      return this.#idIn(this.#others, String(value));
    }
    const promoted = this.#idAmongFloats(value, double);
    if (promoted !== undefined) return promoted;
    this.#numbers.set(double, this.size);
    this.#firstNumbers[this.size] = value;
    if (!isFloating(value)) this.#byNearestFloat?.set(toFloat(value), this.size);
    return this.size++;
  }

  #idAmongFloats(value: Numeric, double: number): number | undefined {
    if (value instanceof XsFloat) {
      this.#byNearestFloat ??= this.#indexByNearestFloat();
      return this.#byNearestFloat.get(double);
    }
    if (this.#byNearestFloat === undefined || isFloating(value)) return undefined;
    const id = this.#numbers.get(toFloat(value));
    return id !== undefined && this.#firstNumbers[id] instanceof XsFloat ? id : undefined;
  }

  #indexByNearestFloat(): Map<number, number> {
    const ids = new Map<number, number>();
    for (const id of this.#numbers.values()) {
      const first = this.#firstNumbers[id];
      if (!isFloating(first)) ids.set(toFloat(first), id);
    }
    return ids;
  }
}

/** For a value that is neither text nor a number. */
export function keyOf(value: Atomic): string {
  if (value instanceof DateTime) {
    return `${value.type.primitive.name} ${value.epochMinutes} ${value.second.toString()}`;
  }
  if (value instanceof Duration) return `duration ${value.months} ${value.seconds.toString()}`;
  if (value instanceof Binary) return `${value.type.name} ${encodeBase64(value.bytes)}`;
  return value instanceof QName ? value.expanded : String(value);
}
