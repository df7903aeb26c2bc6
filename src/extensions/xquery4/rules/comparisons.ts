/** Under version 4.0, whatever compares values does so as `fn:compare` does. */
import {
  atomizedType,
  atomize,
  isAtomic,
  QName,
  readType,
  reference,
  sequenceOf,
  toArray,
  typeOf,
  variableOfType,
  xs,
  type Expr,
  type Sequence,
} from '../../../interface/index.js';
import { compareByDrafts, equalityKey, satisfiesByDrafts } from '../functions/ordering.js';
import { applied } from '../syntax/sugar.js';

type Clause = (Expr & { kind: 'flwor' })['clauses'][number];

export function comparingByDrafts(expr: Expr): Expr {
  switch (expr.kind) {
    case 'value-comparison':
    case 'general-comparison':
      return { ...expr, compare: satisfiesByDrafts };
    case 'flwor':
      return { ...expr, derived: undefined, clauses: expr.clauses.flatMap(revisedClauses) };
    case 'switch': {
      if (!mayDiffer(expr.operand)) return expr;
      const cases = expr.cases.map((each) => ({ ...each, values: each.values.map(asKeys) }));
      return { ...expr, derived: undefined, operand: asKeys(expr.operand), cases };
    }
    default:
      return expr;
  }
}

/** Whether 3.1 and 4.0 may disagree about what equals its values. */
function mayDiffer(expr: Expr): boolean {
  const { item } = atomizedType(typeOf(expr));
  const plain = [xs.string, xs.untypedAtomic, xs.boolean];
  return item.kind !== 'atomic' || !plain.some((type) => item.type.derivesFrom(type));
}

function asKeys(expr: Expr): Expr {
  const { min, max } = atomizedType(typeOf(expr));
  const type = { ...readType('xs:anyAtomicType'), min, max };
  return applied({ name: 'exactly', type }, [expr], expr.position, (value) =>
    isAtomic(value) ? equalityKey(value) : sequenceOf(atomize(value).map(equalityKey)),
  );
}

function revisedClauses(clause: Clause): Clause[] {
  if (clause.kind === 'order-by')
    return [{ ...clause, keys: clause.keys.map((key) => ({ ...key, compare: compareByDrafts })) }];
  if (clause.kind !== 'group-by') return [clause];
  const grouped = [...clause.grouped];
  const restored: Clause[] = [];
  // The groups go by stand-ins, and each variable then gets the first value of its group.
  const keys = clause.keys.map((key) => {
    const { variable, value } = key;
    if (value.kind === 'custom' || !mayDiffer(value)) return key;
    const all = variableOfType(new QName('', 'keys'), readType('item()*'));
    grouped.push({ variable: all, value });
    const operands = [reference(all, value.position)];
    const first = applied({ name: 'key', type: variable.type }, operands, value.position, firstKey);
    restored.push({ kind: 'let', variable, value: first });
    const standIn = variableOfType(new QName('', 'key'), readType('xs:anyAtomicType?'));
    return { ...key, variable: standIn, value: asKeys(value) };
  });
  return [{ ...clause, keys, grouped }, ...restored];
}

const firstKey = (values: Sequence): Sequence => atomize(toArray(values).at(0)).at(0);
