import { XyliteError } from '../../errors/xylite-error.js';
import { compileFullText } from '../../extensions/fulltext/query/compile.js';
import type { Expr } from '../plan/expr.js';
import { compileUpdate } from '../update/compile.js';
import { compileArithmetic, compileUnary } from './arithmetic.js';
import { compileChoice } from './branches.js';
import { compileBuiltinCall } from './builtin-calls.js';
import { compileCached } from './cached.js';
import { compileNodeComparison, compileValueComparison } from './comparisons.js';
import type { Compiler, Evaluator } from './compiler.js';
import { compileConstructor } from './constructors.js';
import { compileFlwor } from './flwor.js';
import { compileClosure, compileDynamicCall, compilePartialCall } from './function-items.js';
import { compileIntrinsic } from './intrinsics.js';
import { compileKeyedFilter } from './keyed-filter.js';
import { compileArray, compileLookup, compileMap } from './maps-and-arrays.js';
import { compileMapping, compileRoot } from './paths.js';
import { compilePlainPath } from './plain-path.js';
import { compileFilter } from './predicates.js';
import { compileRange, compileSequence } from './sequences.js';
import { compileSetOperation } from './set-operations.js';
import { compileStep } from './steps.js';
import { compileTry } from './try-catch.js';
import { compileCast, compileCoerce, compileTypeTest } from './type-operators.js';
import { compileInlinedCall, compileUserCall } from './user-calls.js';

/** Compiles any expression for its value. */
export function compileValue(expr: Expr, compiler: Compiler): Evaluator {
  switch (expr.kind) {
    case 'literal': {
      const { value } = expr;
      return () => value;
    }
    case 'variable': {
      const slot = compiler.slotOf(expr.variable);
      return (frame) => frame.slots[slot];
    }
    case 'global': {
      const cell = compiler.runtime.cellOf(expr.global);
      return () => cell.get(expr.position);
    }
    case 'context':
      return (frame) => (frame.size > 0 ? frame.item : noFocus(expr));
    case 'position':
      return (frame) => (frame.size > 0 ? frame.position : noFocus(expr));
    case 'last':
      return (frame) => (frame.size > 0 ? frame.size : noFocus(expr));
    case 'root':
      return compileRoot(expr, compiler);
    case 'sequence':
      return compileSequence(expr, compiler);
    case 'and':
    case 'or':
    case 'general-comparison':
    case 'some':
    case 'every':
      return compiler.condition(expr);
    case 'union':
    case 'intersect':
    case 'except':
      return compileSetOperation(expr, compiler);
    case 'range':
      return compileRange(expr, compiler);
    case 'arithmetic':
      return compileArithmetic(expr, compiler);
    case 'negate':
    case 'plus':
      return compileUnary(expr, compiler);
    case 'value-comparison':
      return compileValueComparison(expr, compiler, undefined);
    case 'node-comparison':
      return compileNodeComparison(expr, compiler);
    case 'instance-of':
    case 'treat':
      return compileTypeTest(expr, compiler);
    case 'convert':
    case 'require':
      return compileCoerce(expr, compiler);
    case 'cast':
    case 'castable':
      return compileCast(expr, compiler);
    case 'step':
      return compilePlainPath(expr, compiler) ?? compileStep(expr, compiler);
    case 'path':
    case 'simple-map':
      return compileMapping(expr, compiler);
    case 'filter':
      return compileFilter(expr, compiler);
    case 'keyed-filter':
      return compileKeyedFilter(expr, compiler);
    case 'cached':
      return compileCached(expr, compiler);
    case 'lookup':
      return compileLookup(expr, compiler);
    case 'builtin-call':
      return compileIntrinsic(expr, compiler) ?? compileBuiltinCall(expr, compiler);
    case 'user-call':
      return compileUserCall(expr, compiler, false);
    case 'inlined-call':
      return compileInlinedCall<void, ReturnType<Evaluator>>(expr, compiler.value(expr.operand));
    case 'dynamic-call':
      return compileDynamicCall(expr, compiler, false);
    case 'partial-call':
      return compilePartialCall(expr, compiler);
    case 'closure':
      return compileClosure(expr, compiler);
    case 'map':
      return compileMap(expr, compiler);
    case 'square-array':
    case 'curly-array':
      return compileArray(expr, compiler);
    case 'flwor':
      return compileFlwor(expr, compiler);
    case 'if':
    case 'switch':
    case 'typeswitch':
      return compileChoice<void, ReturnType<Evaluator>>(expr, compiler, (branch) =>
        compiler.value(branch),
      );
    case 'try':
      return compileTry(expr, compiler);
    case 'element':
    case 'leaf':
    case 'document':
      return compileConstructor(expr, compiler);
    case 'update':
    case 'copy-modify':
    case 'transform-with':
      return compileUpdate(expr, compiler);
    case 'full-text':
      return compileFullText(expr, compiler);
  }
}

function noFocus({ position }: Expr): never {
  const message =
    'There is no context item here. Open a database or start from doc(…); in a function, pass the node as an argument.';
  throw new XyliteError('XPDY0002', message, position);
}
