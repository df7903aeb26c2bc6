import { XyliteError } from '../errors/xylite-error.js';
import { TypedInteger, Untyped, type Integer } from './atomic/atomic.js';
import { cast } from './atomic/cast.js';
import { xs } from './atomic/types.js';
import { atomizeOptional, describeValue } from './atomize.js';
import { FunctionItem } from './function-item.js';
import { append, cut, join, LEAF_LENGTH, leafOf, replace, valuesOf, type Rope } from './rope.js';
import { ANY_SEQUENCE, atomicItem, one, type FunctionSignature } from './sequence-type.js';
import type { Sequence } from './sequence.js';
import { checkLength } from './size-limits.js';

const SIGNATURE: FunctionSignature = {
  parameters: [one(atomicItem(xs.integer))],
  result: ANY_SEQUENCE,
};

/** A persistent array: a window on its members, or on a rope that its versions share. */
export class XArray extends FunctionItem {
  /** Others pass the members alone, and leave them unchanged afterwards. */
  constructor(
    private readonly store: readonly Sequence[] | Rope<Sequence>,
    readonly start = 0,
    readonly length = store.length,
  ) {
    super();
  }

  /** What the array is a window on, from `start`. */
  get rope(): Rope<Sequence> {
    const { store } = this;
    return isPlain(store) ? leafOf(store) : store;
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
    const { store } = this;
    return isPlain(store) ? store[this.start + index] : store.at(this.start + index);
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
    const { store } = this;
    return isPlain(store) && this.length === store.length ? store : this.copyOfMembers();
  }

  copyOfMembers(): Sequence[] {
    const { store, start, length } = this;
    return isPlain(store)
      ? store.slice(start, start + length)
      : valuesOf(store, start, start + length);
  }

  append(member: Sequence): XArray {
    const { start, length } = this;
    checkLength(length + 1);
    return new XArray(append(this.rope, start, start + length, member));
  }

  concat(other: XArray): XArray {
    if (this.length === 0) return other;
    if (other.length === 0) return this;
    checkLength(this.length + other.length);
    return new XArray(join(this.ownPart(), other.ownPart()));
  }

  /** With another member at an index in range, counted from 0. */
  with(index: number, member: Sequence): XArray {
    if (this.length > LEAF_LENGTH) return new XArray(replace(this.ownPart(), index, member));
    const members = this.copyOfMembers();
    members[index] = member;
    return new XArray(members);
  }

  /** The members from index `from` up to `to`, both in range. It copies nothing. */
  slice(from: number, to: number): XArray {
    return new XArray(this.store, this.start + from, to - from);
  }

  private ownPart(): Rope<Sequence> {
    return cut(this.rope, this.start, this.start + this.length);
  }
}

function isPlain(store: readonly Sequence[] | Rope<Sequence>): store is readonly Sequence[] {
  return Array.isArray(store);
}
