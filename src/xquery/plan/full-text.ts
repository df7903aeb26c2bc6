/** Full-text expressions after checking. A number stands for the operand with that index. */
import type * as Ast from '../syntax/ast.js';
import type { StaticContext } from './static-context.js';

/** The match options in force. `language` is a checked code. */
export type MatchOptionsPlan = Required<Omit<Ast.MatchOptions, 'extensions'>>;

export type FullTextPlan =
  | ContainsPlan
  /** Evaluates its operand under a recorder, which the `ft:` function around it then reads. */
  | { readonly kind: 'observe' }
  /** The score of its operand as a whole. */
  | { readonly kind: 'score' }
  /** For each item of its operand, an array of the item and its score. */
  | { readonly kind: 'scored-items' }
  | { readonly kind: 'scored-item' | 'item-score' };

/** The first operand is the text to search. */
export interface ContainsPlan {
  readonly kind: 'contains';
  readonly selection: SelectionPlan;
  readonly ignored?: number;
  readonly static: StaticContext;
}

export interface BoundsPlan {
  readonly min?: number;
  readonly max?: number;
}

export type SelectionPlan =
  | {
      readonly kind: 'words';
      readonly value: number;
      readonly mode: Ast.WordsMode;
      readonly options: MatchOptionsPlan;
      readonly occurs?: BoundsPlan;
    }
  | { readonly kind: 'ftor' | 'ftand' | 'not-in'; readonly operands: readonly SelectionPlan[] }
  | { readonly kind: 'ftnot'; readonly operand: SelectionPlan }
  | { readonly kind: 'weight'; readonly operand: SelectionPlan; readonly weight: number }
  | {
      readonly kind: 'filtered';
      readonly operand: SelectionPlan;
      readonly filters: readonly FilterPlan[];
    };

export type FilterPlan =
  | { readonly kind: 'ordered' | 'at start' | 'at end' | 'entire content' }
  | { readonly kind: 'window'; readonly size: number; readonly unit: Ast.TextUnit }
  | { readonly kind: 'distance'; readonly bounds: BoundsPlan; readonly unit: Ast.TextUnit }
  | { readonly kind: 'same' | 'different'; readonly unit: Ast.TextUnit };
