/** Rows in the order of their values, for ranges. */
import { tick } from '../errors/watchdog.js';
import type { NodeTable } from '../table/node-table.js';
import { compareCodepoints } from '../xdm/atomic/collation.js';
import { tryParseDouble } from '../xdm/atomic/numeric.js';
import type { Layer } from './layered-index.js';

/** An end that is absent is open; one that is given belongs to the range unless it is excluded. */
export interface ValueRange<Value> {
  readonly min?: Value;
  readonly max?: Value;
  readonly excludeMin?: boolean;
  readonly excludeMax?: boolean;
}

/** A part of a sorted list of rows. */
export interface Span {
  readonly rows: Int32Array;
  readonly start: number;
  readonly end: number;
}

export interface RowsByNumber {
  /** Ascending, without NaN, which lies in no range. */
  readonly numbers: Float64Array;
  readonly rows: Int32Array;
  /** The rows whose value cannot be cast to `xs:double`. */
  readonly others: Int32Array;
}

const SURROGATE = /[\ud800-\udfff]/;

export function sortByString(table: NodeTable, rows: Int32Array): Int32Array {
  const values = Array.from(rows, (row) => {
    tick(table.size[row]);
    return table.stringValue(row);
  });
  // Without surrogates, JavaScript's much faster order is that of code points.
  const compare = values.some((value) => SURROGATE.test(value))
    ? compareCodepoints
    : compareNatively;
  const order = Array.from(rows.keys()).sort((left, right) => {
    tick();
    return compare(values[left], values[right]);
  });
  return Int32Array.from(order, (index) => rows[index]);
}

export function sortByNumber(table: NodeTable, rows: Int32Array): RowsByNumber {
  const values = new Float64Array(rows.length);
  const numericRows = new Int32Array(rows.length);
  const others: number[] = [];
  let count = 0;
  for (let index = 0; index < rows.length; index++) {
    const row = rows[index];
    tick(table.size[row]);
    const value = tryParseDouble(table.stringValue(row));
    if (value === undefined) {
      others.push(row);
    } else if (!Number.isNaN(value)) {
      values[count] = value;
      numericRows[count++] = row;
    }
  }
  // The platform sorts numbers alone several times as fast as anything with a comparison.
  const numbers = values.slice(0, count).sort();
  const sortedRows = new Int32Array(count);
  const equalsPlaced = new Int32Array(count);
  for (let index = 0; index < count; index++) {
    const place = firstPlaceOf(numbers, values[index]);
    sortedRows[place + equalsPlaced[place]++] = numericRows[index];
  }
  return { numbers, rows: sortedRows, others: Int32Array.from(others) };
}

/** Apart from `lowerBound`, which paths need to stay compiled for integers. */
function firstPlaceOf(numbers: Float64Array, value: number): number {
  let low = 0;
  let high = numbers.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (numbers[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function numberSpan({ numbers, rows }: RowsByNumber, range: ValueRange<number>): Span {
  if (Number.isNaN(range.min) || Number.isNaN(range.max)) return { rows, start: 0, end: 0 };
  return spanOf(rows, range, (index, bound) => compareNatively(numbers[index], bound));
}

export function stringSpan(
  table: NodeTable,
  { index: rows, locate }: Layer<Int32Array>,
  range: ValueRange<string>,
): Span {
  return spanOf(rows, range, (index, bound) => {
    const row = locate(rows[index]);
    return row < 0 ? undefined : compareCodepoints(table.stringValue(row), bound);
  });
}

/** @param compare An entry with a bound, or `undefined` if the entry's value is no longer known. */
function spanOf<Value>(
  rows: Int32Array,
  { min, max, excludeMin, excludeMax }: ValueRange<Value>,
  compare: (index: number, bound: Value) => number | undefined,
): Span {
  const firstBeyond = (bound: Value, skipEqual: boolean): number => {
    let low = 0;
    let high = rows.length;
    while (low < high) {
      const middle = (low + high) >>> 1;
      let probe = middle;
      let order = compare(probe, bound);
      while (order === undefined && ++probe < high) order = compare(probe, bound);
      if (order !== undefined && (order < 0 || (order === 0 && skipEqual))) low = probe + 1;
      else high = middle;
    }
    return low;
  };
  const start = min === undefined ? 0 : firstBeyond(min, excludeMin === true);
  const end = max === undefined ? rows.length : firstBeyond(max, excludeMax !== true);
  return { rows, start, end: Math.max(start, end) };
}

function compareNatively<Value extends string | number>(left: Value, right: Value): number {
  if (left === right) return 0;
  return left < right ? -1 : 1;
}
