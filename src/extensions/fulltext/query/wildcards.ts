import { XyliteError } from '../../../interface/index.js';
import type { Gap } from '../indexing/terms.js';
import { forEachToken } from '../indexing/tokenizer.js';

/** A word, or the parts of a word with wildcards. */
export type QueryToken = string | readonly (string | Gap)[];

const SPECIAL = /\\.?|\.(?:[?*+]|\{[^}]*\}?)?/gsu;
const COUNTED = /^\.\{(\d+),(\d+)\}$/;
const GAPS: ReadonlyMap<string, Gap> = new Map([
  ['.', { min: 1, max: 1 }],
  ['.?', { min: 0, max: 1 }],
  ['.*', { min: 0, max: Infinity }],
  ['.+', { min: 1, max: Infinity }],
]);

/** Splits search words into tokens, with a wildcard counting as part of the word that it touches. */
export function tokenizePattern(pattern: string): QueryToken[] {
  const tokens: (string | Gap)[][] = [];
  let isOpen = false;
  const add = (part: string | Gap, joins: boolean): void => {
    if (joins) tokens[tokens.length - 1].push(part);
    else tokens.push([part]);
  };
  for (const piece of splitAtWildcards(pattern)) {
    if (typeof piece !== 'string') {
      add(piece, isOpen);
      isOpen = true;
    } else if (piece !== '') {
      const wasOpen = isOpen;
      isOpen = false;
      forEachToken(piece, (start, end) => {
        add(piece.slice(start, end), wasOpen && start === 0);
        isOpen = end === piece.length;
      });
    }
  }
  return tokens.map((parts) =>
    parts.length === 1 && typeof parts[0] === 'string' ? parts[0] : parts,
  );
}

/** Gaps, and the text between them without its escapes. */
function splitAtWildcards(pattern: string): (string | Gap)[] {
  const pieces = [];
  let text = '';
  let offset = 0;
  for (const { 0: special, index } of pattern.matchAll(SPECIAL)) {
    text += pattern.slice(offset, index);
    offset = index + special.length;
    if (special.length > 1 && special.startsWith('\\')) {
      text += special.slice(1);
    } else {
      pieces.push(text, gapOf(special, pattern));
      text = '';
    }
  }
  return [...pieces, text + pattern.slice(offset)];
}

function gapOf(wildcard: string, pattern: string): Gap {
  const counted = COUNTED.exec(wildcard);
  const gap = counted ? { min: Number(counted[1]), max: Number(counted[2]) } : GAPS.get(wildcard);
  if (gap && gap.min <= gap.max) return gap;
  const advice = 'The wildcards are . .? .* .+ and .{2,5}, and a backslash escapes a character.';
  throw new XyliteError('FTDY0020', `'${wildcard}' in '${pattern}' is not valid. ${advice}`);
}
