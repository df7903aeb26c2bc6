import { isCallOf } from '../../plan/build.js';
import type { Expr } from '../../plan/expr.js';
import { typeOf, yieldsNodes } from '../../plan/static-type.js';

/** Whether an expression's items can come one by one, so that stopping early saves work. */
export function isLazy(expr: Expr): boolean {
  switch (expr.kind) {
    case 'step':
    case 'filter':
    case 'keyed-filter':
    case 'flwor':
    case 'simple-map':
    case 'sequence':
    case 'if':
    case 'switch':
    case 'typeswitch':
      return true;
    case 'path':
      // Nodes would have to be sorted.
      return typeOf(expr.each).item.kind === 'atomic' && yieldsNodes(expr.input);
    case 'user-call':
      return typeOf(expr).max > 1;
    case 'inlined-call':
    case 'cached':
      return isLazy(expr.operand);
    case 'convert':
      return expr.type.max > 1 && isLazy(expr.operand);
    default:
      return isCallOf(expr, 'fn:for-each') || isCallOf(expr, 'fn:filter');
  }
}

/** Whether its whole value may cost nothing, so that cutting that beats counting up to a position. */
export function mayBeAtHand(expr: Expr): boolean {
  return !isLazy(expr) || ['cached', 'user-call', 'inlined-call', 'convert'].includes(expr.kind);
}
