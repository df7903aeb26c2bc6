import { BASEX_NAMESPACE } from '../../../xdm/namespace-uris.js';
import { argumentRole, coerced, reference, variableFor } from '../../plan/build.js';
import type { LetClause } from '../../plan/clause.js';
import type { UserFunction, Variable } from '../../plan/declarations.js';
import { boundVariables, has, USES_FOCUS } from '../../plan/dependencies.js';
import type { Expr } from '../../plan/expr.js';
import { forEachOperand } from '../../plan/operands.js';
import { rule } from '../rewriting/rule.js';
import { substituteAll } from '../rewriting/substitute.js';

const LARGEST_BODY = 50;
/** The plan nodes of all its copies, since generated code may call one helper thousands of times. */
const MOST_COPIED = 5000;

/** `local:f(E)` → `let $parameter := E return body`, for a small function that calls no other. */
export const inlineFunction = rule('inline-function', (expr) => {
  if (expr.kind !== 'user-call' || !canInline(expr.callee)) return undefined;
  const { callee, position } = expr;
  const references = new Map<Variable, Expr>();
  const clauses = callee.parameters.map((parameter, index): LetClause => {
    const value = coerced('convert', expr.args[index], parameter.type, argumentRole(callee, index));
    const variable = variableFor(parameter.name, value);
    references.set(parameter, reference(variable, position));
    return { kind: 'let', variable, value };
  });
  return {
    kind: 'flwor',
    clauses,
    result: {
      kind: 'inlined-call',
      callee,
      operand: substituteAll(callee.body, references),
      position,
    },
    position,
  };
});

/** `%basex:inline` lifts the limit on size, and `%basex:inline(n)` sets it. */
function sizeLimitOf({ annotations, callSites = 0 }: UserFunction): number {
  const annotation = annotations.find(
    ({ name }) => name.uri === BASEX_NAMESPACE && name.local === 'inline',
  );
  if (annotation) return Number(annotation.values[0] ?? Infinity);
  return Math.min(LARGEST_BODY, MOST_COPIED / callSites);
}

const inlinable = new WeakMap<Expr, boolean>();

function canInline(callee: UserFunction): boolean {
  const { body } = callee;
  let can = inlinable.get(body);
  if (can === undefined) {
    can = isMadeOf(body, sizeLimitOf(callee), isSimple) && !has(body, USES_FOCUS);
    inlinable.set(body, can);
  }
  return can;
}

/** A variable is bound in one place only, and a body that loops gains little from inlining. */
function isSimple(expr: Expr): boolean {
  return (
    expr.kind !== 'user-call' && expr.kind !== 'dynamic-call' && boundVariables(expr).length === 0
  );
}

/** Whether it is worth simplifying before its callers are, which may then inline it. */
export function mayBecomeInlinable(declared: UserFunction): boolean {
  return isMadeOf(declared.body, 2 * sizeLimitOf(declared), (expr) =>
    expr.kind === 'user-call' ? canInline(expr.callee) : expr.kind !== 'dynamic-call',
  );
}

/** Whether it has at most so many nodes, and all pass. It looks no further than it must. */
function isMadeOf(root: Expr, most: number, passes: (expr: Expr) => boolean): boolean {
  let left = most;
  const visit = (expr: Expr): void => {
    left = left > 0 && passes(expr) ? left - 1 : -1;
    if (left >= 0) forEachOperand(expr, visit);
  };
  visit(root);
  return left >= 0;
}
