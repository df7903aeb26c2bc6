import { standardCall } from '../../check/calls.js';
import { integerLiteral, isCallOf } from '../../plan/build.js';
import { oriented } from '../../plan/comparisons.js';
import { rule } from '../rewriting/rule.js';

const REPLACEMENTS = new Map([
  ['gt 0', 'exists'],
  ['ne 0', 'exists'],
  ['ge 1', 'exists'],
  ['eq 0', 'empty'],
  ['le 0', 'empty'],
  ['lt 1', 'empty'],
]);

/** `count(E) > 0` → `exists(E)`, which stops at the first item. */
export const countToExists = rule('count-to-exists', (expr) => {
  const comparison = oriented(expr, (operand) => isCallOf(operand, 'fn:count'));
  if (comparison?.left.kind !== 'builtin-call') return undefined;
  const name = REPLACEMENTS.get(`${comparison.operator} ${integerLiteral(comparison.right)}`);
  return name === undefined
    ? undefined
    : standardCall(name, comparison.left.args, comparison.static, expr.position);
});
