/** Arithmetic that is known to be on doubles, with no object for any value on the way. */
import { toDouble, XsDouble, type Numeric } from '../../../xdm/atomic/numeric.js';
import { xs, type AtomicType } from '../../../xdm/atomic/types.js';
import type { Arithmetic, Expr, Operation } from '../../plan/expr.js';
import { typeOf } from '../../plan/static-type.js';
import { isOfAtomicType } from '../../plan/type-algebra.js';
import type { Compiler, Evaluator, Frame } from '../base/compiler.js';

/** Leaves a double in `result`, since V8 would allocate one that a closure returns. */
type Computation = (frame: Frame) => void;
const result = new Float64Array(1);

/** `undefined` unless the last operation is certain to meet a double and another number. */
export function compileDoubles(expr: Arithmetic, compiler: Compiler): Evaluator | undefined {
  const compute = computationOf(expr, compiler);
  if (!compute) return undefined;
  return (frame) => {
    compute(frame);
    return new XsDouble(result[0]);
  };
}

function isOne(expr: Expr, atomic: AtomicType): boolean {
  const type = typeOf(expr);
  return type.min === 1 && type.max === 1 && isOfAtomicType(type, atomic);
}

/** All but the last operation. */
export function leftOperandOf({ first, operations, position }: Arithmetic): Expr {
  if (operations.length === 1) return first;
  return { kind: 'arithmetic', first, operations: operations.slice(0, -1), position };
}

/** A longer chain runs as a loop, so that its length does not become stack depth. */
export const MOST_NESTED = 32;

function computationOf(expr: Expr, compiler: Compiler): Computation | undefined {
  if (expr.kind !== 'arithmetic' || expr.operations.length > MOST_NESTED) return undefined;
  const { operator, operand } = expr.operations[expr.operations.length - 1];
  if (operator === 'idiv' || !isOne(expr, xs.double) || !isOne(operand, xs.numeric))
    return undefined;
  const left = leftOperandOf(expr);
  if (!isOne(left, xs.numeric)) return undefined;
  return binary(operator, new DoubleOperand(left, compiler), new DoubleOperand(operand, compiler));
}

/** One number, promoted to a double. `get` is small, so that it is inlined and allocates nothing. */
class DoubleOperand {
  readonly #slot: number = -1;
  readonly #constant: number = NaN;
  readonly #compute: Computation | undefined;

  constructor(expr: Expr, compiler: Compiler) {
    if (expr.kind === 'literal') this.#constant = toDouble(expr.value as Numeric);
    else if (expr.kind === 'variable') this.#slot = compiler.slotOf(expr.variable);
    else this.#compute = computationOf(expr, compiler) ?? promoting(compiler.value(expr));
  }

  get(frame: Frame): number {
    if (this.#slot >= 0) return promoted(frame.slots[this.#slot] as Numeric);
    if (!this.#compute) return this.#constant;
    this.#compute(frame);
    return result[0];
  }
}

function promoted(value: Numeric): number {
  if (typeof value === 'number') return value;
  return value instanceof XsDouble ? value.value : toDouble(value);
}

function promoting(evaluate: Evaluator): Computation {
  return (frame) => {
    result[0] = promoted(evaluate(frame) as Numeric);
  };
}

function binary(
  operator: Exclude<Operation['operator'], 'idiv'>,
  left: DoubleOperand,
  right: DoubleOperand,
): Computation {
  switch (operator) {
    case '+':
      return (frame) => void (result[0] = left.get(frame) + right.get(frame));
    case '-':
      return (frame) => void (result[0] = left.get(frame) - right.get(frame));
    case '*':
      return (frame) => void (result[0] = left.get(frame) * right.get(frame));
    case 'div':
      return (frame) => void (result[0] = left.get(frame) / right.get(frame));
    case 'mod':
      return (frame) => void (result[0] = left.get(frame) % right.get(frame));
  }
}
