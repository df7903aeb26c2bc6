/** A plan takes some dozens of bytes for each character of its source. */
const MOST_CHARACTERS = 2_000_000;
const MOST_ENTRIES = 256;

interface Entry {
  readonly value: unknown;
  readonly characters: number;
  /** The key of an entry that this one refers to, and so may not outlive. */
  readonly needs: string | undefined;
}

/** What one store, or the engine, has compiled. What was used longest ago makes room. */
export class PlanCache {
  /** In the order of their last use. */
  readonly #entries = new Map<string, Entry>();
  #characters = 0;

  get(key: string): unknown {
    const entry = this.#entries.get(key);
    if (!entry) return undefined;
    this.#entries.delete(key);
    this.#entries.set(key, entry);
    if (entry.needs !== undefined) this.get(entry.needs);
    return entry.value;
  }

  /** `characters` is the length of the source that is not part of the key. */
  set(key: string, value: unknown, characters: number, needs?: string): void {
    this.delete(key);
    const entry = { value, characters: characters + key.length, needs };
    const needed = needs === undefined ? { characters: 0 } : this.#entries.get(needs);
    if (!needed || needed.characters + entry.characters > MOST_CHARACTERS) return;
    this.#entries.set(key, entry);
    this.#characters += entry.characters;
    this.get(key);
    for (const oldest of this.#entries.keys()) {
      if (this.#characters <= MOST_CHARACTERS && this.#entries.size <= MOST_ENTRIES) break;
      // All that needs an entry is older than it, and so has gone before.
      this.#remove(oldest);
    }
  }

  /** Also deletes what needs the entry. */
  delete(key: string): void {
    if (!this.#entries.has(key)) return;
    this.#remove(key);
    for (const [other, { needs }] of this.#entries) if (needs === key) this.#remove(other);
  }

  #remove(key: string): void {
    this.#characters -= this.#entries.get(key)?.characters ?? 0;
    this.#entries.delete(key);
  }
}
