/** Built-ins that are compiled with their arguments, so that no more is computed than they need. */
import { located } from '../../../errors/xylite-error.js';
import { stringOf } from '../../../xdm/atomic/atomic.js';
import { toDouble, type Numeric } from '../../../xdm/atomic/numeric.js';
import { atomize, atomizeOptional, isAtomic } from '../../../xdm/atomize.js';
import type { FunctionItem } from '../../../xdm/function-item.js';
import { XNode } from '../../../xdm/node.js';
import {
  appendItems,
  sequenceOf,
  sliceOf,
  type Item,
  type Sequence,
} from '../../../xdm/sequence.js';
import { isSubtype } from '../../../xdm/type-match.js';
import { integerLiteral } from '../../plan/build.js';
import type { BuiltinCall, Expr } from '../../plan/expr.js';
import { typeOf } from '../../plan/static-type.js';
import { INTEGER } from '../../plan/type-algebra.js';
import type { Compiler, Condition, Evaluator, Producer } from '../base/compiler.js';
import { isLazy } from '../base/laziness.js';
import { produceItems } from '../base/producers.js';
import { compileStepExists } from '../paths/lazy-steps.js';
import { compilePlainPathExists } from '../paths/plain-path.js';
import { compileNth } from '../paths/predicates.js';
import { compileParameter } from './builtin-calls.js';
import { compileExtreme } from './extremes.js';
import { compileSum } from './summing.js';

export function compileExists(expr: Expr, compiler: Compiler): Condition {
  const stepExists =
    expr.kind === 'step' &&
    (compilePlainPathExists(expr, compiler) ?? compileStepExists(expr, compiler));
  if (stepExists) return stepExists;
  if (isLazy(expr)) {
    const produce = compiler.producer(expr);
    return (frame) => produce(frame, stop);
  }
  const evaluate = compiler.value(expr);
  return (frame) => evaluate(frame) !== undefined;
}

const stop = (): boolean => true;

function negated(holds: Condition): Condition {
  return (frame) => !holds(frame);
}

export function compileIntrinsicCondition(
  { callee, args }: BuiltinCall,
  compiler: Compiler,
): Condition | undefined {
  switch (callee.builtin.name) {
    case 'fn:exists':
      return compileExists(args[0], compiler);
    case 'fn:empty':
      return negated(compileExists(args[0], compiler));
    case 'fn:boolean':
      return compiler.condition(args[0]);
    case 'fn:not':
      return negated(compiler.condition(args[0]));
    default:
      return undefined;
  }
}

export function compileIntrinsic(expr: BuiltinCall, compiler: Compiler): Evaluator | undefined {
  const { args } = expr;
  switch (expr.callee.builtin.name) {
    case 'fn:count':
      return compiler.counter(args[0]);
    case 'fn:sum':
      return compileSum(expr, compiler);
    case 'fn:max':
    case 'fn:min':
      return compileExtreme(expr, compiler);
    case 'fn:head':
      return isLazy(args[0]) ? compileNth(args[0], 1, compiler) : undefined;
    case 'fn:subsequence':
      return compileSubsequence(args, compiler);
    case 'fn:concat':
      return compileConcat(expr, compiler);
    default:
      return compileIntrinsicCondition(expr, compiler);
  }
}

function compileSubsequence(
  [input, startAt, count]: readonly Expr[],
  compiler: Compiler,
): Evaluator | undefined {
  const start = integerLiteral(startAt);
  if (start === undefined || !count || !isLazy(input)) return undefined;
  // Only a loop is sure to be worth counting through for a length that is not known yet.
  const isFit =
    integerLiteral(count) !== undefined ||
    (['flwor', 'simple-map', 'path'].includes(input.kind) && isSubtype(typeOf(count), INTEGER));
  if (!isFit) return undefined;
  const produce = compiler.producer(input);
  const length = compiler.value(count);
  return (frame) => {
    const last = start + toDouble(length(frame) as Numeric) - 1;
    const items: Item[] = [];
    if (last > 0)
      produce(frame, (item) => {
        appendItems(items, item);
        return items.length >= last;
      });
    return sliceOf(sequenceOf(items), start - 1, Math.min(last, items.length));
  };
}

/** `fn:for-each` and `fn:filter`, which call their function for no more items than are wanted. */
export function produceHigherOrder(expr: BuiltinCall, compiler: Compiler): Producer {
  const produce = compiler.producer(expr.args[0]);
  const evaluate = compileParameter(expr, 1, compiler);
  const filters = expr.callee.builtin.name === 'fn:filter';
  return (frame, sink) => {
    const action = evaluate(frame) as FunctionItem;
    return produce(frame, (item) => {
      let result: Sequence;
      try {
        result = action.callOne(item);
      } catch (error) {
        throw located(error, expr.position);
      }
      return filters ? result === true && sink(item) : produceItems(result, sink);
    });
  };
}

function compileConcat(
  { args, position, static: { revised } }: BuiltinCall,
  compiler: Compiler,
): Evaluator {
  const parts = args.map((arg) => compiler.value(arg));
  return (frame) => {
    let text = '';
    try {
      for (const part of parts) {
        const value = part(frame);
        if (typeof value === 'string') text += value;
        else if (value instanceof XNode) text += value.stringValue();
        else if (revised && !isAtomic(value)) text += atomize(value).map(stringOf).join('');
        else text += stringOf(atomizeOptional(value) ?? '');
      }
    } catch (error) {
      throw located(error, position);
    }
    return text;
  };
}
