import { CHARACTERS, HIGHEST_RANK, LONGEST_COPY } from './format.js';

const NONE = -1;

/**
 * Finds what could be copied to each position: the nearest source, and each further one that is
 * longer. Those of a position are `starts[position]` up to `starts[position + 1]` in the lists.
 */
export function findCopies(text) {
  const copies = {
    starts: new Int32Array(text.length + 1),
    lengths: [],
    ranks: [],
    distances: [],
  };
  const occurrences = numberOccurrences(text);
  const suffixes = new SuffixTrees(text);
  // A source must follow the same character, so the comparison starts one character early.
  for (let before = 0; before + 1 < text.length; before++) {
    suffixes.insert(before, (earlier, common) => {
      const rank = occurrences[before] - occurrences[earlier];
      if (rank > HIGHEST_RANK) return;
      copies.lengths.push(common - 1);
      copies.ranks.push(rank);
      copies.distances.push(before - earlier);
    });
    copies.starts[before + 2] = copies.lengths.length;
  }
  return copies;
}

/** For each position, how often its character has occurred before. */
function numberOccurrences(text) {
  const counts = new Int32Array(CHARACTERS);
  return Int32Array.from(text, (character) => counts[character]++);
}

/** The text's suffixes, in a search tree for each first two characters, with the latest on top. */
class SuffixTrees {
  #text;
  #roots = new Int32Array(CHARACTERS * CHARACTERS).fill(NONE);
  /** Two for each position: the subtrees of the lesser and of the greater suffixes. */
  #links;

  constructor(text) {
    this.#text = text;
    this.#links = new Int32Array(2 * text.length);
  }

  /** Splits the tree around a new root, and reports ever longer common starts on the way down. */
  insert(position, onLonger) {
    const text = this.#text;
    const links = this.#links;
    const tree = text[position] * CHARACTERS + text[position + 1];
    const limit = Math.min(LONGEST_COPY + 1, text.length - position);
    const lesser = { link: 2 * position, common: 2 };
    const greater = { link: 2 * position + 1, common: 2 };
    let node = this.#roots[tree];
    let longest = 2;
    this.#roots[tree] = position;

    while (node !== NONE) {
      let common = Math.min(lesser.common, greater.common);
      while (common < limit && text[node + common] === text[position + common]) common++;
      if (common > longest) onLonger(node, (longest = common));
      if (common === limit) {
        // The two are alike as far as a copy can go, so the later one replaces the other.
        links[lesser.link] = links[2 * node];
        links[greater.link] = links[2 * node + 1];
        return;
      }
      const side = text[node + common] < text[position + common] ? lesser : greater;
      links[side.link] = node;
      side.link = side === lesser ? 2 * node + 1 : 2 * node;
      side.common = common;
      node = links[side.link];
    }
    links[lesser.link] = NONE;
    links[greater.link] = NONE;
  }
}
