/** The first index in `from`…`to` of an ascending list whose value is at least `value`, or `to`. */
export function lowerBound(
  sorted: ArrayLike<number>,
  value: number,
  from = 0,
  to = sorted.length,
): number {
  let low = from;
  let high = to;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** `lowerBound` in a whole list, for a value whose place is likely to be at or soon after `guess`. */
export function searchNear(sorted: Int32Array, value: number, guess: number): number {
  const { length } = sorted;
  let low = guess < length ? guess : length;
  let high = low;
  if (low > 0 && sorted[low - 1] >= value) {
    low = 0;
    high--;
  } else {
    for (let stride = 1; high < length && sorted[high] < value; stride *= 2) {
      low = high + 1;
      high = Math.min(high + stride, length);
    }
  }
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}
