import { detached } from '../table/names.js';
import type { NodeTable } from '../table/node-table.js';
import { trimWhitespace } from '../xdm/atomic/lexical.js';
import { tryParseDouble } from '../xdm/atomic/numeric.js';

/** How many values, and how long ones, are listed one by one. */
export interface CategoryLimits {
  readonly count: number;
  readonly length: number;
}

/** The options MAXCATS and MAXLEN, or BaseX's defaults for them. */
export function categoryLimits(table: NodeTable | undefined): CategoryLimits {
  const options = table?.owner?.options;
  return { count: Number(options?.maxcats ?? 100), length: Number(options?.maxlen ?? 96) };
}

/** From narrow to wide. Values that are all empty have the type `none`. */
const TYPES = ['none', 'integer', 'double', 'string'] as const;
export type ValueType = (typeof TYPES)[number];

const NOT_INTEGER = /[.eE]/;

/** What a set of values looks like. */
export class ValueStatistics {
  count = 0;
  type: ValueType = 'none';
  /** Meaningful if `isNumeric`. */
  min = Infinity;
  max = -Infinity;
  /** How often each value occurs, as long as they are few, short and not mere whitespace. */
  categories: Map<string, number> | undefined = new Map();
  readonly #limits: CategoryLimits;

  constructor(limits: CategoryLimits) {
    this.#limits = limits;
  }

  get isNumeric(): boolean {
    return this.type === 'integer' || this.type === 'double';
  }

  /** Whether further values can change nothing but the count. */
  get isSettled(): boolean {
    return this.type === 'string' && !this.categories;
  }

  add(value: string): void {
    this.count++;
    if (value !== '' && this.type !== 'string') this.#addNumber(value);
    this.#addCategory(value, 1);
  }

  merge(other: ValueStatistics): void {
    this.count += other.count;
    this.#widen(other.type);
    this.min = Math.min(this.min, other.min);
    this.max = Math.max(this.max, other.max);
    if (!other.categories) this.categories = undefined;
    other.categories?.forEach((count, value) => this.#addCategory(value, count));
  }

  #addNumber(value: string): void {
    const number = tryParseDouble(value);
    if (number === undefined || !Number.isFinite(number)) {
      this.type = 'string';
      return;
    }
    this.#widen(NOT_INTEGER.test(value) ? 'double' : 'integer');
    this.min = Math.min(this.min, number);
    this.max = Math.max(this.max, number);
  }

  #addCategory(value: string, count: number): void {
    const { categories } = this;
    if (!categories) return;
    const earlier = categories.get(value);
    if (earlier !== undefined) {
      categories.set(value, earlier + count);
    } else if (categories.size < this.#limits.count && this.#isCategory(value)) {
      categories.set(detached(value), count);
    } else {
      this.categories = undefined;
    }
  }

  #isCategory(value: string): boolean {
    return value === '' || (value.length <= this.#limits.length && trimWhitespace(value) !== '');
  }

  #widen(type: ValueType): void {
    if (TYPES.indexOf(type) > TYPES.indexOf(this.type)) this.type = type;
  }
}
