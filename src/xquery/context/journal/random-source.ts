const BLOCK_LENGTH = 1024;

/** Random numbers and bytes that come out the same again after `rewind`. */
export class RandomSource {
  readonly #seed = crypto.getRandomValues(new Int32Array(4));
  readonly #state = this.#seed.slice();
  /** Bytes must not be guessable, so they are the platform's and have to be kept. */
  readonly #blocks: Uint8Array[] = [];
  #bytesDrawn = 0;

  rewind(): void {
    this.#state.set(this.#seed);
    this.#bytesDrawn = 0;
  }

  /** From 0 up to 1, with 53 random bits. */
  double(): number {
    return ((this.#word() >>> 5) * 2 ** 26 + (this.#word() >>> 6)) / 2 ** 53;
  }

  /** Fit for secrets. */
  bytes(length: number): Uint8Array {
    const bytes = new Uint8Array(length);
    for (let index = 0; index < length; index++, this.#bytesDrawn++) {
      const number = Math.floor(this.#bytesDrawn / BLOCK_LENGTH);
      const block = (this.#blocks[number] ??= crypto.getRandomValues(new Uint8Array(BLOCK_LENGTH)));
      bytes[index] = block[this.#bytesDrawn % BLOCK_LENGTH];
    }
    return bytes;
  }

  /** One step of the generator SFC32, whose last word is a counter. */
  #word(): number {
    const state = this.#state;
    const word = (state[0] + state[1] + state[3]++) | 0;
    state[0] = state[1] ^ (state[1] >>> 9);
    state[1] = state[2] + (state[2] << 3);
    state[2] = ((state[2] << 21) | (state[2] >>> 11)) + word;
    return word;
  }
}
