const LARGEST_BLOCK = 512;

interface Entry<Value> {
  readonly text: string;
  readonly value: Value;
}

/** The first index below `length` at which `reached` holds, or else `length`. */
function firstIndex(length: number, reached: (index: number) => boolean): number {
  let low = 0;
  let high = length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (reached(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** A map for strings that can be compared but not hashed. Blocks keep insertion cheap. */
export class SortedStrings<Value> {
  readonly #blocks: Entry<Value>[][] = [[]];
  readonly #seen = new Map<string, Value>();

  constructor(private readonly compare: (left: string, right: string) => number) {}

  /** The value of the equal string. If there is none, `create` makes it from its neighbours'. */
  valueFor(text: string, create: (before?: Value, after?: Value) => Value): Value {
    let value = this.#seen.get(text);
    if (value === undefined) {
      value = this.#search(text, create);
      this.#seen.set(text, value);
    }
    return value;
  }

  #search(text: string, create: (before?: Value, after?: Value) => Value): Value {
    const blocks = this.#blocks;
    const blockIndex = firstIndex(blocks.length - 1, (index) => {
      return this.compare(blocks[index][blocks[index].length - 1].text, text) >= 0;
    });
    const block = blocks[blockIndex];
    const position = firstIndex(
      block.length,
      (index) => this.compare(block[index].text, text) >= 0,
    );
    const after = block.at(position);
    if (after !== undefined && this.compare(after.text, text) === 0) return after.value;
    const before = position > 0 ? block[position - 1] : blocks[blockIndex - 1]?.at(-1);
    const value = create(before?.value, after?.value);
    block.splice(position, 0, { text, value });
    if (block.length > LARGEST_BLOCK) {
      blocks.splice(blockIndex + 1, 0, block.splice(LARGEST_BLOCK / 2));
    }
    return value;
  }
}
