/** The three-way merge of a list: of an element's content, or of words or lines. */
import { commonSubsequence, Conflict, fillGaps, type Pair } from './subsequence.js';

export interface Piece {
  /** A `mark` needs no space beside it, as punctuation and ideographs do not. */
  readonly kind: 'node' | 'space' | 'word' | 'mark' | 'line';
  /** Equal for pieces that mean the same. */
  readonly key: string;
  readonly source: string;
}

export interface Side<Item> {
  readonly items: readonly Item[];
  /** The positions in the base and in `items` of what has stayed. */
  readonly pairs: readonly Pair[];
}

/** What one side has put in the place of the base's items from `start` up to `end`. */
interface Change<Item> {
  readonly start: number;
  readonly end: number;
  readonly inserted: readonly Item[];
}

const isText = ({ kind }: Piece): boolean => kind !== 'node' && kind !== 'space';
const keysOf = (items: readonly Piece[]): string[] => items.map(({ key }) => key);

function matchVisible(base: readonly Piece[], items: readonly Piece[]): Pair[] {
  const keyOf = ({ kind, key }: Piece): string | undefined =>
    kind === 'space' || key === '' ? undefined : key;
  return commonSubsequence(base.map(keyOf), items.map(keyOf));
}

/** Spaces and empty lines are all alike, so they are matched only between what has been. */
export function matchByKey(base: readonly Piece[], items: readonly Piece[]): Pair[] {
  return fillGaps(matchVisible(base, items), base, items, (before, after) =>
    commonSubsequence(keysOf(before), keysOf(after)),
  );
}

/** The side's changes, by where they start. */
function changesOf<Item>({ items, pairs }: Side<Item>, length: number): Map<number, Change<Item>> {
  const changes = new Map<number, Change<Item>>();
  let [start, from] = [0, 0];
  for (const [end, to] of [...pairs, [length, items.length]]) {
    if (end > start || to > from)
      changes.set(start, { start, end, inserted: items.slice(from, to) });
    [start, from] = [end + 1, to + 1];
  }
  return changes;
}

/** Both lists, with what they have in common once. */
function union<Item extends Piece>(first: readonly Item[], second: readonly Item[]): Item[] {
  if (matchVisible(first, second).length === 0) return [...first, ...second];
  const parts: (readonly Item[])[] = [];
  let [firstStart, secondStart] = [0, 0];
  for (const [left, right] of [...matchByKey(first, second), [first.length, second.length]]) {
    parts.push(first.slice(firstStart, left), second.slice(secondStart, right));
    parts.push(first.slice(left, left + 1));
    [firstStart, secondStart] = [left + 1, right + 1];
  }
  return parts.flat();
}

function clash(ours: Change<Piece>, theirs: Change<Piece>): boolean {
  const inserted = [...ours.inserted, ...theirs.inserted];
  const bothInsert = ours.inserted.length > 0 && theirs.inserted.length > 0;
  if (ours.start < theirs.end && theirs.start < ours.end) {
    const bothReplace = bothInsert && ours.start < ours.end && theirs.start < theirs.end;
    return bothReplace || inserted.some(isText);
  }
  // Nodes and lines can follow each other in any order. Words cannot.
  const isSamePlace = ours.start === theirs.start && ours.end === theirs.end;
  return isSamePlace && inserted.some((piece) => isText(piece) && piece.kind !== 'line');
}

/** What comes between two items that both sides have kept. */
function mergeStretch<Item extends Piece>(ours: Change<Item>[], theirs: Change<Item>[]): Item[] {
  const [ourItems, theirItems] = [ours, theirs].map((side) =>
    side.flatMap((each) => each.inserted),
  );
  if (ours.length === 0 || theirs.length === 0) return [...ourItems, ...theirItems];
  const isSame = (item: Item, index: number): boolean => item.key === theirItems[index].key;
  if (ourItems.length === theirItems.length && ourItems.every(isSame)) return ourItems;
  if (ours.some((our) => theirs.some((their) => clash(our, their)))) throw new Conflict();

  const inOrder = [...ours, ...theirs]
    .filter(({ inserted }) => inserted.length > 0)
    .sort((left, right) => left.start - right.start || left.end - right.end);
  const inserted = inOrder.flatMap((change) => change.inserted);
  if (inserted.some(({ kind }) => kind === 'word' || kind === 'mark')) return inserted;
  return ours.includes(inOrder[0]) ? union(ourItems, theirItems) : union(theirItems, ourItems);
}

/** Gives the inserted items themselves, and for an item that both have kept its position in the base. */
export function mergeSequences<Item extends Piece>(
  base: readonly Item[],
  ours: Side<Item>,
  theirs: Side<Item>,
): (Item | number)[] {
  const sides = [ours, theirs].map((side) => ({
    changes: changesOf(side, base.length),
    stretch: [] as Change<Item>[],
  }));
  const merged: (Item | number)[] = [];
  let changedUntil = 0;
  for (let index = 0; index <= base.length; index++) {
    for (const { changes, stretch } of sides) {
      const change = changes.get(index);
      if (!change) continue;
      stretch.push(change);
      changedUntil = Math.max(changedUntil, change.end);
    }
    if (index < changedUntil) continue;
    if (sides.some(({ stretch }) => stretch.length > 0)) {
      const [our, their] = sides.map(({ stretch }) => stretch.splice(0));
      for (const item of mergeStretch(our, their)) merged.push(item);
    }
    if (index < base.length) merged.push(index);
  }
  checkWordsStayApart(merged.map((each) => (typeof each === 'number' ? base[each] : each)));
  return merged;
}

function checkWordsStayApart(pieces: readonly Piece[]): void {
  const fuses = ({ kind }: Piece, index: number): boolean =>
    kind === 'word' && pieces[index + 1]?.kind === 'word';
  if (pieces.some(fuses)) throw new Conflict();
}
