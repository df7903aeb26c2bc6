import type { compareForOrder } from '../../xdm/atomic/compare.js';
import type { SourcePosition } from '../../errors/xylite-error.js';
import type { Collation } from '../../xdm/atomic/collation.js';
import type { SequenceType } from '../../xdm/sequence-type.js';
import type { Variable } from './declarations.js';
import type { Expr } from './expr.js';

export type Clause =
  ForClause | LetClause | WindowClause | WhereClause | GroupClause | OrderClause | CountClause;

export interface ForClause {
  readonly kind: 'for';
  readonly variable: Variable;
  readonly at?: Variable;
  readonly allowingEmpty: boolean;
  readonly input: Expr;
}

export interface LetClause {
  readonly kind: 'let';
  readonly variable: Variable;
  readonly value: Expr;
}

export interface WindowClause {
  readonly kind: 'window';
  readonly sliding: boolean;
  readonly variable: Variable;
  readonly declaredType?: SequenceType;
  readonly input: Expr;
  readonly start: WindowCondition;
  readonly end?: WindowCondition;
  readonly onlyEnd: boolean;
  readonly position: SourcePosition;
}

export interface WindowCondition {
  readonly current?: Variable;
  readonly at?: Variable;
  readonly previous?: Variable;
  readonly next?: Variable;
  readonly when: Expr;
}

export interface WhereClause {
  readonly kind: 'where';
  readonly condition: Expr;
}

/** After it, the earlier variables are out of scope, and `variable` stands for each of them. */
export interface GroupClause {
  readonly kind: 'group-by';
  readonly keys: readonly {
    readonly variable: Variable;
    readonly value: Expr;
    readonly collation: Collation;
  }[];
  readonly grouped: readonly {
    readonly variable: Variable;
    readonly value: Expr;
    /** Whether the variable gets the number of the group's items, rather than the items. */
    readonly counted?: boolean;
  }[];
}

export interface OrderClause {
  readonly kind: 'order-by';
  readonly keys: readonly OrderKey[];
  /** Set when only the first so many tuples can matter. */
  readonly limit?: number;
}

export interface OrderKey {
  readonly value: Expr;
  readonly descending: boolean;
  readonly emptyGreatest: boolean;
  readonly collation: Collation;
  /** Orders two values by other rules than those of XQuery 3.1. */
  readonly compare?: typeof compareForOrder;
}

export interface CountClause {
  readonly kind: 'count';
  readonly variable: Variable;
}

/** The variables that a clause binds. */
export function variablesOf(clause: Clause): Variable[] {
  if (clause.kind === 'let') return [clause.variable];
  return boundBy(clause).filter((variable) => variable !== undefined);
}

function boundBy(clause: Clause): (Variable | undefined)[] {
  switch (clause.kind) {
    case 'for':
      return [clause.variable, clause.at];
    case 'let':
    case 'count':
      return [clause.variable];
    case 'window':
      return [
        clause.variable,
        ...conditionVariables(clause.start),
        ...conditionVariables(clause.end),
      ];
    case 'group-by':
      return [...clause.keys, ...clause.grouped].map(({ variable }) => variable);
    case 'where':
    case 'order-by':
      return [];
  }
}

function conditionVariables(condition?: WindowCondition): (Variable | undefined)[] {
  return [condition?.current, condition?.at, condition?.previous, condition?.next];
}

export type Streamable = ForClause | LetClause | WhereClause;

/** Whether a clause needs nothing but the tuple at hand, and makes a tuple only from an item. */
export function isStreamable(clause: Clause): clause is Streamable {
  return (
    clause.kind === 'let' ||
    clause.kind === 'where' ||
    (clause.kind === 'for' && !clause.allowingEmpty)
  );
}
