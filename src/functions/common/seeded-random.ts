import { tick } from '../../errors/watchdog.js';

const HALF = 2 ** 24;
const MULTIPLIER = 0x5deece66d;
const MULTIPLIER_HIGH = Math.floor(MULTIPLIER / HALF);
const MULTIPLIER_LOW = MULTIPLIER % HALF;
const INCREMENT = 11;

/**
 * The 48-bit congruential generator that Java specifies, so a seed gives the numbers that it gives
 * in BaseX. The state is held in two halves, whose products a double holds exactly.
 */
export class SeededRandom {
  #high: number;
  #low: number;

  constructor(seed: bigint) {
    const state = Number(BigInt.asUintN(48, seed ^ BigInt(MULTIPLIER)));
    this.#high = Math.floor(state / HALF);
    this.#low = state % HALF;
  }

  /** An unsigned number of up to 32 bits. */
  bits(count: number): number {
    const low = this.#low * MULTIPLIER_LOW + INCREMENT;
    const high = this.#high * MULTIPLIER_LOW + this.#low * MULTIPLIER_HIGH + Math.floor(low / HALF);
    this.#high = high % HALF;
    this.#low = low % HALF;
    return Math.floor((this.#high * HALF + this.#low) / 2 ** (48 - count));
  }

  /** From 0 up to 1. */
  double(): number {
    return (this.bits(26) * 2 ** 27 + this.bits(27)) / 2 ** 53;
  }

  /** From 0 up to `bound`, which is below 2^31. */
  integer(bound: number): number {
    if ((bound & (bound - 1)) === 0) return Math.floor((bound * this.bits(31)) / 2 ** 31);
    for (;;) {
      const drawn = this.bits(31);
      const value = drawn % bound;
      // The last, incomplete run of values is drawn again, or small results would be favoured.
      if (drawn - value + bound <= 2 ** 31) return value;
    }
  }

  shuffled<Item>(items: readonly Item[]): Item[] {
    const result: Item[] = [];
    for (const item of items) {
      tick();
      const place = this.integer(result.length + 1);
      result.push(place < result.length ? result[place] : item);
      result[place] = item;
    }
    return result;
  }
}
