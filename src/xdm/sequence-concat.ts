import { append, cut, join, Leaf, leafOf, type Rope } from './rope.js';
import {
  appendItems,
  isMany,
  ItemList,
  lengthOf,
  reverse,
  Reversed,
  RopeList,
  toArray,
} from './sequence.js';
import type { Item, Sequence } from './sequence.js';
import { checkGrowth, checkLength } from './size-limits.js';

/** Below this length, copying costs less than sharing. */
const SHORT = 16;

/** `(left, right)`, in logarithmic time. */
export function concatenate(left: Sequence, right: Sequence): Sequence {
  if (left === undefined) return right;
  if (right === undefined) return left;
  const length = lengthOf(left) + lengthOf(right);
  if (length < SHORT) {
    const items: Item[] = [];
    appendItems(items, left);
    appendItems(items, right);
    return items;
  }
  checkLength(length);
  if (isMostOfReversed(left, length) || isMostOfReversed(right, length))
    return reverse(concatenate(reverse(right), reverse(left)));
  if (isMany(right) || !(left instanceof RopeList))
    return new RopeList(join(ropeOf(left), ropeOf(right)), 0, length);
  const { rope, start } = left;
  const grown = new RopeList(append(rope, start, start + left.length, right), 0, length);
  checkGrowth(grown);
  return grown;
}

/** A reversed rope cannot be a leaf, so it is cheaper to turn the other operand round. */
function isMostOfReversed(operand: Sequence, total: number): boolean {
  return operand instanceof Reversed && !operand.isUniform && operand.length * 2 > total;
}

/** For a sequence that is not empty. */
function ropeOf(sequence: Sequence): Rope<Item> {
  if (sequence instanceof RopeList)
    return cut(sequence.rope, sequence.start, sequence.start + sequence.length);
  // Any other list may be a view of a rope, and ropes within ropes would have no bound on their depth.
  const isFlat = sequence instanceof ItemList && sequence.isUniform;
  return isFlat ? new Leaf(sequence, 0, sequence.length) : leafOf(toArray(sequence));
}
