import { rowStack, tick } from '../../../interface/index.js';

/**
 * Ascending lists as one. Merging in pairs is several times as fast as sorting, and goes back and
 * forth between the result and the row stack, since allocating would cost more than merging.
 */
export function mergePositions(lists: readonly Int32Array[]): Int32Array {
  if (lists.length <= 1) return lists.at(0) ?? new Int32Array(0);
  const mark = rowStack.top;
  let ends = lists.map((list) => {
    rowStack.pushAll(list, 0, list.length);
    return rowStack.top - mark;
  });
  const merged = new Int32Array(rowStack.top - mark);
  let [source, target] = [rowStack.rows.subarray(mark, rowStack.top), merged];
  while (ends.length > 1) {
    tick(merged.length >> 4);
    ends = mergePairs(source, ends, target);
    [source, target] = [target, source];
  }
  if (source !== merged) merged.set(source);
  rowStack.top = mark;
  return merged;
}

/** Merges each two neighbouring runs of `source`, and gives the ends of the new runs. */
function mergePairs(source: Int32Array, ends: readonly number[], target: Int32Array): number[] {
  const mergedEnds = [];
  let start = 0;
  for (let run = 0; run < ends.length; run += 2) {
    const middle = ends[run];
    const end = run + 1 < ends.length ? ends[run + 1] : middle;
    let left = start;
    let right = middle;
    while (left < middle && right < end) {
      target[start++] = source[left] <= source[right] ? source[left++] : source[right++];
    }
    while (left < middle) target[start++] = source[left++];
    while (right < end) target[start++] = source[right++];
    mergedEnds.push(end);
  }
  return mergedEnds;
}
