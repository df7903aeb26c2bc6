/** Merges what two people have typed into one text. Unlike sync's merge, it knows no conflict. */
import { commonSubsequence, Conflict, type Pair } from '../../sync/merge/subsequence.js';

/** How a text became another, by the positions of its code points. */
interface Edit {
  readonly kept: ReadonlySet<number>;
  /** What was put in before each position, or at the end. */
  readonly inserted: ReadonlyMap<number, string>;
}

function pairsOf(before: string[], after: string[]): Pair[] {
  const shorter = Math.min(before.length, after.length);
  let head = 0;
  while (head < shorter && before[head] === after[head]) head++;
  let tail = 0;
  while (head + tail < shorter && before.at(-1 - tail) === after.at(-1 - tail)) tail++;

  const [beforeEnd, afterEnd] = [before.length - tail, after.length - tail];
  let middle: Pair[] = [];
  try {
    middle = commonSubsequence(before.slice(head, beforeEnd), after.slice(head, afterEnd));
  } catch (thrown) {
    // Texts that are too different to compare count as replaced.
    if (!(thrown instanceof Conflict)) throw thrown;
  }
  return [
    ...Array.from({ length: head }, (_, index): Pair => [index, index]),
    ...middle.map(([left, right]): Pair => [head + left, head + right]),
    ...Array.from({ length: tail }, (_, index): Pair => [beforeEnd + index, afterEnd + index]),
  ];
}

function editOf(before: string[], text: string): Edit {
  const after = [...text];
  const pairs = pairsOf(before, after);
  const inserted = new Map<number, string>();
  let next = 0;
  for (const [from, to] of [...pairs, [before.length, after.length]]) {
    if (to > next) inserted.set(from, after.slice(next, to).join(''));
    next = to + 1;
  }
  return { kept: new Set(pairs.map(([from]) => from)), inserted };
}

/** Has all that either side has inserted, ours first, and nothing that either has deleted. */
export function mergeTyping(base: string, ours: string, theirs: string): string {
  if (ours === base) return theirs;
  if (theirs === base) return ours;
  const characters = [...base];
  const [our, their] = [editOf(characters, ours), editOf(characters, theirs)];
  // The same correction counts once, but the same key pressed in two places counts twice.
  if (ours === theirs && our.kept.size < characters.length) return ours;

  let merged = '';
  for (let index = 0; index <= characters.length; index++) {
    merged += (our.inserted.get(index) ?? '') + (their.inserted.get(index) ?? '');
    if (our.kept.has(index) && their.kept.has(index)) merged += characters[index];
  }
  return merged;
}

/** Where carets, given in UTF-16 units, stand after a change: before what was inserted at them. */
export function moveCarets(before: string, after: string, carets: readonly number[]): number[] {
  const characters = [...before];
  const { kept, inserted } = editOf(characters, after);
  return carets.map((caret) => {
    let moved = 0;
    [...before.slice(0, caret)].forEach((character, index) => {
      moved += (inserted.get(index)?.length ?? 0) + (kept.has(index) ? character.length : 0);
    });
    return moved;
  });
}
