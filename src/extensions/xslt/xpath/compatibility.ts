/** XPath 1.0 compatibility mode. Where static types show that it changes nothing, it adds nothing. */
import {
  atomicItem,
  atomize,
  BOOLEAN,
  calculate,
  CODEPOINT_URI,
  compareDoubles,
  compareGeneral,
  compareValues,
  DateTime,
  Duration,
  effectiveBooleanValue,
  firstItem,
  INTEGER,
  isNumeric,
  isOfAtomicType,
  isSubtype,
  literal,
  located,
  one,
  Operand,
  satisfies,
  stringOf,
  tick,
  tryParseDouble,
  typeOf,
  XNode,
  xs,
  XsDouble,
  type ArithmeticOperator,
  type Ast,
  type Atomic,
  type BuiltinCall,
  type Comparison,
  type Compiler,
  type Condition,
  type Evaluator,
  type Expr,
  type LexicalScope,
  type Sequence,
  type SequenceType,
} from '../../../interface/index.js';
import { custom, mapped, STRING } from '../run/operations.js';
import { firstAtomic, numberOf, stringOfFirst, xslt1Number } from '../run/xpath1-values.js';

const DOUBLE = one(atomicItem(xs.double));
const NUMBER = one(atomicItem(xs.numeric));
const ATOMIC = one(atomicItem(xs.anyAtomicType));

type Checked = Ast.Arithmetic | Ast.Unary | Ast.Comparison | Ast.Binary;

export function checkAsXPath1(
  ast: Checked,
  lexical: LexicalScope,
  asXslt1: boolean,
): Expr | undefined {
  const { position } = ast;
  const boxed = asXslt1 ? xslt1Number : newDouble;
  switch (ast.kind) {
    case 'arithmetic':
      return ast.operations.reduce(
        (left, { operator, operand }) => arithmetic(operator, left, lexical.check(operand), boxed),
        lexical.check(ast.first),
      );
    case 'unary': {
      const factor = literal(ast.operator === '-' ? -1 : 1, position);
      return arithmetic('*', factor, lexical.check(ast.operand), boxed);
    }
    case 'range':
      return {
        kind: 'range',
        from: firstOf(lexical.check(ast.left)),
        to: firstOf(lexical.check(ast.right)),
        position,
      };
    case 'general-comparison':
      return comparison(ast.operator, lexical.check(ast.left), lexical.check(ast.right), lexical);
    default:
      return undefined;
  }
}

function newDouble(value: number): Atomic {
  return new XsDouble(value);
}

function isTextType({ item }: SequenceType): boolean {
  if (item.kind !== 'atomic') return item.kind === 'node';
  return item.type.derivesFrom(xs.string) || item.type === xs.untypedAtomic;
}

function isNumberType(type: SequenceType): boolean {
  return isOfAtomicType(type, xs.numeric);
}

/** `fn:number` of the first item; `undefined` for a value, such as a date, that stays what it is. */
function operandNumber(value: Sequence): number | undefined {
  if (typeof value === 'number') return value;
  if (value instanceof XsDouble) return value.value;
  const first = firstAtomic(value);
  return first instanceof DateTime || first instanceof Duration ? undefined : numberOf(first);
}

const CALCULATIONS: Readonly<Record<string, ((a: number, b: number) => number) | undefined>> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  div: (a, b) => a / b,
  mod: (a, b) => a % b,
};

function arithmetic(
  operator: ArithmeticOperator,
  left: Expr,
  right: Expr,
  boxed: (value: number) => Atomic,
): Expr {
  const { position } = left;
  const quickly = CALCULATIONS[operator];
  const givesNumber = [left, right]
    .map(typeOf)
    .every((type) => isTextType(type) || isNumberType(type));
  const numberType = quickly && boxed === newDouble ? DOUBLE : NUMBER;

  const slowly = (...values: Sequence[]): Sequence => {
    if (values.includes(undefined)) return new XsDouble(NaN);
    const [a, b] = values.map((value) => {
      const number = operandNumber(value);
      return number === undefined ? (firstAtomic(value) as Atomic) : new XsDouble(number);
    });
    return calculate(operator, a, b);
  };
  const value = (operands: readonly Expr[], compiler: Compiler): Evaluator => {
    const [leftOf, rightOf] = operands.map((operand) => new Operand(operand, compiler));
    return (frame) => {
      const first = leftOf.get(frame);
      const second = rightOf.get(frame);
      try {
        const a = operandNumber(first);
        const b = operandNumber(second);
        return quickly && a !== undefined && b !== undefined
          ? boxed(quickly(a, b))
          : slowly(first, second);
      } catch (error) {
        throw located(error, position);
      }
    };
  };
  return custom(
    { name: operator, type: givesNumber ? numberType : ATOMIC, value },
    [left, right],
    position,
  );
}

