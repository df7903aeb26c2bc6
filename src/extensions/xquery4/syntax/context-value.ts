import {
  has,
  literal,
  mapOperands,
  NEW_FOCUS,
  reference,
  standardCall,
  USES_FOCUS,
  type Ast,
  type Expr,
  type LexicalScope,
  type Variable,
} from '../../../interface/index.js';
import { sugar } from './sugar.js';

/**
 * Checks an expression whose context is a whole sequence, as after `->` and in `fn { … }`. The
 * variable takes the place of the focus, so the plan needs nothing new.
 */
function checkWithContext(ast: Ast.Expr, variable: Variable, scope: LexicalScope): Expr {
  const substitute = (expr: Expr): Expr => {
    if (!has(expr, USES_FOCUS)) return expr;
    const { position } = expr;
    const value = reference(variable, position);
    if (expr.kind === 'context') return value;
    if (expr.kind === 'position' || expr.kind === 'last') return literal(1, position);
    const changed = mapOperands(expr, (operand, role) =>
      role & NEW_FOCUS ? operand : substitute(operand),
    );
    if (changed.kind !== 'builtin-call' || !changed.callee.builtin.traits.focus) return changed;
    const call = (local: string, operand: Expr): Expr =>
      standardCall(local, [operand], scope.static, position);
    const { local } = changed.callee.name;
    if (local === 'string-length' || local === 'normalize-space')
      return call(local, call('string', value));
    // Such as `function-lookup`, which can keep one item only, and must run if there is none.
    const input = call('head', {
      kind: 'sequence',
      operands: [value, literal('', position)],
      position,
    });
    return { kind: 'simple-map', input, each: changed, position };
  };
  return substitute(scope.withFocusType(variable.type).check(ast));
}

/** For the place where `context` has just been bound. */
export function withContext(context: Ast.Variable, body: Ast.Expr): Ast.Expr {
  return sugar(body.position, (scope) => {
    const variable = scope.findLocal(scope.names.resolve(context.name)) as Variable;
    return checkWithContext(body, variable, scope);
  });
}
