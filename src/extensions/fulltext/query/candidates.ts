/** Narrows a search down with the index. The rows found here still have to be tested. */
import { popRows, rowStack, tick, type NodeTable, type Pre } from '../../../interface/index.js';
import type { FullTextIndex } from '../indexing/full-text-index.js';
import type { Joints } from '../indexing/joints.js';
import { mergePositions } from '../indexing/merge-positions.js';
import type { Postings } from '../indexing/postings.js';
import { IndexedText, phraseStarts } from './haystack.js';
import type { Selection } from './selection.js';

/**
 * Ascending text nodes, of which every text that matches has at least one. `undefined` if the
 * selection needs no particular word, like `ftnot 'a'`.
 */
export function candidateTexts(selection: Selection, index: FullTextIndex): Int32Array | undefined {
  const found = index.layers.map(({ postings }) => keyPositions(selection, postings));
  if (!found.every((positions) => positions !== undefined)) return undefined;
  const mark = rowStack.top;
  index.layers.forEach(({ postings, locate }, layer) => {
    postings.forEachText(found[layer], (row) => {
      const current = locate(row);
      if (current >= 0) rowStack.push(current);
    });
  });
  rowStack.orderFrom(mark);
  return popRows(mark);
}

/** The text nodes and the rows at which an element may hold a match that the index does not show. */
export function candidateRows(
  selection: Selection,
  index: FullTextIndex,
  joints: Joints,
): Int32Array | undefined {
  const texts = candidateTexts(selection, index);
  if (!texts || (joints.after.length === 0 && index.changed.length === 0)) return texts;
  const { table } = index;
  const mark = rowStack.top;
  rowStack.pushAll(texts, 0, texts.length);
  for (const { start, end } of index.changed) {
    for (let row = start; row < end; row++) rowStack.push(row);
  }
  joints.after.forEach((after, joint) => {
    let holder = table.parent(after);
    while (holder > joints.before[joint]) holder = table.parent(holder);
    if (holder >= 0) rowStack.push(holder);
  });
  rowStack.orderFrom(mark);
  return popRows(mark);
}

/** The accepted rows among some ascending rows and their ancestors up to `levels` above them. */
export function withAncestors(
  table: NodeTable,
  rows: Int32Array,
  accepts: (row: Pre) => boolean,
  levels = Infinity,
): Int32Array {
  const mark = rowStack.top;
  let previous = -1;
  for (const start of rows) {
    tick();
    // An ancestor that is not after the previous row holds that one too, and has been seen.
    const seen = levels === Infinity ? previous : -1;
    let row = start;
    for (let level = 0; row > seen && level <= levels; level++) {
      if (accepts(row)) rowStack.push(row);
      row = table.parent(row);
    }
    previous = start;
  }
  rowStack.orderFrom(mark);
  return popRows(mark);
}

/** Ascending positions, of which every match has at least one. */
function keyPositions(selection: Selection, postings: Postings): ArrayLike<number> | undefined {
  switch (selection.kind) {
    case 'phrase': {
      const [first, ...rest] = selection.terms;
      if (first && rest.length === 0) return postings.positionsOf(first);
      if (!selection.terms.some(Boolean)) return undefined;
      return phraseStarts(
        selection,
        new IndexedText({ postings, start: 0, end: postings.tokenCount }),
      );
    }
    case 'ftor': {
      const lists = selection.operands.map((operand) => keyPositions(operand, postings));
      if (!lists.every((list) => list !== undefined)) return undefined;
      return mergePositions(
        lists.map((list) => (list instanceof Int32Array ? list : Int32Array.from(list))),
      );
    }
    case 'ftand':
      return selection.operands.map((operand) => keyPositions(operand, postings)).reduce(shorter);
    case 'not-in':
      return keyPositions(selection.operands[0], postings);
    case 'ftnot':
      return undefined;
    case 'occurs':
      return selection.times.min > 0 ? keyPositions(selection.operand, postings) : undefined;
    default:
      return keyPositions(selection.operand, postings);
  }
}

function shorter<List extends ArrayLike<number>>(first?: List, second?: List): List | undefined {
  return !first || (second && second.length < first.length) ? second : first;
}
