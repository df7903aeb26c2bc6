/** What is known of an expression's value before it runs. It holds whenever no error is raised. */
import { ATTRIBUTE, DOCUMENT, ELEMENT, TEXT, type NodeKind } from '../../table/kinds.js';
import { xs, type AtomicType } from '../../xdm/atomic/types.js';
import {
  ANY_ITEM,
  ANY_NODE,
  ANY_SEQUENCE,
  atomicItem,
  EMPTY_SEQUENCE,
  one,
  zeroOrMore,
} from '../../xdm/sequence-type.js';
import type { ItemType, SequenceType } from '../../xdm/sequence-type.js';
import { isSubtype } from '../../xdm/type-match.js';
import { derivedOf } from './derived.js';
import type { Arithmetic, BuiltinCall, Expr, Flwor, Step } from './expr.js';
import {
  ANY_ARRAY,
  ANY_MAP,
  atomizedType,
  BOOLEAN,
  concatenatedType,
  eitherType,
  INTEGER,
  isOfAtomicType,
  narrowedType,
  repeatedType,
  typeOfValue,
} from './type-algebra.js';

export function typeOf(expr: Expr): SequenceType {
  if (expr.kind === 'variable') return expr.variable.type;
  return (derivedOf(expr).type ??= infer(expr));
}

export function yieldsNodes(expr: Expr): boolean {
  return typeOf(expr).item.kind === 'node';
}

/** Whether the value is known to be distinct nodes in document order, if it is nodes at all. */
export function isOrdered(expr: Expr): boolean {
  switch (expr.kind) {
    case 'root':
    case 'step':
    case 'path':
    case 'union':
    case 'intersect':
    case 'except':
      return true;
    case 'variable':
      return expr.variable.ordered || expr.variable.type.max <= 1;
    case 'filter':
    case 'keyed-filter':
      return isOrdered(expr.input);
    case 'cached':
    case 'treat':
    case 'require':
      return isOrdered(expr.operand);
    case 'custom':
      return expr.operation.ordered ?? expr.operation.type.max <= 1;
    default:
      return typeOf(expr).max <= 1;
  }
}

const nodeOf = (nodeKind: NodeKind): ItemType => ({ kind: 'node', test: { nodeKind } });
const perhapsEmpty = (type: SequenceType): SequenceType => ({ ...type, min: 0 });
const asNodes = ({ item }: SequenceType): ItemType => (item.kind === 'node' ? item : ANY_NODE);

function infer(expr: Expr): SequenceType {
  switch (expr.kind) {
    case 'literal':
      return typeOfValue(expr.value);
    case 'variable':
      return expr.variable.type;
    case 'global':
      return expr.global.type;
    case 'context':
    case 'full-text':
      return expr.type;
    case 'custom':
      return expr.operation.type;
    case 'position':
    case 'last':
      return INTEGER;
    case 'root':
      return repeatedType(one(nodeOf(DOCUMENT)), typeOf(expr.input));
    case 'sequence':
      return concatenatedType(expr.operands.map(typeOf));
    case 'union':
      return zeroOrMore(asNodes(concatenatedType(expr.operands.map(typeOf))));
    case 'intersect':
    case 'except':
      return zeroOrMore(asNodes(typeOf(expr.operands[0])));
    case 'range':
      return zeroOrMore(INTEGER.item);
    case 'arithmetic':
      return arithmeticType(expr);
    case 'negate':
    case 'plus':
      return { item: atomicItem(xs.numeric), min: leastValues([expr.operand]), max: 1 };
    case 'value-comparison':
    case 'node-comparison':
      return { ...BOOLEAN, min: leastValues([expr.left, expr.right]) };
    case 'and':
    case 'or':
    case 'general-comparison':
    case 'instance-of':
    case 'castable':
    case 'some':
    case 'every':
      return BOOLEAN;
    case 'treat':
    case 'require':
      return narrowedType(typeOf(expr.operand), expr.type);
    case 'convert':
      return isSubtype(typeOf(expr.operand), expr.type) ? typeOf(expr.operand) : expr.type;
    case 'cast':
      if (expr.list) return zeroOrMore(atomicItem(expr.type));
      return {
        item: atomicItem(expr.type),
        min: expr.allowsEmpty ? leastValues([expr.operand]) : 1,
        max: 1,
      };
    case 'step':
      return stepType(expr);
    case 'path':
    case 'simple-map':
      return repeatedType(typeOf(expr.each), typeOf(expr.input));
    case 'filter': {
      const type = perhapsEmpty(typeOf(expr.input));
      return selectsOne(expr.predicate) ? { ...type, max: Math.min(type.max, 1) } : type;
    }
    case 'keyed-filter':
      return perhapsEmpty(typeOf(expr.input));
    case 'cached':
    case 'inlined-call':
      return typeOf(expr.operand);
    case 'lookup':
    case 'dynamic-call':
      return ANY_SEQUENCE;
    case 'builtin-call':
      return builtinType(expr);
    case 'user-call':
      return expr.callee.resultType;
    case 'partial-call':
      return one({ kind: 'function' });
    case 'closure':
      return one({ kind: 'function', signature: expr.signature });
    case 'map':
      return one(ANY_MAP);
    case 'square-array':
    case 'curly-array':
      return one(ANY_ARRAY);
    case 'flwor':
      return flworType(expr);
    case 'if':
      return eitherType([typeOf(expr.whenTrue), typeOf(expr.whenFalse)]);
    case 'switch':
      return eitherType([...expr.cases.map(({ result }) => result), expr.otherwise].map(typeOf));
    case 'typeswitch':
      return eitherType(expr.cases.map(({ result }) => typeOf(result)));
    case 'try':
      return eitherType([expr.body, ...expr.catches.map(({ body }) => body)].map(typeOf));
    case 'element':
      return one(nodeOf(ELEMENT));
    case 'leaf':
      return { item: nodeOf(expr.nodeKind), min: expr.nodeKind === TEXT ? 0 : 1, max: 1 };
    case 'document':
      return one(nodeOf(DOCUMENT));
    case 'update':
      return EMPTY_SEQUENCE;
    case 'copy-modify':
      return typeOf(expr.result);
    case 'transform-with':
      return { ...typeOf(expr.source), item: ANY_NODE };
  }
}

