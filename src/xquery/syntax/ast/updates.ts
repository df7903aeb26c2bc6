import type { Expr } from './expressions.js';
import type { Syntax } from './names.js';
import type { Variable } from './types.js';

export type UpdateExpr = Insert | Delete | Replace | Rename | CopyModify | TransformWith;

export interface Insert extends Syntax<'insert'> {
  readonly source: Expr;
  readonly place: 'into' | 'first' | 'last' | 'before' | 'after';
  readonly target: Expr;
}

export interface Delete extends Syntax<'delete'> {
  readonly target: Expr;
}

export interface Replace extends Syntax<'replace' | 'replace-value'> {
  readonly target: Expr;
  readonly replacement: Expr;
}

export interface Rename extends Syntax<'rename'> {
  readonly target: Expr;
  readonly newName: Expr;
}

export interface CopyModify extends Syntax<'copy-modify'> {
  readonly copies: readonly { readonly variable: Variable; readonly source: Expr }[];
  readonly modify: Expr;
  readonly result: Expr;
}

/** `source transform with { modify }`, or BaseX's `source update { modify }`. */
export interface TransformWith extends Syntax<'transform-with'> {
  readonly keyword: 'transform with' | 'update';
  readonly source: Expr;
  readonly modify: Expr;
}
