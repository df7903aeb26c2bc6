import { tick } from '../../../errors/watchdog.js';

/** The platform's sort cannot be cancelled, so it gets no more than it sorts in some 30 ms. */
const LONGEST_PART = 1 << 16;

interface Sortable<Value> {
  readonly length: number;
  [index: number]: Value;
  slice(start?: number, end?: number): this;
  sort(): this;
}

/** A sorted copy of numbers that are not NaN, in a typed array, or of strings by UTF-16 units. */
export function sortedNatively<Value extends number | string, List extends Sortable<Value>>(
  values: List & Sortable<Value>,
): List {
  const { length } = values;
  tick(length);
  if (length <= LONGEST_PART) return values.slice().sort();
  const left: List = sortedNatively<Value, List>(values.slice(0, length >> 1));
  const right: List = sortedNatively<Value, List>(values.slice(length >> 1));
  const merged: List = values.slice();
  let fromLeft = 0;
  let fromRight = 0;
  for (let index = 0; index < length; index++) {
    const takesLeft =
      fromRight === right.length || (fromLeft < left.length && left[fromLeft] <= right[fromRight]);
    (merged as Sortable<Value>)[index] = takesLeft ? left[fromLeft++] : right[fromRight++];
  }
  return merged;
}
