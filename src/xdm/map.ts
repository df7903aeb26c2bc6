/**
 * Persistent maps that keep their entries in the order of insertion.
 *
 * Entries lie in one array, key after value. A small map is searched and copied whole. A large one
 * shares that array, and a native `Map` from key to slot, with the maps made from it: a new key is
 * appended in place while no other version has done so, and any other edit goes into a trie that
 * overlays the array. So no key is hashed in JavaScript, and no edit copies the map.
 */
import { tick } from '../errors/watchdog.js';
import { XyliteError } from '../errors/xylite-error.js';
import type { Atomic } from './atomic/atomic.js';
import { xs, type AtomicType } from './atomic/types.js';
import { atomizeOptional } from './atomize.js';
import { FunctionItem } from './function-item.js';
import { lookupKey, type LookupKey } from './map-key.js';
import { ANY_SEQUENCE, atomicItem, one, type FunctionSignature } from './sequence-type.js';
import type { SequenceType } from './sequence-type.js';
import type { Sequence } from './sequence.js';
import { SlotTrie } from './slot-trie.js';

const SMALL_SIZE = 8;

const SIGNATURE: FunctionSignature = {
  parameters: [one(atomicItem(xs.anyAtomicType))],
  result: ANY_SEQUENCE,
};

/** An entry that overlays the array. One without a key marks a removal. */
interface Change {
  readonly key: Atomic | undefined;
  readonly value: Sequence;
}

const REMOVED: Change = { key: undefined, value: undefined };

/** The slot of every key that any version of a map has had. */
class SlotIndex extends Map<LookupKey, number> {
  /** How many entries versions have copied on leaving this index. */
  copied = 0;
}

function indexOfEntries(entries: readonly Sequence[]): SlotIndex {
  const index = new SlotIndex();
  for (let at = 0; at < entries.length; at += 2) {
    index.set(lookupKey(entries[at] as Atomic), at >> 1);
  }
  return index;
}

function searchEntries(entries: readonly Sequence[], wanted: LookupKey): number | undefined {
  for (let at = 0; at < entries.length; at += 2) {
    if (lookupKey(entries[at] as Atomic) === wanted) return at >> 1;
  }
  return undefined;
}

/** A type that all the entries of a map have passed. */
export interface EntryType {
  readonly key: AtomicType;
  readonly value: SequenceType;
  readonly accepts: (key: Atomic, value: Sequence) => boolean;
}

export class XMap extends FunctionItem {
  static readonly EMPTY = new XMap([], 0, 0, undefined, undefined);

  /** A map that is made from this one inherits these, so checking it costs only its new entry. */
  passed: readonly EntryType[] | undefined = undefined;

  /** For this module and subclasses: use `XMap.of`, `XMap.EMPTY` or a `MapBuilder`. */
  constructor(
    private entries: Sequence[],
    /** How many slots of `entries` belong to this version. */
    private filled: number,
    readonly size: number,
    private index: SlotIndex | undefined,
    private changes: SlotTrie<Change> | undefined,
  ) {
    super();
  }

  /** The map with one entry. */
  static of(key: Atomic, value: Sequence): XMap {
    return new XMap([key, value], 1, 1, undefined, undefined);
  }

  /** Takes over `[key, value, key, value, …]`, whose keys are known to be distinct. */
  static ofDistinct(entries: Sequence[]): XMap {
    const size = entries.length >> 1;
    const index = size > SMALL_SIZE ? indexOfEntries(entries) : undefined;
    return new XMap(entries, size, size, index, undefined);
  }

  get signature(): FunctionSignature {
    return SIGNATURE;
  }

  override describe(): string {
    return 'a map';
  }

  call(args: Sequence[]): Sequence {
    const key = atomizeOptional(args[0]);
    if (key === undefined) {
      throw new XyliteError('XPTY0004', 'A map needs one key to look up, but got none.');
    }
    return this.get(key);
  }

  get(key: Atomic): Sequence {
    const slot = this.slotOf(lookupKey(key));
    if (slot === undefined) return undefined;
    const change = this.changes?.get(slot);
    if (change) return change.value;
    return slot < this.filled ? this.entries[2 * slot + 1] : undefined;
  }

  /** Hears that the operator `?` has found nothing, which a record allows only for its fields. */
  lookUpEmpty?(key: Atomic): undefined;

  has(key: Atomic): boolean {
    const slot = this.slotOf(lookupKey(key));
    return slot !== undefined && this.holds(slot);
  }

  put(key: Atomic, value: Sequence): XMap {
    const map = this.withEntry(key, value);
    if (this.passed) map.passed = this.passed.filter(({ accepts }) => accepts(key, value));
    return map;
  }

