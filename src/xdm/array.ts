import { XyliteError } from '../errors/xylite-error.js';
import { TypedInteger, Untyped, type Integer } from './atomic/atomic.js';
import { cast } from './atomic/cast.js';
import { xs } from './atomic/types.js';
import { atomizeOptional, describeValue } from './atomize.js';
import { FunctionItem } from './function-item.js';
import { ANY_SEQUENCE, atomicItem, one, type FunctionSignature } from './sequence-type.js';
import type { Sequence } from './sequence.js';
import { checkLength } from './size-limits.js';
import { SlotTrie } from './slot-trie.js';

/** Up to this length, copying the members is cheaper than sharing them. */
const SMALL_LENGTH = 64;

const SIGNATURE: FunctionSignature = {
  parameters: [one(atomicItem(xs.integer))],
  result: ANY_SEQUENCE,
};

type Replacements = SlotTrie<{ readonly member: Sequence }>;

/** A persistent array: a window on a store that its versions share. */
export class XArray extends FunctionItem {
  /** Others pass the members alone, and leave them unchanged afterwards. */
  constructor(
    private readonly store: readonly Sequence[],
    private readonly start = 0,
    readonly length = store.length,
    /** Whether only arrays can see the store, so that it may grow in place. */
    private readonly growable = false,
    /** Members that differ from the store's, by their index in it. */
    private readonly replacements: Replacements | undefined = undefined,
  ) {
    super();
  }

  get signature(): FunctionSignature {
    return SIGNATURE;
  }

  override describe(): string {
    return 'an array';
  }

  call(args: Sequence[]): Sequence {
    if (typeof args[0] === 'number') return this.get(args[0]);
    const given = atomizeOptional(args[0]);
    const position = given instanceof Untyped ? cast(given, xs.integer) : given;
    if (typeof position === 'number' || typeof position === 'bigint') return this.get(position);
    if (position instanceof TypedInteger) return this.get(position.value);
    throw new XyliteError(
      'XPTY0004',
      `An array needs an integer position, but got ${describeValue(position)}.`,
    );
  }

  /** Counts from 0, and needs an index in range. */
  at(index: number): Sequence {
    const replacement = this.replacements?.get(this.start + index);
    return replacement ? replacement.member : this.store[this.start + index];
  }

  /** Counts from 1. */
  get(position: Integer): Sequence {
    return this.at(this.indexOf(position));
  }

  /** The index from 0 for a position from 1, which must not be above `last`. */
  indexOf(position: Integer, last = this.length): number {
    if (position >= 1 && position <= last) return Number(position) - 1;
    const bounds = last === 0 ? 'the array is empty' : `it must be from 1 to ${last}`;
    throw new XyliteError('FOAY0001', `The position ${position} is out of bounds: ${bounds}.`);
  }

  override members(): readonly Sequence[] {
    const isWholeStore = this.length === this.store.length && !this.replacements;
    return isWholeStore && !this.growable ? this.store : this.copyOfMembers();
  }

  copyOfMembers(): Sequence[] {
    const { start, length } = this;
    const members = this.store.slice(start, start + length);
    this.replacements?.forEach(({ member }, slot) => {
      if (slot >= start && slot < start + length) members[slot - start] = member;
    });
    return members;
  }

  append(member: Sequence): XArray {
    const { start, length } = this;
    checkLength(length + 1);
    // A queue, which takes tails and appends, must let go of what it has passed.
    if (this.growable && start + length === this.store.length && start <= length + SMALL_LENGTH) {
      (this.store as Sequence[]).push(member);
      return new XArray(this.store, start, length + 1, true, this.replacements);
    }
    const members = this.copyOfMembers();
    members.push(member);
    return new XArray(members, 0, length + 1, true);
  }

  /** With another member at an index in range, counted from 0. */
  with(index: number, member: Sequence): XArray {
    const { start, length } = this;
    if (length <= SMALL_LENGTH) {
      const members = this.copyOfMembers();
      members[index] = member;
      return new XArray(members);
    }
    const before: Replacements = this.replacements ?? SlotTrie.EMPTY;
    const after = before.set(start + index, { member });
    return new XArray(this.store, start, length, this.growable, after);
  }

  /** The members from index `from` up to `to`, both in range. It copies nothing. */
  slice(from: number, to: number): XArray {
    return new XArray(this.store, this.start + from, to - from, this.growable, this.replacements);
  }
}
