import { BASEX_NAMESPACE } from '../../../xdm/namespace-uris.js';
import { argumentRole, coerced, reference, variableFor } from '../../plan/build.js';
import type { LetClause } from '../../plan/clause.js';
import type { UserFunction } from '../../plan/declarations.js';
import { boundVariables, has, planSize, USES_FOCUS } from '../../plan/dependencies.js';
import type { Expr } from '../../plan/expr.js';
import { forEachDescendant } from '../../plan/operands.js';
import { rule } from '../rewriting/rule.js';
import { substitute } from '../rewriting/substitute.js';

const LARGEST_BODY = 50;

/** `local:f(E)` → `let $parameter := E return body`, for a small function that calls no other. */
export const inlineFunction = rule('inline-function', (expr) => {
  if (expr.kind !== 'user-call' || !canInline(expr.callee)) return undefined;
  const { callee, position } = expr;
  let { body } = callee;
  const clauses = callee.parameters.map((parameter, index): LetClause => {
    const value = coerced('convert', expr.args[index], parameter.type, argumentRole(callee, index));
    const variable = variableFor(parameter.name, value);
    body = substitute(body, parameter, reference(variable, position));
    return { kind: 'let', variable, value };
  });
  return {
    kind: 'flwor',
    clauses,
    result: { kind: 'inlined-call', callee, operand: body, position },
    position,
  };
});

/** `%basex:inline` lifts the limit on size, and `%basex:inline(n)` sets it. */
function sizeLimitOf({ annotations }: UserFunction): number {
  const annotation = annotations.find(
    ({ name }) => name.uri === BASEX_NAMESPACE && name.local === 'inline',
  );
  return annotation ? Number(annotation.values[0] ?? Infinity) : LARGEST_BODY;
}

function canInline(callee: UserFunction): boolean {
  const { body } = callee;
  if (planSize(body) > sizeLimitOf(callee) || has(body, USES_FOCUS)) return false;
  // A variable is bound in one place only, and a body that loops gains little from inlining.
  let isSimple = true;
  forEachDescendant(body, (each: Expr) => {
    isSimple &&=
      each.kind !== 'user-call' &&
      each.kind !== 'dynamic-call' &&
      boundVariables(each).length === 0;
  });
  return isSimple;
}
