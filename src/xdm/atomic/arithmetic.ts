/** XQuery's arithmetic operators on single atomic values. */
import { XyliteError } from '../../errors/xylite-error.js';
import { atomicTypeOf, TypedInteger, Untyped, type Atomic, type Integer } from './atomic.js';
import { calculateTemporal } from './date-arithmetic.js';
import { Decimal } from './decimal.js';
import {
  addIntegers,
  divideIntegers,
  divisionByZero,
  integerFromDouble,
  modIntegers,
  multiplyIntegers,
  negateInteger,
  subtractIntegers,
} from './integer.js';
import {
  formatDouble,
  isNumeric,
  isPlainNumber,
  parseDouble,
  toDecimal,
  toDouble,
  toFloat,
  XsDouble,
  XsFloat,
  type Numeric,
} from './numeric.js';

export type ArithmeticOperator = '+' | '-' | '*' | 'div' | 'idiv' | 'mod';

export function calculate(operator: ArithmeticOperator, left: Atomic, right: Atomic): Atomic {
  if (typeof left === 'number' && typeof right === 'number') {
    return calculateIntegers(operator, left, right);
  }
  if (isPlainNumber(left) && isPlainNumber(right) && operator !== 'idiv') {
    return new XsDouble(calculateDoubles(operator, plainValue(left), plainValue(right)));
  }
  if (left instanceof Decimal) {
    if (right instanceof Decimal) return calculateDecimals(operator, left, right);
    if (typeof right === 'number') return calculateDecimals(operator, left, Decimal.of(right));
  } else if (typeof left === 'number' && right instanceof Decimal) {
    return calculateDecimals(operator, Decimal.of(left), right);
  }
  const first = operand(left);
  const second = operand(right);
  if (isNumeric(first) && isNumeric(second)) return calculateNumerics(operator, first, second);
  const result = calculateTemporal(operator, first, second);
  if (result !== undefined) return result;
  const types = `xs:${atomicTypeOf(left).name} and xs:${atomicTypeOf(right).name}`;
  const joinsStrings = operator === '+' && (typeof left === 'string' || typeof right === 'string');
  const advice = joinsStrings ? ' Join strings with ||, or convert them with number().' : '';
  throw new XyliteError('XPTY0004', `'${operator}' is not defined for ${types}.${advice}`);
}

function plainValue(value: number | XsDouble): number {
  return typeof value === 'number' ? value : value.value;
}

function operand(value: Atomic): Atomic {
  if (value instanceof Untyped) return new XsDouble(parseDouble(value.value));
  return value instanceof TypedInteger ? value.value : value;
}

function calculateNumerics(operator: ArithmeticOperator, left: Numeric, right: Numeric): Numeric {
  if (left instanceof XsDouble || right instanceof XsDouble) {
    if (operator === 'idiv') return integerDivideDoubles(toDouble(left), toDouble(right));
    return new XsDouble(calculateDoubles(operator, toDouble(left), toDouble(right)));
  }
  if (left instanceof XsFloat || right instanceof XsFloat) {
    if (operator === 'idiv')
      return integerDivideDoubles(toFloat(left), toFloat(right), Math.fround);
    return new XsFloat(calculateDoubles(operator, toFloat(left), toFloat(right)));
  }
  if (typeof left !== 'object' && typeof right !== 'object') {
    return calculateIntegers(operator, left, right);
  }
  return calculateDecimals(operator, toDecimal(left), toDecimal(right));
}

function calculateIntegers(operator: ArithmeticOperator, left: Integer, right: Integer): Numeric {
  switch (operator) {
    case '+':
      return addIntegers(left, right);
    case '-':
      return subtractIntegers(left, right);
    case '*':
      return multiplyIntegers(left, right);
    case 'div':
      return Decimal.of(left).divide(Decimal.of(right));
    case 'idiv':
      return divideIntegers(left, right);
    case 'mod':
      return modIntegers(left, right);
  }
}

function calculateDecimals(operator: ArithmeticOperator, left: Decimal, right: Decimal): Numeric {
  switch (operator) {
    case '+':
      return left.add(right);
    case '-':
      return left.subtract(right);
    case '*':
      return left.multiply(right);
    case 'div':
      return left.divide(right);
    case 'idiv':
      return left.integerDivide(right);
    case 'mod':
      return left.mod(right);
  }
}

function calculateDoubles(
  operator: Exclude<ArithmeticOperator, 'idiv'>,
  left: number,
  right: number,
): number {
  switch (operator) {
    case '+':
      return left + right;
    case '-':
      return left - right;
    case '*':
      return left * right;
    case 'div':
      return left / right;
    case 'mod':
      return left % right;
  }
}

function integerDivideDoubles(
  left: number,
  right: number,
  round: (quotient: number) => number = Number,
): Integer {
  if (right === 0) throw divisionByZero();
  const quotient = round(left / right);
  if (Number.isFinite(quotient)) return integerFromDouble(Math.trunc(quotient));
  const division = `${formatDouble(left)} idiv ${formatDouble(right)}`;
  throw new XyliteError('FOAR0002', `${division} has no integer result.`);
}

export function negate(value: Atomic): Numeric {
  const number = signedOperand(value, '-');
  if (typeof number !== 'object') return negateInteger(number);
  if (number instanceof Decimal) return number.negate();
  return number instanceof XsFloat ? new XsFloat(-number.value) : new XsDouble(-number.value);
}

export function unaryPlus(value: Atomic): Numeric {
  return signedOperand(value, '+');
}

function signedOperand(value: Atomic, sign: string): Integer | Decimal | XsDouble | XsFloat {
  const number = operand(value);
  if (isNumeric(number) && !(number instanceof TypedInteger)) return number;
  const type = atomicTypeOf(value).name;
  throw new XyliteError('XPTY0004', `The sign '${sign}' needs a number, not an xs:${type}.`);
}
