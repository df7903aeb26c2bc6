/** Built-ins that are compiled with their arguments, so that no more is computed than they need. */
import { located } from '../../../errors/xylite-error.js';
import { stringOf } from '../../../xdm/atomic/atomic.js';
import { atomizeOptional } from '../../../xdm/atomize.js';
import { XNode } from '../../../xdm/node.js';
import { sequenceOf, sliceOf, type Item } from '../../../xdm/sequence.js';
import { integerLiteral } from '../../plan/build.js';
import type { BuiltinCall, Expr } from '../../plan/expr.js';
import type { Compiler, Condition, Evaluator } from '../base/compiler.js';
import { compileStepExists } from '../paths/lazy-steps.js';
import { compilePlainPathExists } from '../paths/plain-path.js';
import { compileNth, isLazy } from '../paths/predicates.js';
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
  const length = count && integerLiteral(count);
  if (start === undefined || length === undefined || !isLazy(input)) return undefined;
  const produce = compiler.producer(input);
  const last = start + length - 1;
  return (frame) => {
    const items: Item[] = [];
    if (last > 0) produce(frame, (item) => items.push(item) >= last);
    return sliceOf(sequenceOf(items), start - 1, last);
  };
}

function compileConcat({ args, position }: BuiltinCall, compiler: Compiler): Evaluator {
  const parts = args.map((arg) => compiler.value(arg));
  return (frame) => {
    let text = '';
    try {
      for (const part of parts) {
        const value = part(frame);
        if (typeof value === 'string') text += value;
        else
          text +=
            value instanceof XNode ? value.stringValue() : stringOf(atomizeOptional(value) ?? '');
      }
    } catch (error) {
      throw located(error, position);
    }
    return text;
  };
}
