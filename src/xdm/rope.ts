/**
 * A persistent list as a height-balanced tree, whose leaves are windows on arrays or lazy lists.
 * Cutting and joining copy one path, and no function here recurses deeper than the tree is high.
 */
import { tick } from '../errors/watchdog.js';
import type { SequenceType } from './sequence-type.js';

/** Leaves that meet are copied into one while it is no longer than this. */
export const LEAF_LENGTH = 32;

export type Source<T> = readonly T[] | { at(index: number): T | undefined };
export type Rope<T> = Leaf<T> | Branch<T>;

export class Leaf<T> {
  readonly height = 0;
  /** Types that every value is known to have. */
  passed: readonly SequenceType[] | undefined = undefined;

  constructor(
    readonly source: Source<T>,
    readonly start: number,
    readonly length: number,
    /** Whether only leaves see the array, so that the first to grow past its end may take the room. */
    readonly growable = false,
  ) {}

  at(index: number): T {
    const { source } = this;
    return (
      Array.isArray(source) ? source[this.start + index] : source.at(this.start + index)
    ) as T;
  }

  /** The array, if the part from `from` up to `to` may grow in place. */
  roomAfter(from: number, to: number): T[] | undefined {
    const values = this.source as T[];
    // A queue, which takes tails and appends, must let go of what it has passed.
    const isMostlyLive = this.start + from <= to - from + LEAF_LENGTH;
    return this.growable && this.start + to === values.length && isMostlyLive ? values : undefined;
  }
}

export class Branch<T> {
  readonly height: number;
  readonly length: number;
  passed: readonly SequenceType[] | undefined = undefined;
  /** The leaf that was read last, and where it starts, so that a scan descends once for each leaf. */
  private finger: Leaf<T> | undefined = undefined;
  private fingerStart = 0;

  constructor(
    readonly left: Rope<T>,
    readonly right: Rope<T>,
  ) {
    this.height = Math.max(left.height, right.height) + 1;
    this.length = left.length + right.length;
  }

  at(index: number): T {
    const { finger } = this;
    let offset = index - this.fingerStart;
    if (finger && offset >= 0 && offset < finger.length) return finger.at(offset);
    let { left, right } = this;
    for (offset = index; ;) {
      const isLeft = offset < left.length;
      const node = isLeft ? left : right;
      if (!isLeft) offset -= left.length;
      if (node instanceof Leaf) {
        this.finger = node;
        this.fingerStart = index - offset;
        return node.at(offset);
      }
      ({ left, right } = node);
    }
  }
}

/** The array must not change afterwards. */
export function leafOf<T>(values: readonly T[]): Leaf<T> {
  return new Leaf(values, 0, values.length);
}

/** The values from `from` up to `to`, which must be at least one. */
export function cut<T>(rope: Rope<T>, from: number, to: number): Rope<T> {
  if (to - from === rope.length) return rope;
  if (rope instanceof Leaf)
    return new Leaf(rope.source, rope.start + from, to - from, rope.growable);
  const { left, right } = rope;
  const middle = left.length;
  if (to <= middle) return cut(left, from, to);
  if (from >= middle) return cut(right, from - middle, to - middle);
  return link(cut(left, from, middle), cut(right, 0, to - middle));
}

/** Both must hold at least one value. */
export function join<T>(left: Rope<T>, right: Rope<T>): Rope<T> {
  let last = left;
  while (last instanceof Branch) last = last.right;
  let first = right;
  while (first instanceof Branch) first = first.left;
  const seam = merge(last, first);
  if (!seam) return link(left, right);
  if (first === right) return withLast(left, seam);
  if (last === left) return withFirst(right, seam);
  return link(withLast(left, seam), cut(right, first.length, right.length));
}

/** The values from `from` up to `to`, and then one more. */
export function append<T>(rope: Rope<T>, from: number, to: number, value: T): Rope<T> {
  if (from === to) return new Leaf([value], 0, 1, true);
  const values = rope instanceof Leaf ? rope.roomAfter(from, to) : undefined;
  if (!values) return join(cut(rope, from, to), new Leaf([value], 0, 1, true));
  const length = to - from + 1;
  return new Leaf(values, values.push(value) - length, length, true);
}