function comparison(operator: Comparison, left: Expr, right: Expr, lexical: LexicalScope): Expr {
  const { position } = left;
  const collation = lexical.collation();
  const types = [typeOf(left), typeOf(right)];
  const isEquality = operator === 'eq' || operator === 'ne';
  if ((isEquality && types.every(isTextType)) || types.every(isNumberType))
    return {
      kind: 'general-comparison',
      operator,
      left,
      right,
      collation,
      static: lexical.static,
      position,
    };

  const comparesCodepoints = isEquality && collation.uri === CODEPOINT_URI;
  const holdsFor = (a: Atomic, b: Atomic): boolean => {
    if (!isEquality || isNumeric(a) || isNumeric(b))
      return satisfies(operator, compareDoubles(numberOf(a), numberOf(b)));
    if (typeof a === 'string' || typeof b === 'string')
      return compareValues(operator, stringOf(a), stringOf(b), collation);
    return compareGeneral(operator, a, b, collation, lexical.static.namespaces);
  };
  const compare = (a: Sequence, b: Sequence): boolean => {
    if (typeof a === 'boolean' || typeof b === 'boolean')
      return satisfies(
        operator,
        Number(effectiveBooleanValue(a)) - Number(effectiveBooleanValue(b)),
      );
    if (a === undefined || b === undefined) return false;
    const others = atomize(b);
    return atomize(a).some((value) => {
      tick(others.length);
      return others.some((other) => holdsFor(value, other));
    });
  };

  const condition = (operands: readonly Expr[], compiler: Compiler): Condition => {
    const [leftOf, rightOf] = operands.map((operand) => new Operand(operand, compiler));
    return (frame) => {
      const first = leftOf.get(frame);
      const second = rightOf.get(frame);
      const a = plainValue(first);
      const b = a === undefined ? undefined : plainValue(second);
      if (a !== undefined && b !== undefined) {
        if (!isEquality || typeof a === 'number' || typeof b === 'number')
          return satisfies(operator, compareDoubles(asNumber(a), asNumber(b)));
        if (comparesCodepoints) return (a === b) === (operator === 'eq');
      }
      try {
        return compare(first, second);
      } catch (error) {
        throw located(error, position);
      }
    };
  };
  return custom(
    { name: operator, type: BOOLEAN, condition, value: condition },
    [left, right],
    position,
  );
}

/** One number or one piece of text, which is what most operands are. */
function plainValue(value: Sequence): string | number | undefined {
  if (typeof value === 'string' || typeof value === 'number') return value;
  if (value instanceof XNode) return value.stringValue();
  return value instanceof XsDouble ? value.value : undefined;
}

function asNumber(value: string | number): number {
  return typeof value === 'number' ? value : (tryParseDouble(value) ?? NaN);
}

export function firstOf(operand: Expr): Expr {
  const type = typeOf(operand);
  if (type.max <= 1) return operand;
  const first = { ...type, min: Math.min(type.min, 1), max: 1 };
  if (operand.kind !== 'step' || (operand.predicates.length === 0 && isShortAxis(operand.axis)))
    return mapped('first', first, operand, firstItem);
  // This stops at the first.
  return {
    kind: 'filter',
    input: operand,
    predicate: literal(1, operand.position),
    position: operand.position,
  };
}

function isShortAxis(axis: string): boolean {
  return axis === 'child' || axis === 'attribute';
}

/** `string(operand[1])`. */
export function firstString(operand: Expr): Expr {
  if (isSubtype(typeOf(operand), STRING)) return operand;
  const isLong = operand.kind === 'step' && !isShortAxis(operand.axis);
  return mapped('string', STRING, isLong ? firstOf(operand) : operand, stringOfFirst);
}

function firstNumber(operand: Expr): Expr {
  if (isSubtype(typeOf(operand), NUMBER)) return operand;
  return mapped('number', NUMBER, operand, (value) =>
    isNumeric(value) ? value : new XsDouble(numberOf(firstAtomic(value))),
  );
}

function asArgument(operand: Expr, type: SequenceType): Expr {
  if (type.max > 1) return operand;
  const target = type.item.kind === 'atomic' ? type.item.type : undefined;
  if (target === xs.double || target === xs.numeric) return firstNumber(operand);
  if (target !== xs.string) return firstOf(operand);
  const given = typeOf(operand);
  return isTextType(given) && given.max <= 1 && given.min >= type.min
    ? operand
    : firstString(operand);
}

export function withXPath1Arguments(call: Expr): Expr {
  if (call.kind === 'builtin-call') {
    const args = call.args.map((arg, index) =>
      asArgument(arg, call.callee.parameterAt(index).type),
    );
    return args.every((arg, index) => arg === call.args[index]) ? call : { ...call, args };
  }
  if (call.kind === 'cast') return { ...call, operand: firstOf(call.operand) };
  if (call.kind !== 'user-call') return call;
  return {
    ...call,
    args: call.args.map((arg, index) => asArgument(arg, call.callee.parameters[index].type)),
  };
}

/** For `asXslt1`: a sum takes any text, and a double is written without an exponent. */
export function withXslt1Numbers(call: BuiltinCall): Expr {
  const { callee, args } = call;
  if (callee.builtin.name === 'fn:sum' && args.length === 1) {
    return mapped('sum', NUMBER, args[0], (values) =>
      xslt1Number(atomize(values).reduce<number>((sum, value) => sum + numberOf(value), 0)),
    );
  }
  if (!isNumberType(callee.result) || isSubtype(callee.result, INTEGER) || callee.result.max > 1)
    return call;
  return mapped('number', { ...NUMBER, min: callee.result.min }, call, (value) =>
    value instanceof XsDouble ? xslt1Number(value.value) : value,
  );
}