/** 1 if every operand atomizes to at least one value, else 0. */
function leastValues(operands: readonly Expr[]): number {
  return operands.every((operand) => atomizedType(typeOf(operand)).min > 0) ? 1 : 0;
}

function selectsOne(predicate: Expr): boolean {
  return (
    predicate.kind === 'last' ||
    (predicate.kind === 'literal' && typeof predicate.value === 'number')
  );
}

function stepType({ input, axis, test, predicates }: Step): SequenceType {
  const isOneAttribute = axis === 'attribute' && test.local !== undefined && test.uri !== undefined;
  const single =
    isOneAttribute || axis === 'self' || axis === 'parent' || predicates.some(selectsOne);
  let item: ItemType = { kind: 'node', test };
  if (test.nodeKind === undefined && axis.endsWith('attribute')) item = nodeOf(ATTRIBUTE);
  return { item, min: 0, max: single ? Math.max(typeOf(input).max, 1) : Infinity };
}

function arithmeticType({ first, operations }: Arithmetic): SequenceType {
  let type = operandType(first);
  for (const { operator, operand } of operations) {
    const other = operandType(operand);
    if (operator === 'idiv') type = xs.integer;
    else if (type === xs.anyAtomicType || other === xs.anyAtomicType) type = xs.anyAtomicType;
    else if (type === xs.double || other === xs.double) type = xs.double;
    else if (type === xs.numeric || other === xs.numeric) type = xs.numeric;
    else if (type !== other || operator === 'div') type = xs.decimal;
  }
  const min = leastValues([first, ...operations.map(({ operand }) => operand)]);
  return { item: atomicItem(type), min, max: 1 };
}

function operandType(operand: Expr): AtomicType {
  const type = atomizedType(typeOf(operand));
  if (isOfAtomicType(type, xs.untypedAtomic)) return xs.double;
  return (
    [xs.integer, xs.decimal, xs.double, xs.numeric].find((each) => isOfAtomicType(type, each)) ??
    xs.anyAtomicType
  );
}

function flworType({ clauses, result }: Flwor): SequenceType {
  let tuples = one(ANY_ITEM);
  for (const clause of clauses) {
    if (clause.kind === 'where') tuples = perhapsEmpty(tuples);
    else if (clause.kind === 'for' && !clause.allowingEmpty)
      tuples = repeatedType(tuples, typeOf(clause.input));
    else if (clause.kind === 'for' || clause.kind === 'window') tuples = ANY_SEQUENCE;
  }
  return repeatedType(typeOf(result), tuples);
}

/** Functions whose result is drawn from the items of their first argument. */
const SELECTING = new Set(
  'exactly-one filter head one-or-more remove reverse sort subsequence tail unordered zero-or-one'
    .split(' ')
    .map((name) => `fn:${name}`),
);

function builtinType({ callee, args }: BuiltinCall): SequenceType {
  const { name } = callee.builtin;
  if (name === 'fn:error') return ANY_SEQUENCE;
  if (SELECTING.has(name)) return { ...callee.result, item: typeOf(args[0]).item };
  if (name === 'fn:data' && args.length === 1) return atomizedType(typeOf(args[0]));
  if (name === 'fn:distinct-values') return zeroOrMore(atomizedType(typeOf(args[0])).item);
  return callee.result;
}
