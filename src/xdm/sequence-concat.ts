import { tick } from '../errors/watchdog.js';
import { appendItems, itemAt, ItemList, lengthOf } from './sequence.js';
import { checkLength } from './size-limits.js';
import type { Item, Sequence } from './sequence.js';

/** Below this length, copying costs less than sharing. */
const SHORT = 16;

/** Items with room at both ends. Everything from `low` to the array's end is in use. */
interface Buffer {
  readonly items: Item[];
  low: number;
}

/**
 * A window on a buffer. The first sequence to grow past either end of what is in use takes that
 * room; any other has to copy. So a fold that appends or prepends takes linear time.
 */
class GrowingList extends ItemList {
  constructor(
    readonly buffer: Buffer,
    readonly start: number,
    readonly length: number,
  ) {
    super();
  }

  override get isUniform(): boolean {
    return false;
  }

  at(index: number): Item {
    return this.buffer.items[this.start + index];
  }

  slice(start: number, end: number): Sequence {
    return new GrowingList(this.buffer, this.start + start, end - start);
  }
}

/** `(left, right)`. */
export function concatenate(left: Sequence, right: Sequence): Sequence {
  if (left === undefined) return right;
  if (right === undefined) return left;
  const leftLength = lengthOf(left);
  const length = leftLength + lengthOf(right);
  checkLength(length);
  if (left instanceof GrowingList && left.start + leftLength === left.buffer.items.length) {
    appendItems(left.buffer.items, right);
    return new GrowingList(left.buffer, left.start, length);
  }
  if (
    right instanceof GrowingList &&
    right.start === right.buffer.low &&
    right.start >= leftLength
  ) {
    const { buffer } = right;
    tick(leftLength);
    buffer.low -= leftLength;
    for (let index = 0; index < leftLength; index++) {
      buffer.items[buffer.low + index] = itemAt(left, index);
    }
    return new GrowingList(buffer, buffer.low, length);
  }
  const prepending = length >= SHORT && leftLength * 8 < length;
  const room = prepending ? length >> 1 : 0;
  const items: Item[] = [];
  for (let index = 0; index < room; index++) items.push('');
  appendItems(items, left);
  appendItems(items, right);
  return length < SHORT ? items : new GrowingList({ items, low: room }, room, length);
}
