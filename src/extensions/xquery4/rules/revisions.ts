/** Expressions of 3.1 that take a sequence in 4.0 where they took one item. */
import {
  ANY_ITEM,
  ANY_SEQUENCE,
  appendItems,
  atomize,
  atomizedType,
  describeValue,
  FunctionItem,
  isMany,
  one,
  QName,
  readType,
  reference,
  sameValue,
  sequenceOf,
  toArray,
  typeOf,
  variableFor,
  variableOfType,
  xs,
  XyliteError,
  type Atomic,
  type CustomCode,
  type Expr,
  type Item,
  type LexicalScope,
  type Sequence,
  type SequenceType,
} from '../../../interface/index.js';
import { applied } from '../syntax/sugar.js';
import { coerce, firstToAccept } from '../types/coercion.js';
import { NativeFunction } from '../types/native-function.js';
import { comparingByDrafts } from './comparisons.js';
import { mayBePositionList, positionTest, withPositions } from '../syntax/positions.js';

export function revise(expr: Expr, scope: LexicalScope): Expr {
  return withSequences(scope.static.version === '4.0' ? comparingByDrafts(expr) : expr, scope);
}

function withSequences(expr: Expr, scope: LexicalScope): Expr {
  switch (expr.kind) {
    case 'dynamic-call':
      return isSingle(expr.callee)
        ? expr
        : { ...expr, derived: undefined, callee: asOneFunction(expr.callee, expr.args.length) };
    case 'partial-call': {
      if (isSingle(expr.callee)) return expr;
      const { callee: input, position } = expr;
      const variable = variableOfType(new QName('', 'function'), one(typeOf(input).item));
      const result = { ...expr, derived: undefined, callee: reference(variable, position) };
      return {
        kind: 'flwor',
        clauses: [{ kind: 'for', variable, allowingEmpty: false, input }],
        result,
        position,
      };
    }
    case 'switch':
      return expr.cases.some(({ values }) => values.some(mayBeMany))
        ? withSequenceCases(expr)
        : expr;
    case 'lookup':
      return expr.key && isOfDecimals(expr.key)
        ? { ...expr, derived: undefined, key: asIntegers(expr.key) }
        : expr;
    case 'filter':
      return withPositions(expr, scope);
    case 'step':
      if (!expr.predicates.some(mayBePositionList)) return expr;
      return {
        ...expr,
        derived: undefined,
        predicates: expr.predicates.map((each) => positionTest(each, scope)),
      };
    default:
      return expr;
  }
}

function isSingle(expr: Expr): boolean {
  const { min, max } = typeOf(expr);
  return min === 1 && max === 1;
}

function mayBeMany(expr: Expr): boolean {
  return atomizedType(typeOf(expr)).max > 1;
}

function isOfDecimals(expr: Expr): boolean {
  const { item } = typeOf(expr);
  return item.kind === 'atomic' && item.type === xs.decimal;
}

/** An array takes 2.0 for 2, which are one key to a map anyway. */
function asIntegers(keys: Expr): Expr {
  const type = readType('xs:integer*');
  const coerceAll = (value: Sequence): Sequence => coerce(value, type, 'A key');
  return applied({ name: 'keys', type: typeOf(keys) }, [keys], keys.position, (value) =>
    (firstToAccept([coerceAll], value) ?? [value]).at(0),
  );
}

/** One function stays as it is, so that a call in tail position remains one. */
function asOneFunction(callee: Expr, arity: number): Expr {
  const signature = {
    parameters: new Array<SequenceType>(arity).fill(ANY_SEQUENCE),
    result: ANY_SEQUENCE,
  };
  const combined = (value: Sequence): Sequence => {
    if (value !== undefined && !isMany(value)) return value;
    return new NativeFunction(signature, (...args) => {
      const results: Item[] = [];
      for (const item of toArray(value)) {
        if (!(item instanceof FunctionItem) || item.arity !== arity || item.updating) {
          const message = `A call with ${arity} argument(s) cannot be made of ${describeValue(item)}.`;
          throw new XyliteError('XPTY0004', message);
        }
        appendItems(results, item.call([...args]));
      }
      return sequenceOf(results);
    });
  };
  const code: CustomCode = {
    name: 'each function',
    type: one(ANY_ITEM),
    value([operand], compiler) {
      const evaluate = compiler.value(operand);
      return (frame) => combined(evaluate(frame));
    },
  };
  return { kind: 'custom', operation: code, operands: [callee], position: callee.position };
}

/** A case that gives several values is narrowed to the one that matches, or else to its first. */
function withSequenceCases(expr: Expr & { kind: 'switch' }): Expr {
  const { operand, collation, position } = expr;
  const variable = variableFor(new QName('', 'comparand'), operand);
  const comparand = reference(variable, position);
  const narrow = (wanted: Sequence, given: Sequence): Sequence => {
    const values = atomize(given);
    const [key] = atomize(wanted) as (Atomic | undefined)[];
    return (
      values.find((value) => key !== undefined && sameValue(value, key, collation)) ?? values.at(0)
    );
  };
  const operation = { name: 'case', type: readType('xs:anyAtomicType?') };
  const cases = expr.cases.map(({ values, result }) => ({
    values: values.map((value) =>
      mayBeMany(value) ? applied(operation, [comparand, value], position, narrow) : value,
    ),
    result,
  }));
  const result: Expr = {
    kind: 'switch',
    operand: comparand,
    cases,
    otherwise: expr.otherwise,
    collation,
    position,
  };
  return { kind: 'flwor', clauses: [{ kind: 'let', variable, value: operand }], result, position };
}
