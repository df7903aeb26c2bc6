import {
  lowerBound,
  tick,
  trimWhitespace,
  type FieldInfo,
  type NodeKey,
} from '../../interface/index.js';
import { isNumber } from '../results/extension.js';

const MAX_CATEGORIES = 60;
const MAX_CATEGORY_LENGTH = 60;
/** A column has room for every value of up to this many characters. */
const SHORT_VALUE = 24;

/** XQuery writes a double of a million or more with an exponent, which nobody wants in a table. */
export function withoutExponent(text: string): string {
  return /^-?\d\.\d+E-?\d\d?$/.test(text) ? String(Number(text)) : text;
}

/** The values of one field, by ascending record. A record may have none or several. */
export interface Occurrences {
  readonly records: number[];
  /** The node that each value comes from, or -1. */
  readonly keys: NodeKey[];
  readonly values: string[];
}

/** A column of a table, an axis of a plot or a facet of the explorer. */
export class Field {
  readonly info: FieldInfo;
  readonly repeats: boolean;
  readonly hasBlanks: boolean;
  /** How often each value occurs. It is incomplete unless the field is a category. */
  readonly counts = new Map<string, number>();

  constructor(
    path: string,
    label: string,
    readonly occurrences: Occurrences,
  ) {
    const { records, values } = occurrences;
    let numbers = 0;
    let blanks = 0;
    let longest = 0;
    let totalLength = 0;
    for (const value of values) {
      tick();
      const trimmed = trimWhitespace(value);
      if (trimmed === '') blanks++;
      else if (isNumber(trimmed)) numbers++;
      longest = Math.max(longest, withoutExponent(trimmed).length);
      totalLength += trimmed.length;
      if (this.counts.size > MAX_CATEGORIES) continue;
      this.counts.set(value, (this.counts.get(value) ?? 0) + 1);
    }
    this.repeats = records.some((record, index) => record === records[index - 1]);
    this.hasBlanks = blanks > 0;
    const isCategory =
      this.counts.size <= Math.min(MAX_CATEGORIES, values.length / 2) &&
      longest <= MAX_CATEGORY_LENGTH;
    const textType = isCategory ? 'category' : 'text';
    const type = numbers > 0 && numbers + blanks === values.length ? 'number' : textType;
    const typical = Math.min(longest, Math.ceil((1.8 * totalLength) / values.length));
    const length = this.repeats ? 2 * typical : Math.max(typical, Math.min(longest, SHORT_VALUE));
    this.info = { path, label, type, length, longest: this.repeats ? 2 * longest : longest };
  }

  /** Where the record's values start and end among the occurrences. */
  rangeOf(record: number): [number, number] {
    const { records } = this.occurrences;
    return [lowerBound(records, record), lowerBound(records, record + 1)];
  }

  textOf(record: number): string {
    return this.occurrences.values.slice(...this.rangeOf(record)).join(', ');
  }

  shownTextOf(record: number): string {
    if (this.info.type !== 'number') return this.textOf(record);
    return this.occurrences.values
      .slice(...this.rangeOf(record))
      .map(withoutExponent)
      .join(', ');
  }

  /** The first value of each of `length` records; empty where there is none. */
  firstValues(length: number): string[] {
    const { records, values } = this.occurrences;
    const first = new Array<string>(length).fill('');
    for (let index = records.length - 1; index >= 0; index--) {
      first[records[index]] = values[index].trim();
    }
    return first;
  }
}
