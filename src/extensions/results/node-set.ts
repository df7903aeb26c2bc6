import {
  ATTRIBUTE,
  DOCUMENT,
  lowerBound,
  TEXT,
  tick,
  type Mark,
  type NodeKey,
} from '../../interface/index.js';
import type { Forest } from './forest.js';

/** The hits or the selection. */
export class NodeSet {
  /** Ascending and distinct. */
  readonly keys: Int32Array;
  /** The same nodes as views show them: an attribute or a text as the element that has it. */
  readonly shown: Int32Array;

  constructor(forest: Forest, keys: readonly NodeKey[] = []) {
    this.keys = sortedSet(keys);
    const shown: NodeKey[] = [];
    for (const key of this.keys) {
      tick();
      const kind = forest.kind(key);
      shown.push(kind === ATTRIBUTE || kind === TEXT ? forest.parent(key) : key);
      if (kind === DOCUMENT) for (const element of forest.parts(key)) shown.push(element);
    }
    this.shown = sortedSet(shown);
  }

  get size(): number {
    return this.keys.length;
  }

  has(key: NodeKey): boolean {
    return this.keys[lowerBound(this.keys, key)] === key;
  }

  hasWithin(start: NodeKey, end: NodeKey): boolean {
    return this.keys[lowerBound(this.keys, start)] < end;
  }

  /** The mark of a node whose subtree, or whose run of siblings, stops before `end`. */
  markOf(key: NodeKey, end: NodeKey): Mark {
    const next = this.shown[lowerBound(this.shown, key)];
    if (next === key || this.has(key)) return 'self';
    return next < end ? 'inside' : undefined;
  }
}

function sortedSet(keys: readonly NodeKey[]): Int32Array {
  const sorted = Int32Array.from(keys).sort();
  return sorted.filter((key, index) => key !== sorted[index - 1]);
}