  private withEntry(key: Atomic, value: Sequence): XMap {
    this.compactIfSparse();
    const { entries, filled, size, index, changes } = this;
    const wanted = lookupKey(key);
    let slot = this.slotOf(wanted);
    if (!index) {
      const copy = entries.slice();
      slot ??= size;
      copy[2 * slot] = key;
      copy[2 * slot + 1] = value;
      return XMap.ofDistinct(copy);
    }
    if (slot === undefined) {
      slot = index.size;
      index.set(wanted, slot);
      if (slot === filled) {
        entries.push(key, value);
        return new XMap(entries, filled + 1, size + 1, index, changes);
      }
    }
    return this.changed(slot, { key, value }, this.holds(slot) ? size : size + 1);
  }

  remove(key: Atomic): XMap {
    this.compactIfSparse();
    const slot = this.slotOf(lookupKey(key));
    if (slot === undefined || !this.holds(slot)) return this;
    if (!this.index) return XMap.ofDistinct(this.entries.filter((_, at) => at >> 1 !== slot));
    const map = this.changed(slot, REMOVED, this.size - 1);
    map.passed = this.passed;
    return map;
  }

  forEach(visit: (value: Sequence, key: Atomic) => void): void {
    const { entries, filled, changes } = this;
    for (let slot = 0; slot < filled; slot++) {
      tick();
      const change = changes?.get(slot);
      if (!change) visit(entries[2 * slot + 1], entries[2 * slot] as Atomic);
      else if (change.key !== undefined) visit(change.value, change.key);
    }
    changes?.forEach(({ key, value }, slot) => {
      tick();
      if (slot >= filled && key !== undefined) visit(value, key);
    });
  }

  keys(): Atomic[] {
    const keys: Atomic[] = [];
    this.forEach((_, key) => keys.push(key));
    return keys;
  }

  values(): Sequence[] {
    const values: Sequence[] = [];
    this.forEach((value) => values.push(value));
    return values;
  }

  private slotOf(wanted: LookupKey): number | undefined {
    return this.index ? this.index.get(wanted) : searchEntries(this.entries, wanted);
  }

  private holds(slot: number): boolean {
    const change = this.changes?.get(slot);
    return change ? change !== REMOVED : slot < this.filled;
  }

  private changed(slot: number, change: Change, size: number): XMap {
    const changes: SlotTrie<Change> = this.changes ?? SlotTrie.EMPTY;
    return new XMap(this.entries, this.filled, size, this.index, changes.set(slot, change));
  }

  /**
   * Moves to storage of its own once the shared index is mostly other versions' keys. Each copy
   * is charged to that index, so all copies together cost less than the edits that filled it.
   */
  private compactIfSparse(): void {
    const { index, size } = this;
    if (!index || index.size - index.copied <= 2 * size + SMALL_SIZE) return;
    index.copied += size;
    const entries: Sequence[] = [];
    this.forEach((value, key) => entries.push(key, value));
    this.entries = entries;
    this.filled = size;
    this.index = size > SMALL_SIZE ? indexOfEntries(entries) : undefined;
    this.changes = undefined;
  }
}

/** Collects entries for one map. It must not be used after `build`. */
export class MapBuilder {
  private readonly entries: Sequence[] = [];
  private index: SlotIndex | undefined = undefined;

  has(key: Atomic): boolean {
    return this.slotOf(lookupKey(key)) !== undefined;
  }

  get(key: Atomic): Sequence {
    const slot = this.slotOf(lookupKey(key));
    return slot === undefined ? undefined : this.entries[2 * slot + 1];
  }

  /** Adds an entry, or replaces the one with the same key. */
  set(key: Atomic, value: Sequence): this {
    const wanted = lookupKey(key);
    const slot = this.slotOf(wanted);
    if (slot === undefined) {
      this.append(wanted, key, value);
    } else {
      this.entries[2 * slot] = key;
      this.entries[2 * slot + 1] = value;
    }
    return this;
  }

  /** Adds an entry unless the key is there, and tells whether it did. */
  add(key: Atomic, value: Sequence): boolean {
    const wanted = lookupKey(key);
    if (this.slotOf(wanted) !== undefined) return false;
    this.append(wanted, key, value);
    return true;
  }

  build(): XMap {
    const size = this.entries.length >> 1;
    return new XMap(this.entries, size, size, this.index, undefined);
  }

  private slotOf(wanted: LookupKey): number | undefined {
    return this.index ? this.index.get(wanted) : searchEntries(this.entries, wanted);
  }

  private append(wanted: LookupKey, key: Atomic, value: Sequence): void {
    const size = this.entries.push(key, value) >> 1;
    if (this.index) this.index.set(wanted, size - 1);
    else if (size > SMALL_SIZE) this.index = indexOfEntries(this.entries);
  }
}
