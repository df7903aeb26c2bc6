import type { Expr } from './expressions.js';
import type { Addition, Positioned, Syntax } from './names.js';
import type { Variable } from './types.js';

/** A `for` or a `let` with several bindings becomes one clause for each. */
export type Clause =
  | ForClause
  | LetClause
  | WindowClause
  | WhereClause
  | GroupClause
  | OrderClause
  | CountClause
  | Addition;

export interface ForClause extends Syntax<'for'> {
  readonly variable: Variable;
  readonly allowingEmpty: boolean;
  readonly at?: Variable;
  readonly score?: Variable;
  readonly source: Expr;
}

/** `let $x := value`, or `let score $x := value`. */
export interface LetClause extends Syntax<'let' | 'let-score'> {
  readonly variable: Variable;
  readonly value: Expr;
}

export interface WindowClause extends Syntax<'window'> {
  readonly sliding: boolean;
  readonly variable: Variable;
  readonly source: Expr;
  readonly start: WindowCondition;
  readonly end?: WindowCondition;
  readonly onlyEnd: boolean;
}

export interface WindowCondition {
  readonly current?: Variable;
  readonly at?: Variable;
  readonly previous?: Variable;
  readonly next?: Variable;
  readonly when: Expr;
}

export interface WhereClause extends Syntax<'where'> {
  readonly condition: Expr;
}

export interface GroupClause extends Syntax<'group-by'> {
  readonly keys: readonly GroupKey[];
}

export interface GroupKey extends Positioned {
  readonly variable: Variable;
  /** Absent where the key is a variable of an earlier clause. */
  readonly value?: Expr;
  readonly collation?: string;
}

export interface OrderClause extends Syntax<'order-by'> {
  readonly keys: readonly OrderKey[];
}

export interface OrderKey extends Positioned {
  readonly value: Expr;
  readonly descending: boolean;
  readonly empty?: 'greatest' | 'least';
  readonly collation?: string;
}

export interface CountClause extends Syntax<'count'> {
  readonly variable: Variable;
}
