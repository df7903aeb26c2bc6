import type { Custom, CustomOperation, Expr } from '../../plan/expr.js';
import type { Compiler, Condition, Evaluator, Writer } from './compiler.js';

/** How a custom node is compiled. Rewrites replace its operands, so it is given them. */
export interface CustomCode extends CustomOperation {
  value(operands: readonly Expr[], compiler: Compiler): Evaluator;
  condition?(operands: readonly Expr[], compiler: Compiler): Condition;
  writer?(operands: readonly Expr[], compiler: Compiler): Writer;
}

export function codeOf({ operation }: Custom): CustomCode {
  return operation as CustomCode;
}
