import { tick } from '../../errors/watchdog.js';

/**
 * The indexes below `length` in stable order, by a merge sort from the bottom up. Unlike the
 * platform's sort it can be cancelled, and lets the compiler inline the comparison.
 */
export function mergeOrder(
  length: number,
  comesAfter: (left: number, right: number) => boolean,
): number[] {
  let source: number[] = [];
  for (let index = 0; index < length; index++) source.push(index);
  let target = source.slice();
  for (let width = 1; width < length; width *= 2) {
    for (let start = 0; start < length; start += 2 * width) {
      const middle = Math.min(start + width, length);
      const end = Math.min(middle + width, length);
      let left = start;
      let right = middle;
      let next = start;
      tick(width);
      const inOrder = width > 4 && middle < end && !comesAfter(source[middle - 1], source[middle]);
      while (!inOrder && left < middle && right < end) {
        target[next++] = comesAfter(source[left], source[right]) ? source[right++] : source[left++];
      }
      while (left < middle) target[next++] = source[left++];
      while (right < end) target[next++] = source[right++];
    }
    [source, target] = [target, source];
  }
  return source;
}
