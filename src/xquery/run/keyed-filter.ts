import { lengthOf } from '../../xdm/sequence.js';
import type { KeyedFilter } from '../plan/expr.js';
import type { Compiler, Counter, Evaluator } from './compiler.js';

export function compileKeyedFilter(
  { input, comparison, position }: KeyedFilter,
  compiler: Compiler,
): Evaluator {
  return compiler.value({ kind: 'filter', input, predicate: comparison, position });
}

export function countKeyedFilter(expr: KeyedFilter, compiler: Compiler): Counter {
  const evaluate = compileKeyedFilter(expr, compiler);
  return (frame) => lengthOf(evaluate(frame));
}
