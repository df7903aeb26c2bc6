import { derivedOf } from './derived.js';
import type { BuiltinCall, Expr } from './expr.js';
import { forEachOperand } from './operands.js';

/** How many levels of the plan lead to its deepest call of a query's function; 0 if it makes none. */
export function callHeight(expr: Expr): number {
  return (derivedOf(expr).callHeight ??= measure(expr));
}

function measure(expr: Expr): number {
  if (expr.kind === 'closure') return 0;
  let below = 0;
  forEachOperand(expr, (operand) => (below = Math.max(below, callHeight(operand))));
  const calls =
    expr.kind === 'user-call' ||
    expr.kind === 'dynamic-call' ||
    (expr.kind === 'custom' && expr.operation.calls === true) ||
    (expr.kind === 'builtin-call' && mayCallBack(expr));
  if (below === 0 && !calls) return 0;
  // The clauses of a loop call one another.
  return below + 1 + (expr.kind === 'flwor' ? expr.clauses.length : 0);
}

/** A map of options may hold a function too. */
function mayCallBack({ callee, args }: BuiltinCall): boolean {
  return args.some((_arg, index) => {
    const { name, type } = callee.parameterAt(index);
    return type.item.kind === 'function' || name === 'options';
  });
}
