/**
 * Searches the long side of a general comparison. A part of it gets a digest once searching that
 * part has cost as much, and versions of a sequence share their parts, and so their digests.
 */
import type { Atomic } from '../../../xdm/atomic/atomic.js';
import { Branch, type Rope } from '../../../xdm/rope.js';
import {
  isItemArray,
  Reversed,
  RopeList,
  sliceOf,
  type Item,
  type ItemList,
  type Sequence,
} from '../../../xdm/sequence.js';
import type { Digest, Items } from './digests.js';

/** Fewer items than this are scanned. */
export const MANY_ITEMS = 16;
/** Digesting an item costs about as much as comparing it this many times. */
const SCANS_BEFORE_DIGEST = 3;
/** What looking a part up counts as, in compared pairs. */
const COST_OF_VISIT = 4;
/** The platform's maps hold little more. */
const MOST_DIGESTED = 2 ** 23;

type Flat = readonly Item[] | ItemList;

export interface Comparer {
  /** Compares the probe with each of the items, until one pair holds. */
  scan(probe: Atomic, items: Sequence): boolean;
  /** How many pairs all scans have compared. */
  pairsCompared(): number;
  digestOf(items: Items): Digest;
}

interface Part {
  cost: number;
  digest?: Digest;
}

export class LongSide {
  readonly #parts = new WeakMap<object, Part>();
  #visits = 0;

  constructor(private readonly comparer: Comparer) {}

  holds(probe: Atomic, items: Flat): boolean {
    if (items instanceof Reversed) return this.holds(probe, items.original);
    return items instanceof RopeList
      ? this.#inRope(probe, items.rope, items.start, items.start + items.length)
      : this.#inPart(probe, items, 0, items.length);
  }

  #inRope(probe: Atomic, rope: Rope<Item>, from: number, to: number): boolean {
    if (from >= to) return false;
    if (rope instanceof Branch) return this.#inPart(probe, rope, from, to);
    return this.#inPart(probe, rope.source as Flat, rope.start + from, rope.start + to);
  }

  #inPart(probe: Atomic, items: Flat | Branch<Item>, from: number, to: number): boolean {
    if (to - from < MANY_ITEMS) return this.#search(probe, items, from, to);
    this.#visits++;
    const known = this.#parts.get(items);
    if (known && known.cost >= SCANS_BEFORE_DIGEST * to && to <= MOST_DIGESTED) {
      known.digest ??= this.#digestOf(items);
      const verdict = known.digest.decide(probe, from, to);
      if (verdict !== undefined) return verdict;
    }
    const before = this.#cost();
    const found = this.#search(probe, items, from, to);
    const cost = this.#cost() - before;
    if (known) known.cost += cost;
    else if (cost > 0) this.#parts.set(items, { cost });
    return found;
  }

  #search(probe: Atomic, items: Flat | Branch<Item>, from: number, to: number): boolean {
    if (!(items instanceof Branch)) return this.comparer.scan(probe, sliceOf(items, from, to));
    const middle = items.left.length;
    return (
      this.#inRope(probe, items.left, from, Math.min(to, middle)) ||
      this.#inRope(probe, items.right, Math.max(from - middle, 0), to - middle)
    );
  }

  #digestOf(items: Flat | Branch<Item>): Digest {
    if (items instanceof Branch) {
      // Otherwise each level of the rope would keep a table of the same items.
      this.#parts.delete(items.left);
      this.#parts.delete(items.right);
    } else if (isItemArray(items)) {
      return this.comparer.digestOf({ at: (index) => items[index] });
    }
    return this.comparer.digestOf(items);
  }

  #cost(): number {
    return this.comparer.pairsCompared() + COST_OF_VISIT * this.#visits;
  }
}
