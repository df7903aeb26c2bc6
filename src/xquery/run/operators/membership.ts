/** Hashes the long side of `=` once scanning it has cost as much. */
import { tick } from '../../../errors/watchdog.js';
import { atomicTypeOf, Untyped, type Atomic } from '../../../xdm/atomic/atomic.js';
import { textOf } from '../../../xdm/atomic/compare.js';
import { keyOf } from '../../../xdm/atomic/distinct.js';
import { isNumeric, toDouble, tryParseDouble, XsFloat } from '../../../xdm/atomic/numeric.js';
import { xs, type AtomicType } from '../../../xdm/atomic/types.js';
import { isAtomic } from '../../../xdm/atomize.js';
import { XNode } from '../../../xdm/node.js';
import { Leaf } from '../../../xdm/rope.js';
import { itemAt, RopeList, type Item, type ItemList } from '../../../xdm/sequence.js';

type Many = readonly Item[] | ItemList;
type Key = string | number;

/** Hashing an item costs about as much as comparing it this many times. */
const SCANS_BEFORE_HASHING = 3;
/** The platform's maps hold little more. */
const MOST_HASHED = 2 ** 23;

/** What is known of a sequence, and of those that have grown from it at its end. */
class Members {
  compared = 0;
  readonly byFamily = new Map<AtomicType, { readonly firsts: Map<Key, number>; hashed: number }>();
}

export class Membership {
  readonly #known = new WeakMap<object, Members>();

  constructor(private readonly hashesText: boolean) {}

  /** Notes how many pairs a scan of `items` has compared. */
  charge(items: Many, pairs: number): void {
    const store = storeOf(items);
    const members = this.#known.get(store) ?? new Members();
    if (members.compared === 0) this.#known.set(store, members);
    members.compared += pairs;
  }

  /**
   * The index of the first item that may equal `probe`. That is -1 if none does and no comparison
   * would fail, and `undefined` if only a scan can tell.
   */
  find(items: Many, probe: Atomic): number | undefined {
    const { length } = items;
    const members = this.#known.get(storeOf(items));
    if (!members || members.compared < SCANS_BEFORE_HASHING * length || length > MOST_HASHED)
      return undefined;
    const family = familyFor(probe, itemAt(items, 0));
    const wanted = keyIn(family, probe);
    if (wanted === undefined || (family === xs.string && !this.hashesText)) return undefined;
    const table = members.byFamily.get(family) ?? { firsts: new Map<Key, number>(), hashed: 0 };
    members.byFamily.set(family, table);
    for (; table.hashed < length; table.hashed++) {
      tick();
      const key = keyIn(family, itemAt(items, table.hashed));
      if (key === undefined) break;
      if (!table.firsts.has(key)) table.firsts.set(key, table.hashed);
    }
    const first = table.firsts.get(wanted);
    if (first !== undefined && first < length) return first;
    return table.hashed >= length ? -1 : undefined;
  }
}

/** Sequences that start at the beginning of one array differ only in their length. */
function storeOf(items: Many): object {
  if (!(items instanceof RopeList && items.rope instanceof Leaf)) return items;
  return items.start + items.rope.start === 0 ? items.rope.source : items;
}

/** The type that stands for all those that a value can be compared with. */
function familyOf(value: Atomic): AtomicType {
  if (textOf(value) !== undefined) return xs.string;
  return isNumeric(value) ? xs.double : atomicTypeOf(value).primitive;
}

function familyFor(probe: Atomic, sample: Item): AtomicType {
  return probe instanceof Untyped && isNumeric(sample) ? xs.double : familyOf(probe);
}

/** Equal values have one key. It is `undefined` for an item that is not of the family. */
function keyIn(family: AtomicType, item: Item): Key | undefined {
  const value = item instanceof XNode ? item.typedValue() : item;
  // Against a float, another number is rounded first.
  if (!isAtomic(value) || value instanceof XsFloat) return undefined;
  // Against a URI, an untyped value loses its outer spaces.
  if (atomicTypeOf(value) === xs.anyURI) return undefined;
  if (value instanceof Untyped && family === xs.double) return tryParseDouble(value.value);
  if (familyOf(value) !== family) return undefined;
  return textOf(value) ?? (isNumeric(value) ? toDouble(value) : keyOf(value));
}
