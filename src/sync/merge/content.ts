/** Merges the children of one element. */
import { normalizeText, type Markup } from '../common/markup.js';
import { idOf, matchNodes, shareContent } from './match-nodes.js';
import { canonical, isSame } from './same-nodes.js';
import { matchByKey, mergeSequences, type Piece, type Side } from './sequences.js';
import { Conflict, fillGaps, type Pair } from './subsequence.js';
import { pick, wordsOf } from './text.js';

export type Three<Value> = readonly [base: Value, ours: Value, theirs: Value];
type MergeNode = (versions: Three<Markup>) => string;

export function mapThree<From, To>(values: Three<From>, map: (value: From) => To): Three<To> {
  return [map(values[0]), map(values[1]), map(values[2])];
}

class NodePiece implements Piece {
  readonly kind = 'node';
  /** Its position in the base, if it has moved from there. */
  origin: number | undefined;
  #key: string | undefined;

  /** @param indent The whitespace before it, which goes where it goes. Mixed content has none. */
  constructor(
    readonly node: Markup,
    readonly indent: string,
  ) {}

  get source(): string {
    return this.indent + this.node.source;
  }

  get key(): string {
    return (this.#key ??= this.origin === undefined ? canonical(this.node) : `<${this.origin}`);
  }
}

interface Content {
  readonly pieces: Piece[];
  /** The whitespace before the end tag. */
  readonly ending: string;
}

interface MatchedSide extends Side<Piece> {
  /** What has become of each piece of the base, moved or not. */
  readonly versions: readonly (Piece | undefined)[];
}

function hasText(nodes: readonly Markup[]): boolean {
  return nodes.some(({ kind, source }) => kind === 'text' && /[^ \t\n]/.test(source));
}

function contentOf(nodes: readonly Markup[], isMixed: boolean): Content {
  const pieces: Piece[] = [];
  let space = '';
  for (const node of nodes) {
    if (node.kind !== 'text') {
      pieces.push(new NodePiece(node, space));
      space = '';
    } else if (isMixed) {
      // A CDATA section cannot be cut into words.
      const text = node.source.includes('<') ? normalizeText(node.source) : node.source;
      for (const word of wordsOf(text, normalizeText)) pieces.push(word);
    } else {
      space = node.source;
    }
  }
  return { pieces, ending: space };
}

function nodesAmong(pieces: readonly Piece[]): { nodes: Markup[]; places: number[] } {
  const places = [...pieces.keys()].filter((index) => pieces[index] instanceof NodePiece);
  return { places, nodes: places.map((index) => (pieces[index] as NodePiece).node) };
}

/** Nodes are matched first, and then the words between them. */
function matchSide(base: readonly Piece[], items: readonly Piece[]): MatchedSide {
  const [left, right] = [nodesAmong(base), nodesAmong(items)];
  const matching = matchNodes(left.nodes, right.nodes);
  const placed = ([from, to]: Pair): Pair => [left.places[from], right.places[to]];
  const textOnly = (pieces: Piece[], key: string): Piece[] =>
    pieces.map((piece) => (piece.kind === 'node' ? { kind: 'node', key, source: '' } : piece));
  const pairs = fillGaps(matching.pairs.map(placed), base, items, (before, after) =>
    matchByKey(textOnly(before, '<before'), textOnly(after, '<after')),
  );
  const versions = new Array<Piece | undefined>(base.length);
  for (const [from, to] of pairs) versions[from] = items[to];
  for (const [from, to] of matching.moves.map(placed)) {
    versions[from] = Object.assign(items[to], { origin: from });
  }
  return { items, pairs, versions };
}

/** One side may delete only what the other has left alone. */
function checkDeletions(base: readonly Piece[], ours: MatchedSide, theirs: MatchedSide): void {
  base.forEach((piece, index) => {
    const [our, their] = [ours.versions[index], theirs.versions[index]];
    const survivor = our && their ? undefined : (our ?? their);
    if (survivor instanceof NodePiece && !isSame((piece as NodePiece).node, survivor.node)) {
      throw new Conflict();
    }
  });
}

/**
 * A node that was moved and changed a lot looks like a deletion and an insertion. If the other side
 * has deleted or remade it too, merging would bring it back or double it.
 */
function checkRemakes(base: readonly Piece[], ours: MatchedSide, theirs: MatchedSide): void {
  const { nodes } = nodesAmong(
    base.filter((_, index) => !ours.versions[index] && !theirs.versions[index]),
  );
  if (nodes.length === 0) return;
  const [our, their] = [ours, theirs].map(({ items, versions }) => {
    const known = new Set(versions);
    return new Map(items.filter((item) => !known.has(item)).map((item) => [item.key, item]));
  });
  const oneSided = [...our, ...their].filter(([key]) => our.has(key) !== their.has(key));
  if (shareContent(nodes, nodesAmong(oneSided.map(([, item]) => item)).nodes)) throw new Conflict();
}

/** Both sides must not have moved one node to different places, or given two new nodes one id. */
function checkPlacedOnce(merged: readonly (Piece | number)[], ours: readonly Piece[]): void {
  const inserted = merged.filter((each) => each instanceof NodePiece);
  if (inserted.length < 2) return;
  const isOurs = new Set(ours);
  const placedByUs = new Map<string | number, boolean>();
  for (const piece of inserted) {
    const id = idOf(piece.node);
    const identity = piece.origin ?? (id && `${piece.node.name} ${id}`);
    if (identity === undefined) continue;
    if (placedByUs.get(identity) === !isOurs.has(piece)) throw new Conflict();
    placedByUs.set(identity, isOurs.has(piece));
  }
}

/** Indentation is not worth a conflict. */
function pickSpace([base, ours, theirs]: Three<string>): string {
  return pick(base, ours, theirs, () => ours);
}

export function mergeContent(children: Three<readonly Markup[]>, mergeNode: MergeNode): string {
  const isMixed = children.some(hasText);
  const contents = mapThree(children, (nodes) => contentOf(nodes, isMixed));
  const [base, ourPieces, theirPieces] = mapThree(contents, ({ pieces }) => pieces);
  const [ours, theirs] = [matchSide(base, ourPieces), matchSide(base, theirPieces)];
  checkDeletions(base, ours, theirs);
  checkRemakes(base, ours, theirs);
  const merged = mergeSequences(base, ours, theirs);
  checkPlacedOnce(merged, ourPieces);

  const sourceAt = (index: number): string => {
    const [piece, our, their] = [base[index], ours.versions[index], theirs.versions[index]];
    if (!our || !their) return '';
    if (!(piece instanceof NodePiece)) return pickSpace([piece.source, our.source, their.source]);
    const versions = [piece, our as NodePiece, their as NodePiece] as const;
    const indent = pickSpace(mapThree(versions, (each) => each.indent));
    return indent + mergeNode(mapThree(versions, ({ node }) => node));
  };
  const sources = merged.map((each) => {
    if (typeof each === 'number') return sourceAt(each);
    const origin = each instanceof NodePiece ? each.origin : undefined;
    return origin === undefined ? each.source : sourceAt(origin);
  });
  return sources.join('') + pickSpace(mapThree(contents, ({ ending }) => ending));
}
