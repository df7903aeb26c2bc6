import { detached, tick } from '../../../interface/index.js';
import type { Normalizer } from './normalizer.js';

/** The words under their keys, ascending by key. Words with the same key are neighbours. */
export interface KeyedWords {
  readonly keys: readonly string[];
  readonly ids: Int32Array;
  /** The `lettersOf` each key, once a fuzzy search has needed them. */
  letters?: Int32Array;
}

/**
 * The distinct tokens of an index, exactly as they are written. A search compares its terms with
 * these under its own options, so one index serves every case, accent and stemming option.
 */
export class Vocabulary {
  readonly words: string[] = [];
  /** An open hash table of ids plus one. With it, looking up a token needs no substring. */
  #slots = new Int32Array(64);
  #hashes: number[] = [];
  readonly #keyed = new Map<Normalizer, KeyedWords>();

  /** The id of the token between two offsets of `text`. A new token gets the next one. */
  add(text: string, start: number, end: number): number {
    let hash = 0;
    for (let index = start; index < end; index++) {
      hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193);
    }
    // Kept small, so that the array holds it as an integer.
    hash = (hash ^ (hash >>> 15)) & 0x3fffffff;
    const slots = this.#slots;
    let slot = hash & (slots.length - 1);
    for (; slots[slot] !== 0; slot = (slot + 1) & (slots.length - 1)) {
      const id = slots[slot] - 1;
      if (this.#hashes[id] === hash && isAt(this.words[id], text, start, end)) return id;
    }
    this.#hashes.push(hash);
    slots[slot] = this.words.push(detached(text.slice(start, end)));
    if (this.words.length * 2 > slots.length) this.#grow();
    return this.words.length - 1;
  }

  /** Frees what only `add` needs. */
  seal(): void {
    this.#slots = new Int32Array(0);
    this.#hashes = [];
  }

  keyedBy(normalize: Normalizer): KeyedWords {
    let keyed = this.#keyed.get(normalize);
    if (!keyed) {
      const keys = this.words.map((word) => {
        tick();
        return normalize(word);
      });
      const ids = Array.from(keys.keys()).sort((left, right) => {
        tick();
        return keys[left] < keys[right] ? -1 : Number(keys[left] > keys[right]);
      });
      keyed = { keys: ids.map((id) => keys[id]), ids: Int32Array.from(ids) };
      this.#keyed.set(normalize, keyed);
    }
    return keyed;
  }

  #grow(): void {
    const slots = new Int32Array(this.#slots.length * 2);
    this.#hashes.forEach((hash, id) => {
      let slot = hash & (slots.length - 1);
      while (slots[slot] !== 0) slot = (slot + 1) & (slots.length - 1);
      slots[slot] = id + 1;
    });
    this.#slots = slots;
  }
}

function isAt(word: string, text: string, start: number, end: number): boolean {
  if (word.length !== end - start) return false;
  for (let index = 0; index < word.length; index++) {
    if (word.charCodeAt(index) !== text.charCodeAt(start + index)) return false;
  }
  return true;
}

/** The index of the first key that is not less than `key`. */
export function firstKeyFrom(keys: readonly string[], key: string): number {
  let low = 0;
  let high = keys.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (keys[middle] < key) low = middle + 1;
    else high = middle;
  }
  return low;
}
