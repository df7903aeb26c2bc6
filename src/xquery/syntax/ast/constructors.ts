import type { Expr } from './expressions.js';
import type { Name, Positioned, Syntax } from './names.js';

export type NodeConstructor =
  DirectElement | DirectComment | DirectInstruction | NamedConstructor | UnnamedConstructor;

export interface DirectElement extends Syntax<'direct-element'> {
  readonly name: Name;
  /** The `xmlns` attributes, already checked (XQST0022, XQST0070, XQST0071, XQST0085). */
  readonly namespaces: readonly NamespaceBinding[];
  readonly attributes: readonly DirectAttribute[];
  /** Text, nested direct constructors and enclosed expressions. No two texts are neighbours. */
  readonly content: readonly (DirectText | Expr)[];
  /** Set when it is all of an enclosed expression in another's content: `<a>{<b/>}</a>`. */
  readonly enclosed?: boolean;
}

export interface NamespaceBinding extends Positioned {
  /** Empty for the default namespace. */
  readonly prefix: string;
  readonly uri: string;
}

export interface DirectAttribute extends Positioned {
  readonly name: Name;
  /** Literal text, with whitespace normalised and references decoded, and enclosed expressions. */
  readonly parts: readonly (string | Expr)[];
}

/** Characters, references and CDATA sections, decoded and joined. Never empty. */
export interface DirectText extends Syntax<'direct-text'> {
  readonly text: string;
  /** Whether it is boundary whitespace, which is dropped unless the prolog preserves it. */
  readonly boundary: boolean;
}

export interface DirectComment extends Syntax<'direct-comment'> {
  readonly text: string;
}

export interface DirectInstruction extends Syntax<'direct-instruction'> {
  readonly target: string;
  readonly text: string;
}

/** Exactly one of `name` and `computedName` is set. A target or a prefix is in `name.local`. */
export interface NamedConstructor extends Syntax<
  'computed-element' | 'computed-attribute' | 'computed-instruction' | 'computed-namespace'
> {
  readonly name?: Name;
  readonly computedName?: Expr;
  readonly content: Expr;
}

export interface UnnamedConstructor extends Syntax<
  'computed-document' | 'computed-text' | 'computed-comment'
> {
  readonly content: Expr;
}
