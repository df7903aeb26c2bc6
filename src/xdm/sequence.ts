import { tick } from '../errors/watchdog.js';
import type { Atomic } from './atomic/atomic.js';
import type { FunctionItem } from './function-item.js';
import type { XNode } from './node.js';
import { leafOf, pushValues, valuesOf, type Rope } from './rope.js';
import { checkGrowth, checkLength } from './size-limits.js';

export type Item = Atomic | XNode | FunctionItem;

/**
 * The empty sequence is `undefined`, one item is the item itself, and an array or a list has at
 * least two. `sequenceOf` puts any array into that form. No sequence is changed once it is made.
 */
export type Sequence = undefined | Item | readonly Item[] | ItemList;

/** A sequence of two or more items that makes them on demand. */
export abstract class ItemList {
  abstract readonly length: number;
  /** Whether its items are all nodes or all atomic values, so that none needs a look. */
  get isUniform(): boolean {
    return true;
  }
  /** Counts from 0, and needs an index in range. */
  abstract at(index: number): Item;
  /** Needs a part of at least two items. */
  abstract slice(start: number, end: number): Sequence;
}

/** A window on a rope that other sequences share, so that a slice costs nothing. */
export class RopeList extends ItemList {
  constructor(
    readonly rope: Rope<Item>,
    readonly start: number,
    readonly length: number,
  ) {
    super();
  }

  override get isUniform(): boolean {
    return false;
  }

  at(index: number): Item {
    return this.rope.at(this.start + index);
  }

  slice(start: number, end: number): Sequence {
    return new RopeList(this.rope, this.start + start, end - start);
  }
}

/** A list of two or more items, read from its end. */
export class Reversed extends ItemList {
  readonly length: number;

  constructor(readonly original: ItemList) {
    super();
    this.length = original.length;
  }

  override get isUniform(): boolean {
    return this.original.isUniform;
  }

  at(index: number): Item {
    return this.original.at(this.length - 1 - index);
  }

  slice(start: number, end: number): Sequence {
    return new Reversed(this.original.slice(this.length - end, this.length - start) as ItemList);
  }
}

/** Consecutive safe integers. */
export class IntegerRange extends ItemList {
  constructor(
    readonly first: number,
    readonly length: number,
  ) {
    super();
  }

  at(index: number): number {
    return this.first + index;
  }

  slice(start: number, end: number): Sequence {
    return new IntegerRange(this.first + start, end - start);
  }
}

export function isItemArray(sequence: Sequence): sequence is readonly Item[] {
  return Array.isArray(sequence);
}

/** Whether there is more than one item. */
export function isMany(sequence: Sequence): sequence is readonly Item[] | ItemList {
  return typeof sequence === 'object' && (Array.isArray(sequence) || sequence instanceof ItemList);
}

export function sequenceOf(items: readonly Item[]): Sequence {
  return items.length > 1 ? items : items[0];
}

export function lengthOf(sequence: Sequence): number {
  if (typeof sequence !== 'object') return sequence === undefined ? 0 : 1;
  // Reading both kinds of length in one place would make that read slow.
  if (isItemArray(sequence)) return sequence.length;
  return sequence instanceof ItemList ? sequence.length : 1;
}

/** Counts from 0, and needs an index in range. */
export function itemAt(sequence: Sequence, index: number): Item {
  if (typeof sequence === 'object') {
    if (isItemArray(sequence)) return sequence[index];
    if (sequence instanceof ItemList) return sequence.at(index);
  }
  return sequence as Item;
}

export function firstItem(sequence: Sequence): Item | undefined {
  return itemAt(sequence, 0);
}

/** The items from `start` up to `end`, counted from 0 and clamped. It copies nothing. */
export function sliceOf(sequence: Sequence, start: number, end = Infinity): Sequence {
  const length = lengthOf(sequence);
  const from = Math.max(start, 0);
  const to = Math.min(end, length);
  if (!(from < to)) return undefined;
  if (to - from === 1) return itemAt(sequence, from);
  if (to - from === length) return sequence;
  if (sequence instanceof ItemList) return sequence.slice(from, to);
  return new RopeList(leafOf(sequence as readonly Item[]), from, to - from);
}

export function reverse(items: Sequence): Sequence {
  if (items instanceof Reversed) return items.original;
  if (items instanceof ItemList) return new Reversed(items);
  if (!isMany(items)) return items;
  tick(items.length);
  return items.slice().reverse();
}

export function toArray(sequence: Sequence): readonly Item[] {
  if (sequence === undefined) return [];
  if (isItemArray(sequence)) return sequence;
  if (!(sequence instanceof ItemList)) return [sequence];
  if (sequence instanceof RopeList)
    return valuesOf(sequence.rope, sequence.start, sequence.start + sequence.length);
  const items: Item[] = [];
  appendItems(items, sequence);
  return items;
}

/** `target.push(...sequence)` for any length. */
export function appendItems(target: Item[], sequence: Sequence): void {
  if (sequence === undefined) return;
  if (!isMany(sequence)) {
    target.push(sequence);
    checkGrowth(target);
    return;
  }
  const length = lengthOf(sequence);
  checkLength(target.length + length);
  if (sequence instanceof RopeList) {
    pushValues(target, sequence.rope, sequence.start, sequence.start + length);
    return;
  }
  for (let index = 0; index < length; index++) {
    tick();
    target.push(isItemArray(sequence) ? sequence[index] : sequence.at(index));
  }
}
