import { XyliteError } from '../../errors/xylite-error.js';
import type { Expr } from '../plan/expr.js';
import { compileCached } from './base/cached.js';
import type { Compiler, Evaluator } from './base/compiler.js';
import { codeOf } from './base/custom-code.js';
import { compileFullText } from './base/full-text-compiler.js';
import { compileBuiltinCall } from './calls/builtin-calls.js';
import { compileClosure, compileDynamicCall, compilePartialCall } from './calls/function-items.js';
import { compileIntrinsic } from './calls/intrinsics.js';
import { compileInlinedCall, compileUserCall } from './calls/user-calls.js';
import { compileArray, compileLookup, compileMap } from './collections/maps-and-arrays.js';
import { compileRange, compileSequence } from './collections/sequences.js';
import { compileFlwor } from './flwor/flwor.js';
import { compileKeyedFilter } from './joins/keyed-filter.js';
import { compileConstructor } from './nodes/constructors.js';
import { compileUpdate } from './nodes/updates.js';
import { compileArithmetic, compileUnary } from './operators/arithmetic.js';
import { compileChoice } from './operators/branches.js';
import { compileNodeComparison, compileValueComparison } from './operators/comparisons.js';
import { compileTry } from './operators/try-catch.js';
import { compileCast, compileCoerce, compileTypeTest } from './operators/type-operators.js';
import { compileMapping, compileRoot } from './paths/paths.js';
import { compilePlainPath } from './paths/plain-path.js';
import { compileFilter } from './paths/predicates.js';
import { compileSetOperation } from './paths/set-operations.js';
import { compileStep } from './paths/steps.js';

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
      return compileTry(expr, compiler, (handler) => compiler.value(handler));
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
    case 'custom':
      return codeOf(expr).value(expr.operands, compiler);
  }
}

function noFocus({ position }: Expr): never {
  const message =
    'There is no context item here. Open a database or start from doc(…); in a function, pass the node as an argument.';
  throw new XyliteError('XPDY0002', message, position);
}
