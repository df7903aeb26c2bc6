import diffSequences from 'diff-sequences';

/** Both sides have changed the same thing, or so much that comparing them would take too long. */
export class Conflict {}

export type Pair = readonly [left: number, right: number];

/** About a second's worth. */
const MOST_COMPARISONS = 100_000_000;

// The package is CommonJS, whose default export some loaders leave wrapped.
const diff = (diffSequences as { default?: typeof diffSequences }).default ?? diffSequences;

/** The positions of a longest common subsequence. An `undefined` key matches nothing. */
export function commonSubsequence(
  left: readonly (string | undefined)[],
  right: readonly (string | undefined)[],
): Pair[] {
  const numbers = new Map<string | undefined, number>();
  const leftNumbers = left.map((key) => {
    if (key !== undefined && !numbers.has(key)) numbers.set(key, numbers.size);
    return numbers.get(key);
  });
  const rightNumbers = right.map((key) => numbers.get(key));
  // The time grows with the differences, so what only one side has is left out beforehand.
  const shared = new Set(rightNumbers);
  shared.delete(undefined);
  const [lefts, rights] = [leftNumbers, rightNumbers].map((side) =>
    [...side.keys()].filter((index) => shared.has(side[index])),
  );

  const pairs: Pair[] = [];
  let comparisons = 0;
  const isCommon = (first: number, second: number): boolean => {
    if (++comparisons > MOST_COMPARISONS) throw new Conflict();
    return leftNumbers[lefts[first]] === rightNumbers[rights[second]];
  };
  diff(lefts.length, rights.length, isCommon, (count, first, second) => {
    for (let step = 0; step < count; step++)
      pairs.push([lefts[first + step], rights[second + step]]);
  });
  return pairs;
}

/** Adds to `pairs` what `match` finds in each gap between them. It gives positions in the gap. */
export function fillGaps<Item>(
  pairs: readonly Pair[],
  left: readonly Item[],
  right: readonly Item[],
  match: (left: Item[], right: Item[]) => readonly Pair[],
): Pair[] {
  const filled: Pair[] = [];
  let [leftStart, rightStart] = [0, 0];
  for (const pair of [...pairs, [left.length, right.length] as const]) {
    const [leftEnd, rightEnd] = pair;
    if (leftEnd > leftStart && rightEnd > rightStart) {
      const found = match(left.slice(leftStart, leftEnd), right.slice(rightStart, rightEnd));
      for (const [first, second] of found) filled.push([leftStart + first, rightStart + second]);
    }
    filled.push(pair);
    [leftStart, rightStart] = [leftEnd + 1, rightEnd + 1];
  }
  return filled.slice(0, -1);
}

/** The key of each item, unless another item has it too. */
export function uniqueKeys(keys: readonly (string | undefined)[]): (string | undefined)[] {
  const counts = new Map<string | undefined, number>();
  for (const key of keys) counts.set(key, (counts.get(key) ?? 0) + 1);
  return keys.map((key) => (counts.get(key) === 1 ? key : undefined));
}
