/** A full-text selection with all its values known: what is matched against a text. */
import type { TextUnit } from '../../../interface/index.js';
import type { Term } from '../indexing/terms.js';

export interface Bounds {
  readonly min: number;
  readonly max: number;
}

/** Consecutive tokens. `undefined` is a stop word, which stands for any token. */
export interface Phrase {
  readonly kind: 'phrase';
  readonly terms: readonly (Term | undefined)[];
}

export type Selection =
  | Phrase
  | { readonly kind: 'ftor' | 'ftand' | 'not-in'; readonly operands: readonly Selection[] }
  | { readonly kind: 'ftnot'; readonly operand: Selection }
  | { readonly kind: 'occurs'; readonly operand: Selection; readonly times: Bounds }
  | { readonly kind: 'weight'; readonly operand: Selection; readonly weight: number }
  | Filtered;

export interface Filtered {
  readonly kind: 'filtered';
  readonly operand: Selection;
  readonly filters: readonly Filter[];
}

export type Filter =
  | { readonly kind: 'ordered' | 'at start' | 'at end' | 'entire content' }
  | { readonly kind: 'window'; readonly size: number; readonly unit: TextUnit }
  | { readonly kind: 'distance'; readonly bounds: Bounds; readonly unit: TextUnit }
  | { readonly kind: 'same' | 'different'; readonly unit: TextUnit };

export const NO_MATCH: Selection = { kind: 'ftor', operands: [] };

/** Without operands it matches nothing, even as a conjunction. */
export function combined(kind: 'ftor' | 'ftand', operands: readonly Selection[]): Selection {
  if (operands.length === 0) return NO_MATCH;
  return operands.length === 1 ? operands[0] : { kind, operands };
}

/**
 * A window or a distance makes one span of a match, so the filters after it that compare spans with
 * each other go around it. All others can be applied in the same sweep.
 */
export function filtered(operand: Selection, filters: readonly Filter[]): Selection {
  if (filters.length === 0) return operand;
  const joining = filters.findIndex(({ kind }) => kind === 'window' || kind === 'distance');
  const outer = filters.filter(
    ({ kind }, index) =>
      joining >= 0 && index > joining && (kind === 'distance' || kind === 'different'),
  );
  const inner = filters.filter((filter) => !outer.includes(filter));
  return filtered({ kind: 'filtered', operand, filters: inner }, outer);
}

/** Whether one token is all that it takes to match. */
export function isAnyOfWords(selection: Selection): boolean {
  if (selection.kind === 'phrase') return selection.terms.length === 1;
  return selection.kind === 'ftor' && selection.operands.every(isAnyOfWords);
}

/** Whether it counts in sentences or paragraphs, which the index does not know. */
export function needsStructure(selection: Selection): boolean {
  if (selection.kind === 'phrase') return false;
  if ('operands' in selection) return selection.operands.some(needsStructure);
  const filters = selection.kind === 'filtered' ? selection.filters : [];
  return (
    filters.some((filter) => 'unit' in filter && filter.unit !== 'words') ||
    needsStructure(selection.operand)
  );
}
