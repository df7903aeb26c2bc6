/** Tells which of an element's children in one version is which in another. */
import { normalizeText, type Markup } from '../common/markup.js';
import { commonSubsequence, fillGaps, uniqueKeys, type Pair } from './subsequence.js';

export interface Matching {
  /** The nodes that have kept their order. */
  readonly pairs: readonly Pair[];
  readonly moves: readonly Pair[];
}

/** Beyond this many possible pairs, only neighbours are compared. */
const MOST_CANDIDATES = 40_000;
const SIMILAR = 0.5;
/** An element counts as renamed only if nearly all else is the same. */
const SIMILAR_IF_RENAMED = 0.8;
const WORD = /[^\s<>"'=/]+/g;
const TAG_NAME = /<\/?[^\s>/]+/g;
const ATTRIBUTE_NAME = /\s[^\s=<>]+=["']/g;

export function idOf(node: Markup): string | undefined {
  if (node.kind !== 'element' || !node.startTag.includes('id')) return undefined;
  const attributes = node.attributes();
  return (attributes.get('xml:id') ?? attributes.get('id'))?.value;
}

/** Those of its text and its attributes' values. Names would make all records look alike. */
function wordsIn(node: Markup): Set<string> {
  const values = node.source.replace(TAG_NAME, ' ').replace(ATTRIBUTE_NAME, ' ');
  return new Set(normalizeText(values.replaceAll('>', ' ')).match(WORD));
}

/** Whether any node of one list is largely made of the other list's words. */
export function shareContent(left: readonly Markup[], right: readonly Markup[]): boolean {
  const [leftWords, rightWords] = [left.map(wordsIn), right.map(wordsIn)];
  const isAnyWithin = (parts: Set<string>[], others: Set<string>[]): boolean => {
    const all = new Set(others.flatMap((words) => [...words]));
    const shareOf = (words: Set<string>): number =>
      [...words].filter((word) => all.has(word)).length / words.size;
    return parts.some((words) => shareOf(words) >= SIMILAR);
  };
  return isAnyWithin(leftWords, rightWords) || isAnyWithin(rightWords, leftWords);
}

class Candidate {
  /** A node that has moved is no candidate for another pair. */
  isTaken = false;
  #words: Set<string> | undefined;

  constructor(
    readonly node: Markup,
    readonly id: string | undefined,
  ) {}

  get words(): Set<string> {
    return (this.#words ??= wordsIn(this.node));
  }
}

function mayPair(left: Candidate, right: Candidate): boolean {
  const haveOtherIds = left.id !== undefined && right.id !== undefined && left.id !== right.id;
  return !haveOtherIds && !left.isTaken && !right.isTaken && left.node.kind === right.node.kind;
}

/** From 0 to 1, and 0 if they are too unlike to be one node. */
function similarity(left: Candidate, right: Candidate): number {
  if (!mayPair(left, right)) return 0;
  if (left.id !== undefined && left.id === right.id) return 1;
  let shared = 0;
  for (const word of left.words) if (right.words.has(word)) shared++;
  const share = (2 * shared) / (left.words.size + right.words.size);
  return share >= (left.node.name === right.node.name ? SIMILAR : SIMILAR_IF_RENAMED) ? share : 0;
}

function byKeys(
  left: Candidate[],
  right: Candidate[],
  keyOf: (candidate: Candidate) => string,
): Pair[] {
  const keys = (side: Candidate[]): (string | undefined)[] =>
    uniqueKeys(side.map((each) => (each.isTaken ? undefined : keyOf(each))));
  return commonSubsequence(keys(left), keys(right)).filter(([first, second]) =>
    mayPair(left[first], right[second]),
  );
}

function byOnlyName(left: Candidate[], right: Candidate[]): Pair[] {
  return byKeys(left, right, ({ node }) => node.name);
}

/** Finds nodes that are only spelt differently. */
function bySameWords(left: Candidate[], right: Candidate[]): Pair[] {
  return byKeys(left, right, ({ node, words }) => [node.name, ...words].join(' '));
}

/** The pairs in order whose similarities have the greatest sum. */
function bySimilarity(left: Candidate[], right: Candidate[]): Pair[] {
  if (left.length * right.length > MOST_CANDIDATES) return [];
  const best = Array.from({ length: left.length + 1 }, () => new Float64Array(right.length + 1));
  for (let row = left.length - 1; row >= 0; row--) {
    for (let column = right.length - 1; column >= 0; column--) {
      const paired = similarity(left[row], right[column]) + best[row + 1][column + 1];
      best[row][column] = Math.max(paired, best[row + 1][column], best[row][column + 1]);
    }
  }
  const pairs: Pair[] = [];
  for (let row = 0, column = 0; best[row][column] > 0;) {
    if (best[row][column] === best[row + 1][column]) row++;
    else if (best[row][column] === best[row][column + 1]) column++;
    else pairs.push([row++, column++]);
  }
  return pairs;
}

/** Only where the names line up, and no node is more like its partner's neighbour. */
function byPosition(left: Candidate[], right: Candidate[]): Pair[] {
  const fits = (candidate: Candidate, index: number): boolean => {
    const partner = right[index];
    if (!mayPair(candidate, partner) || candidate.node.name !== partner.node.name) return false;
    const own = similarity(candidate, partner);
    const neighbours = right.slice(Math.max(index - 1, 0), index + 2);
    return neighbours.every((neighbour) => similarity(candidate, neighbour) <= own);
  };
  const linesUp = left.length === right.length && left.every(fits);
  return linesUp ? left.map((_, index) => [index, index]) : [];
}

/** Each node's name and id if that is unique among them, else its source. */
function identify(nodes: readonly Markup[]): { candidates: Candidate[]; keys: string[] } {
  const candidates = nodes.map((node) => new Candidate(node, idOf(node)));
  const ids = candidates.map(({ node, id }) => id && `${node.name} ${id}`);
  return { candidates, keys: uniqueKeys(ids).map((id, index) => id ?? nodes[index].source) };
}

function findMoves(pairs: readonly Pair[], sides: readonly string[][]): Pair[] {
  const [left, right] = sides.map((keys, side) => {
    const paired = new Set(pairs.map((pair) => pair[side]));
    return uniqueKeys(keys.map((key, index) => (paired.has(index) ? undefined : key)));
  });
  const places = new Map(right.map((key, index) => [key, index]));
  places.delete(undefined);
  return left.flatMap((key, index): Pair[] => {
    const place = places.get(key);
    return place === undefined ? [] : [[index, place]];
  });
}

/** The surest signs count first: an id, equal source, a name of its own, content, position. */
export function matchNodes(base: readonly Markup[], changed: readonly Markup[]): Matching {
  const [left, right] = [identify(base), identify(changed)];
  let pairs = commonSubsequence(left.keys, right.keys);
  const moves = findMoves(pairs, [left.keys, right.keys]);
  for (const [from, to] of moves) {
    left.candidates[from].isTaken = right.candidates[to].isTaken = true;
  }
  for (const match of [byOnlyName, bySameWords, bySimilarity, byPosition]) {
    pairs = fillGaps(pairs, left.candidates, right.candidates, match);
  }
  return { pairs, moves };
}
