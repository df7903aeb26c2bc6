import { Decimal } from './decimal.js';
import { SortedStrings } from './sorted-strings.js';

const ONE = Decimal.of(1);
const HALF = Decimal.of(5, 1);

/**
 * `Intl.Collator` reveals no sort keys. So each new string gets a fraction between those of its
 * neighbours among the strings seen so far, and the fraction's digits are its key.
 */
export class CollationKeys {
  readonly #fractions: SortedStrings<Decimal>;
  #latest: Decimal | undefined;
  /** How many strings in a row were placed next to the one before. */
  #run = 0;

  constructor(compare: (left: string, right: string) => number) {
    this.#fractions = new SortedStrings(compare);
  }

  keyOf(text: string): Uint8Array {
    const fraction = this.#fractions.valueFor(text, (before = Decimal.ZERO, after = ONE) => {
      this.#latest = this.#between(before, after);
      return this.#latest;
    });
    return new TextEncoder().encode(fraction.toString().slice('0.'.length));
  }

  #between(before: Decimal, after: Decimal): Decimal {
    const gap = after.subtract(before);
    this.#run = before === this.#latest || after === this.#latest ? this.#run + 1 : 0;
    if (this.#run === 0) return before.add(gap.multiply(HALF));
    // Halving would add a digit for each string of a sorted input, so a run takes small steps.
    const step = ONE.shift(gap.magnitude - 2 * String(this.#run).length);
    return before === this.#latest ? before.add(step) : after.subtract(step);
  }
}
