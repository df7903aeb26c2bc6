import { isTokenCharacter } from '../indexing/tokenizer.js';
import type { TextRange } from './recorder.js';

/** A cut moves this far at most to fall between two words. */
const LONGEST_WORD = 20;

/** The ascending parts of a text to show, about `length` characters in all, around its first marks. */
export function excerpts(text: string, marks: readonly TextRange[], length: number): TextRange[] {
  if (countCharacters(text, length + 1) <= length) return [[0, text.length]];
  if (marks.length === 0) return [widened(text, [0, 0], 0, length)];
  let spare = length;
  const kept = [];
  for (const mark of marks) {
    const size = countCharacters(text.slice(...mark), Infinity);
    if (size > spare && kept.length > 0) break;
    spare -= size;
    kept.push(mark);
  }
  const margin = Math.max(0, Math.floor(spare / (2 * kept.length)));
  const parts: TextRange[] = [];
  for (const mark of kept) {
    const part = widened(text, mark, margin, margin);
    const last = parts.at(-1);
    // An ellipsis is no shorter than a gap of three.
    if (last && part[0] <= last[1] + 3) last[1] = part[1];
    else parts.push(part);
  }
  return parts;
}

/** One part of about `length` characters, where the marks are densest. */
export function densestExcerpt(
  text: string,
  marks: readonly TextRange[],
  length: number,
): TextRange {
  if (countCharacters(text, length + 1) <= length) return [0, text.length];
  let best = { range: marks.at(0) ?? ([0, 0] as TextRange), count: 0 };
  let last = 0;
  marks.forEach(([start], first) => {
    last = Math.max(last, first);
    while (last + 1 < marks.length && marks[last + 1][1] - start <= length) last++;
    if (last - first >= best.count)
      best = { range: [start, marks[last][1]], count: last - first + 1 };
  });
  const [start, end] = best.range;
  const spare = Math.max(0, length - countCharacters(text.slice(start, end), Infinity));
  const roomAfter = countCharacters(text.slice(end), spare);
  const before = Math.min(start, Math.max(spare >> 1, spare - roomAfter));
  return widened(text, best.range, before, spare - before);
}

/** With up to so many more characters on each side, but no part of a word. */
function widened(text: string, [start, end]: TextRange, before: number, after: number): TextRange {
  let from = start;
  for (let count = 0; count < before && from > 0; count++) {
    from -= from > 1 && isAstral(text, from - 2) ? 2 : 1;
  }
  let to = end;
  for (let count = 0; count < after && to < text.length; count++) to += isAstral(text, to) ? 2 : 1;
  return [wordBoundary(text, from, start), wordBoundary(text, to, end)];
}

/** The nearest offset towards `limit` that splits no word. Unspaced text has none, and is cut as it is. */
function wordBoundary(text: string, offset: number, limit: number): number {
  const step = Math.sign(limit - offset);
  for (let cut = offset; Math.abs(cut - offset) <= LONGEST_WORD; cut += step) {
    const isEdge = cut === 0 || cut === text.length;
    if (isEdge || !isTokenCharacter(text, cut - 1) || !isTokenCharacter(text, cut)) return cut;
    if (cut === limit) break;
  }
  return offset;
}

function isAstral(text: string, index: number): boolean {
  return (text.codePointAt(index) ?? 0) > 0xffff;
}

/** In code points, and no more than `limit`. */
function countCharacters(text: string, limit: number): number {
  let count = 0;
  for (let index = 0; index < text.length && count < limit; count++) {
    index += isAstral(text, index) ? 2 : 1;
  }
  return count;
}