/** With another value at an index in range. */
export function replace<T>(rope: Rope<T>, index: number, value: T): Rope<T> {
  if (rope instanceof Branch) {
    const { left, right } = rope;
    return index < left.length
      ? link(replace(left, index, value), right)
      : link(left, replace(right, index - left.length, value));
  }
  const from = index - (index % LEAF_LENGTH);
  const to = Math.min(from + LEAF_LENGTH, rope.length);
  const values = valuesOf<T>(rope, from, to);
  values[index - from] = value;
  const changed = new Leaf(values, 0, values.length, true);
  const head = from > 0 ? link(cut(rope, 0, from), changed) : changed;
  return to < rope.length ? link(head, cut(rope, to, rope.length)) : head;
}

/** A new array of the values from `from` up to `to`. */
export function valuesOf<T>(rope: Rope<T>, from: number, to: number): T[] {
  if (rope instanceof Leaf && Array.isArray(rope.source)) {
    tick((to - from) >> 4);
    return (rope.source as T[]).slice(rope.start + from, rope.start + to);
  }
  const values: T[] = [];
  pushValues(values, rope, from, to);
  return values;
}

export function pushValues<T>(target: T[], rope: Rope<T>, from: number, to: number): void {
  if (rope instanceof Leaf) {
    for (let index = from; index < to; index++) {
      tick();
      target.push(rope.at(index));
    }
    return;
  }
  const middle = rope.left.length;
  if (from < middle) pushValues(target, rope.left, from, Math.min(to, middle));
  if (to > middle) pushValues(target, rope.right, Math.max(from - middle, 0), to - middle);
}

/** Two leaves as one, where that is cheap. */
function merge<T>(left: Leaf<T>, right: Leaf<T>): Leaf<T> | undefined {
  if (right.length > LEAF_LENGTH) return undefined;
  const length = left.length + right.length;
  const shared = left.roomAfter(0, left.length);
  if (!shared && length > LEAF_LENGTH) return undefined;
  const values = shared ?? new Array<T>(length);
  const start = shared ? left.start : 0;
  if (!shared) for (let index = 0; index < left.length; index++) values[index] = left.at(index);
  for (let index = 0; index < right.length; index++)
    values[start + left.length + index] = right.at(index);
  return new Leaf(values, start, length, true);
}

function withFirst<T>(rope: Rope<T>, leaf: Leaf<T>): Rope<T> {
  return rope instanceof Leaf ? leaf : new Branch(withFirst(rope.left, leaf), rope.right);
}

function withLast<T>(rope: Rope<T>, leaf: Leaf<T>): Rope<T> {
  return rope instanceof Leaf ? leaf : new Branch(rope.left, withLast(rope.right, leaf));
}

/** Hangs the lower tree into the edge of the higher one. */
function link<T>(left: Rope<T>, right: Rope<T>): Rope<T> {
  if (left.height > right.height + 1) {
    const higher = left as Branch<T>;
    return balanced(higher.left, link(higher.right, right));
  }
  if (right.height > left.height + 1) {
    const higher = right as Branch<T>;
    return balanced(link(left, higher.left), higher.right);
  }
  return new Branch(left, right);
}

/** For trees whose heights differ by two at most. */
function balanced<T>(left: Rope<T>, right: Rope<T>): Rope<T> {
  if (left.height > right.height + 1) {
    const { left: outer, right: inner } = left as Branch<T>;
    return inner instanceof Branch && inner.height > outer.height
      ? new Branch(new Branch(outer, inner.left), new Branch(inner.right, right))
      : new Branch(outer, new Branch(inner, right));
  }
  if (right.height > left.height + 1) {
    const { left: inner, right: outer } = right as Branch<T>;
    return inner instanceof Branch && inner.height > outer.height
      ? new Branch(new Branch(left, inner.left), new Branch(inner.right, outer))
      : new Branch(new Branch(left, inner), outer);
  }
  return new Branch(left, right);
}
