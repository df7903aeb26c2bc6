import { located } from '../../../errors/xylite-error.js';
import { calculate, negate, unaryPlus } from '../../../xdm/atomic/arithmetic.js';
import { BoxedAtomic, type Atomic } from '../../../xdm/atomic/atomic.js';
import { parseDouble, XsDouble } from '../../../xdm/atomic/numeric.js';
import { atomizeOptional } from '../../../xdm/atomize.js';
import { XNode } from '../../../xdm/node.js';
import type { Sequence } from '../../../xdm/sequence.js';
import type { Arithmetic, Operation, Unary } from '../../plan/expr.js';
import type { Compiler, Evaluator } from '../base/compiler.js';
import { Operand } from '../base/operand.js';
import { compileDoubles, leftOperandOf, MOST_NESTED } from './doubles.js';

const MAX_INT32 = 2 ** 31 - 1;

export function compileArithmetic(expr: Arithmetic, compiler: Compiler): Evaluator {
  const onDoubles = compileDoubles(expr, compiler);
  if (onDoubles) return onDoubles;
  const { first, operations } = expr;
  const last = operations[operations.length - 1];
  if (operations.length <= MOST_NESTED) {
    const left = leftOperandOf(expr);
    return binary(new Operand(left, compiler), new Operand(last.operand, compiler), last);
  }
  const start = compiler.value(first);
  const operands = operations.map(({ operand }) => compiler.value(operand));
  return (frame) =>
    operations.reduce(
      (left, operation, index) => operate(left, operands[index](frame), operation),
      start(frame),
    );
}

/** Each operator has its own closure, which settles safe integers without a call. */
function binary(left: Operand, right: Operand, operation: Operation): Evaluator {
  switch (operation.operator) {
    case '+':
      return (frame) => {
        const a = left.get(frame);
        const b = right.get(frame);
        const isSafe =
          typeof a === 'number' && typeof b === 'number' && Number.isSafeInteger(a + b);
        return isSafe ? a + b : operate(a, b, operation);
      };
    case '-':
      return (frame) => {
        const a = left.get(frame);
        const b = right.get(frame);
        const isSafe =
          typeof a === 'number' && typeof b === 'number' && Number.isSafeInteger(a - b);
        return isSafe ? a - b : operate(a, b, operation);
      };
    case '*':
      return (frame) => {
        const a = left.get(frame);
        const b = right.get(frame);
        const isSafe =
          typeof a === 'number' && typeof b === 'number' && Number.isSafeInteger(a * b);
        // Adding 0 turns -0 into 0.
        return isSafe ? a * b + 0 : operate(a, b, operation);
      };
    case 'mod':
      return (frame) => {
        const a = left.get(frame);
        const b = right.get(frame);
        // Once `%` has met a number beyond 32 bits, V8 makes it slow for all.
        return isSmallCount(a) && isSmallCount(b) && b > 0
          ? (a | 0) % (b | 0)
          : operate(a, b, operation);
      };
    default:
      return (frame) => operate(left.get(frame), right.get(frame), operation);
  }
}

function isSmallCount(value: Sequence): value is number {
  return typeof value === 'number' && value >= 0 && value <= MAX_INT32;
}

function operate(left: Sequence, right: Sequence, { operator, position }: Operation): Sequence {
  if (left === undefined || right === undefined) return undefined;
  try {
    const a = operandValue(left);
    const b = operandValue(right);
    return a === undefined || b === undefined ? undefined : calculate(operator, a, b);
  } catch (error) {
    throw located(error, position);
  }
}

function operandValue(value: Sequence): Atomic | undefined {
  if (typeof value === 'number' || value instanceof BoxedAtomic) return value;
  const text = value instanceof XNode ? value.untypedText() : undefined;
  return text === undefined ? atomizeOptional(value) : new XsDouble(parseDouble(text));
}

export function compileUnary({ kind, operand, position }: Unary, compiler: Compiler): Evaluator {
  const evaluate = compiler.value(operand);
  const apply = kind === 'negate' ? negate : unaryPlus;
  return (frame) => {
    const value = evaluate(frame);
    try {
      const atomic = operandValue(value);
      return atomic === undefined ? undefined : apply(atomic);
    } catch (error) {
      throw located(error, position);
    }
  };
}
