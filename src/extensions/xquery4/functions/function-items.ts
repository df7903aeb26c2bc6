import {
  builtin,
  ClosureItem,
  compileQuery,
  ContextKey,
  contextual,
  PartialFunction,
  readType,
  sequenceOf,
  XMap,
  XyliteError,
  type Builtin,
  type Call,
  type FunctionItem,
  type Sequence,
  type StaticContext,
} from '../../../interface/index.js';
import { coerce, coercing } from '../types/coercion.js';

const OPERATORS =
  `, and or + - * div idiv mod = < <= > >= != eq lt le gt ge ne << >> is is-not precedes follows
  precedes-or-is follows-or-is || | union except intersect to otherwise`.split(/\s+/);

/** The operators that a run has asked for, by the place that asked. */
const operatorItems = new ContextKey(() => new Map<StaticContext, Map<string, Sequence>>());

function operatorItem(call: Call, operator: string): Sequence {
  if (!OPERATORS.includes(operator)) {
    throw new XyliteError(
      'XPTY0004',
      `'${operator}' is no operator. Use one of: ${OPERATORS.join(' ')}`,
    );
  }
  const byContext = call.dynamic.get(operatorItems);
  const known = byContext.get(call.static) ?? new Map<string, Sequence>();
  byContext.set(call.static, known);
  if (!known.has(operator)) {
    const { defaultCollation, baseUri } = call.static;
    const options = {
      ...call.runtime.options,
      defaultCollation,
      baseUri,
      variables: [],
      version: '4.0',
    };
    const query = compileQuery(`function($left, $right) { $left ${operator} $right }`, options);
    known.set(operator, query.instantiate(call.dynamic).evaluate(query.program.body));
  }
  return known.get(operator);
}

const identities = new WeakMap<object, number>();
let lastIdentity = 0;

export function functionIdentity(item: FunctionItem): string {
  const closure = item instanceof ClosureItem ? item : undefined;
  const isNamed = closure?.name !== undefined && !closure.keepsFocus;
  if (isNamed && !closure.declaration) return `${closure.name.expanded}#${item.arity}`;
  const owner = (isNamed && closure.declaration) || item;
  if (!identities.has(owner)) identities.set(owner, ++lastIdentity);
  return `function-${String(identities.get(owner))}#${item.arity}`;
}

function partialApply(target: FunctionItem, args: XMap): FunctionItem {
  const given = coerce(
    args,
    coercing(readType('map(xs:positiveInteger, item()*)')),
    'The arguments',
  ) as XMap;
  const { parameters } = target.signature;
  const placeholders = parameters.flatMap((_, index) => (given.has(index + 1) ? [] : index));
  if (placeholders.length === parameters.length) return target;
  const values = parameters.map((type, index) =>
    given.has(index + 1)
      ? coerce(given.get(index + 1), type, `Argument ${index + 1} of the function`)
      : undefined,
  );
  return new PartialFunction(target, values, placeholders);
}

export const functionItemFunctions: Builtin[] = [
  contextual(
    'fn:op($operator as xs:string) as function(item()*, item()*) as item()*',
    operatorItem,
  ),
  builtin(
    'fn:partial-apply($function as function(*), $arguments as map(*)) as function(*)',
    partialApply,
  ),
  builtin('fn:function-identity($function as function(*)) as xs:string', functionIdentity),
  builtin('fn:function-annotations($function as function(*)) as map(*)*', ({ annotations }) =>
    annotations.map(({ name, values }) => XMap.of(name, sequenceOf(values))),
  ),
];
