import { DOCUMENT, tick, type NodeKey } from '../../interface/index.js';
import type { Forest } from './forest.js';

const HISTORY_LENGTH = 30;

/** Which subtrees the views show, with the way back and forward. */
export class Extent {
  readonly #forest: Forest;
  #history: (readonly NodeKey[])[];
  #position = 0;

  constructor(forest: Forest) {
    this.#forest = forest;
    this.#history = [forest.roots];
  }

  /** Ascending, and none inside another. A different scope has a different array. */
  get roots(): readonly NodeKey[] {
    return this.#history[this.#position];
  }

  get isWhole(): boolean {
    return this.roots === this.#forest.roots;
  }

  get canGoBack(): boolean {
    return this.#position > 0;
  }

  get canGoForward(): boolean {
    return this.#position < this.#history.length - 1;
  }

  back(): void {
    if (this.canGoBack) this.#position--;
  }

  forward(): void {
    if (this.canGoForward) this.#position++;
  }

  up(): void {
    const forest = this.#forest;
    const parents = this.roots.map((key) => forest.parent(key));
    // Views show a document as its element, so a stop at the document would look like no step.
    const atTop = parents.some((key) => key < 0 || forest.kind(key) === DOCUMENT);
    this.show(atTop ? forest.roots : Int32Array.from(parents).sort());
  }

  /** Limits the views to the outermost of the ascending `keys`. */
  show(keys: Iterable<NodeKey>): void {
    const forest = this.#forest;
    const outermost = [];
    let covered = 0;
    for (const key of keys) {
      tick();
      if (key < covered) continue;
      outermost.push(key);
      covered = forest.end(key);
    }
    if (outermost.length === 0 || sameKeys(outermost, this.roots)) return;
    const kept = this.#history.slice(0, this.#position + 1).slice(-HISTORY_LENGTH);
    this.#history = [...kept, sameKeys(outermost, forest.roots) ? forest.roots : outermost];
    this.#position = kept.length;
  }
}

function sameKeys(left: readonly NodeKey[], right: readonly NodeKey[]): boolean {
  return left.length === right.length && left.every((key, index) => key === right[index]);
}
