import type { Expr, Pragma } from './expressions.js';
import type { Name, Syntax } from './names.js';

export interface ContainsText extends Syntax<'contains-text'> {
  readonly source: Expr;
  readonly selection: Selection;
  /** The nodes of `without content`. */
  readonly ignored?: Expr;
}

export type Selection =
  Words | SelectionSeries | Negation | WithOptions | Weighted | Filtered | SelectionExtension;

export type WordsMode = 'any' | 'any word' | 'all' | 'all words' | 'phrase';

export interface Words extends Syntax<'words'> {
  readonly value: Expr;
  readonly mode: WordsMode;
  readonly occurs?: Bounds;
}

/** `exactly n` has the same expression for both. */
export interface Bounds {
  readonly min?: Expr;
  readonly max?: Expr;
}

export interface SelectionSeries extends Syntax<'ftor' | 'ftand' | 'not-in'> {
  readonly operands: readonly Selection[];
}

export interface Negation extends Syntax<'ftnot'> {
  readonly operand: Selection;
}

export interface WithOptions extends Syntax<'using'> {
  readonly operand: Selection;
  readonly options: MatchOptions;
}

export interface Weighted extends Syntax<'weight'> {
  readonly operand: Selection;
  readonly weight: Expr;
}

export interface Filtered extends Syntax<'filtered'> {
  readonly operand: Selection;
  readonly filters: readonly PositionFilter[];
}

export interface SelectionExtension extends Syntax<'selection-extension'> {
  readonly pragmas: readonly Pragma[];
  readonly operand?: Selection;
}

export type TextUnit = 'words' | 'sentences' | 'paragraphs';

export type PositionFilter =
  | { readonly kind: 'ordered' | 'at start' | 'at end' | 'entire content' }
  | { readonly kind: 'window'; readonly size: Expr; readonly unit: TextUnit }
  | { readonly kind: 'distance'; readonly bounds: Bounds; readonly unit: TextUnit }
  | { readonly kind: 'same' | 'different'; readonly unit: TextUnit };

/** An option that is absent is inherited. */
export interface MatchOptions {
  readonly language?: string;
  readonly wildcards?: boolean;
  /** Empty for `no thesaurus`. */
  readonly thesauri?: readonly ThesaurusReference[];
  readonly stemming?: boolean;
  readonly case?: 'sensitive' | 'insensitive' | 'lower' | 'upper';
  readonly diacriticsSensitive?: boolean;
  /** Empty for `no stop words`. */
  readonly stopWords?: readonly StopWordList[];
  /** BaseX's `fuzzy`, or the number in `fuzzy 2 errors`. */
  readonly fuzzy?: boolean | number;
  /** The names of `using option name "value"`. */
  readonly extensions?: readonly Name[];
}

export interface ThesaurusReference {
  /** Absent for the default thesaurus. */
  readonly uri?: string;
  readonly relationship?: string;
  readonly minLevel?: number;
  readonly maxLevel?: number;
}

/** With neither `uri` nor `words` it is the default list. */
export interface StopWordList {
  /** Whether its words are taken out of those before it, rather than added. */
  readonly except: boolean;
  readonly uri?: string;
  readonly words?: readonly string[];
}
