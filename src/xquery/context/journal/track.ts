import { RandomSource } from './random-source.js';
import type { Suspension } from './suspension.js';

export type Outcome = { readonly value: unknown } | { readonly error: unknown } | Suspension;

export interface Entry {
  readonly key: string;
  readonly isEffect: boolean;
  /** Absent if the action was interrupted, so that nobody knows how far it got. */
  outcome: Outcome | undefined;
}

/** What one line of a query's work has asked of the world, over all attempts. */
export class Track {
  /** Set once the present attempt has had to wait here. */
  suspension: Suspension | undefined;
  /** How many groups of branches the present attempt has started here. */
  forks = 0;
  readonly #entries: Entry[] = [];
  /** The entries that the present attempt has yet to ask for, by key and with the first last. */
  #unasked: Map<string, Entry[]> | undefined;
  #unaskedEffects = 0;
  #branches: Map<string, Track> | undefined;
  #random: RandomSource | undefined;

  get random(): RandomSource {
    return (this.#random ??= new RandomSource());
  }

  /** Whether an earlier attempt had an effect that the present one has not come to. */
  get hasUnaskedEffect(): boolean {
    return this.#unaskedEffects > 0;
  }

  add(entry: Entry): void {
    this.#entries.push(entry);
  }

  /** The earliest entry with this key that the present attempt has not had yet. */
  take(key: string): Entry | undefined {
    const entry = this.#unasked?.get(key)?.pop();
    if (entry?.isEffect) this.#unaskedEffects--;
    return entry;
  }

  branch(name: string): Track {
    this.#branches ??= new Map();
    const branch = this.#branches.get(name) ?? new Track();
    this.#branches.set(name, branch);
    return branch;
  }

  rewind(): void {
    this.suspension = undefined;
    this.forks = this.#unaskedEffects = 0;
    this.#random?.rewind();
    this.#branches?.forEach((branch) => branch.rewind());
    if (this.#entries.length === 0) return;
    this.#unasked = new Map();
    for (const entry of [...this.#entries].reverse()) {
      const sameKey = this.#unasked.get(entry.key);
      if (sameKey) sameKey.push(entry);
      else this.#unasked.set(entry.key, [entry]);
      if (entry.isEffect) this.#unaskedEffects++;
    }
  }
}
