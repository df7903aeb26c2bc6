/** The space between two parts of a query that share a line. */
import { endsOperand, type Part } from '../syntax/tokens.js';

/** They mean the same with and without space around them, wherever they stand. */
const SPACED = new Set([':=', '=', '!=', '<=', '>=', '=>', '=!>', '||']);
/** These are also signs, wildcards and parts of types, so they are spaced only between operands. */
const AMBIGUOUS = new Set(['+', '-', '*', '<', '>', '|', '!']);
const BEFORE_BRACKET = /^(if|switch|typeswitch|return|then|else|in|where|satisfies|and|or)$/;

export function spaceBefore(parts: readonly Part[], index: number): string {
  const [left, right] = [parts[index - 1], parts[index]];
  if (right.text === ',' || right.text === ';') return '';
  if (left.to < right.from || left.text === ',' || right.text === '{') return ' ';
  if (isOperator(parts, index - 1) || isOperator(parts, index)) return ' ';
  if (left.text === 'catch' && right.text === '*') return ' ';
  if (left.text === ':' && left.kind === 'symbol') return ' ';
  if (right.kind === 'name' && ['group', 'markup'].includes(left.kind)) return ' ';
  const isStep = ['/', '//', '@', '::', '?'].includes(parts[index - 2]?.text);
  const opens = right.kind === 'group' ? right.text === '(' : right.kind === 'markup';
  return opens && !isStep && BEFORE_BRACKET.test(left.text) ? ' ' : '';
}

function isOperator(parts: readonly Part[], index: number): boolean {
  const { kind, text } = parts[index];
  if (kind !== 'symbol') return false;
  if (SPACED.has(text)) return true;
  const isValue = (part: Part | undefined): boolean =>
    part?.kind === 'variable' || part?.kind === 'literal';
  const [left, right] = [parts[index - 1], parts[index + 1]];
  if (!AMBIGUOUS.has(text) || !right || left?.kind === 'symbol') return false;
  return isValue(left) || (isValue(right) && endsOperand(parts, index - 1));
}
