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

/** `lowerBound` for rows alone. Hot loops use it, as it meets only one kind of array. */
export function searchBetween(rows: Int32Array, row: number, from: number, to: number): number {
  let low = from;
  let high = to;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (rows[middle] < row) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** `lowerBound` for a row that is likely to be close after `from`. */
export function searchAhead(rows: Int32Array, row: number, from: number, to: number): number {
  let low = from;
  let high = from;
  for (let stride = 1; high < to && rows[high] < row; stride *= 2) {
    low = high + 1;
    high = Math.min(high + stride, to);
  }
  return searchBetween(rows, row, low, high);
}
