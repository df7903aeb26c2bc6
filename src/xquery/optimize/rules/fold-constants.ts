import { XyliteError } from '../../../errors/xylite-error.js';
import { calculate, negate } from '../../../xdm/atomic/arithmetic.js';
import type { Atomic } from '../../../xdm/atomic/atomic.js';
import { cast } from '../../../xdm/atomic/cast.js';
import { compareValues } from '../../../xdm/atomic/compare.js';
import { isNumeric } from '../../../xdm/atomic/numeric.js';
import { effectiveBooleanValue, isAtomic } from '../../../xdm/atomize.js';
import { appendItems, sequenceOf, type Item } from '../../../xdm/sequence.js';
import { isSubtype } from '../../../xdm/type-match.js';
import { isCallOf, literal } from '../../plan/build.js';
import type { Expr } from '../../plan/expr.js';
import { typeOf } from '../../plan/static-type.js';
import { rule } from '../rewriting/rule.js';

/** `2 * 3` → `6`, `if (true()) then a else b` → `a`. What would fail is left to fail when it runs. */
export const foldConstants = rule('fold-constants', (expr) => {
  try {
    return fold(expr);
  } catch (error) {
    if (error instanceof XyliteError && !error.code.startsWith('xylite:')) return undefined;
    throw error;
  }
});

function constantOf(expr: Expr): Atomic | undefined {
  return expr.kind === 'literal' && isAtomic(expr.value) ? expr.value : undefined;
}

/** Dates are left alone, as what they give depends on the timezone of the run. */
function plainConstantOf(expr: Expr): Atomic | undefined {
  const value = constantOf(expr);
  return typeof value === 'string' || isNumeric(value) ? value : undefined;
}

function fold(expr: Expr): Expr | undefined {
  const { position } = expr;
  switch (expr.kind) {
    case 'builtin-call':
      if (isCallOf(expr, 'fn:true') || isCallOf(expr, 'fn:false'))
        return literal(isCallOf(expr, 'fn:true'), position);
      return undefined;
    case 'negate': {
      const value = plainConstantOf(expr.operand);
      return value === undefined ? undefined : literal(negate(value), position);
    }
    case 'arithmetic': {
      let value = plainConstantOf(expr.first);
      for (const { operator, operand } of expr.operations) {
        const other = plainConstantOf(operand);
        if (value === undefined || other === undefined) return undefined;
        value = calculate(operator, value, other);
      }
      return literal(value, position);
    }
    case 'value-comparison':
    case 'general-comparison': {
      const left = plainConstantOf(expr.left);
      const right = plainConstantOf(expr.right);
      if (left === undefined || right === undefined) return undefined;
      const { compare = compareValues } = expr;
      return literal(compare(expr.operator, left, right, expr.collation), position);
    }
    case 'cast': {
      const value = plainConstantOf(expr.operand);
      if (value === undefined || expr.list) return undefined;
      return literal(cast(value, expr.type, expr.static.namespaces), position);
    }
    case 'sequence': {
      const items: Item[] = [];
      for (const operand of expr.operands) {
        if (operand.kind !== 'literal') return undefined;
        appendItems(items, operand.value);
      }
      return literal(sequenceOf(items), position);
    }
    case 'if':
      if (expr.condition.kind !== 'literal') return undefined;
      return effectiveBooleanValue(expr.condition.value) ? expr.whenTrue : expr.whenFalse;
    case 'convert':
    case 'require':
    case 'treat':
      return isSubtype(typeOf(expr.operand), expr.type) ? expr.operand : undefined;
    default:
      return undefined;
  }
}
