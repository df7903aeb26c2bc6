const BITS = 4;
const MASK = (1 << BITS) - 1;

type Branch = readonly unknown[];

/** A persistent sparse array. Setting a slot copies one path of 16-way branches. */
export class SlotTrie<T extends object> {
  static readonly EMPTY = new SlotTrie<never>([], 0);

  private constructor(
    private readonly root: Branch,
    /** How far a slot number is shifted to index the root. */
    private readonly shift: number,
  ) {}

  get(slot: number): T | undefined {
    if (slot >>> this.shift > MASK) return undefined;
    let branch: Branch | undefined = this.root;
    for (let shift = this.shift; shift > 0; shift -= BITS) {
      branch = branch[(slot >>> shift) & MASK] as Branch | undefined;
      if (branch === undefined) return undefined;
    }
    return branch[slot & MASK] as T | undefined;
  }

  set(slot: number, value: T): SlotTrie<T> {
    let { root, shift } = this;
    while (slot >>> shift > MASK) {
      root = [root];
      shift += BITS;
    }
    return new SlotTrie(withValue(root, shift, slot, value), shift);
  }

  /** Visits the slots that are set, in ascending order. */
  forEach(visit: (value: T, slot: number) => void): void {
    const walk = (branch: Branch, shift: number, first: number): void => {
      for (let index = 0; index < branch.length; index++) {
        const child = branch[index];
        if (child === undefined) continue;
        if (shift === 0) visit(child as T, first + index);
        else walk(child as Branch, shift - BITS, first + (index << shift));
      }
    };
    walk(this.root, this.shift, 0);
  }
}

function withValue(branch: Branch | undefined, shift: number, slot: number, value: object): Branch {
  const copy = branch ? branch.slice() : [];
  const index = (slot >>> shift) & MASK;
  copy[index] =
    shift === 0 ? value : withValue(copy[index] as Branch | undefined, shift - BITS, slot, value);
  return copy;
}
