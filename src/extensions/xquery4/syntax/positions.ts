/** Predicates that give several numbers, and so select several positions. */
import {
  ANY_EFFECT,
  BOOLEAN,
  effectiveBooleanValue,
  has,
  isMany,
  isNumeric,
  itemAt,
  lengthOf,
  located,
  sequenceOf,
  tick,
  toArray,
  toDouble,
  typeOf,
  USES_FOCUS,
  xs,
  zeroOrMore,
  type CustomCode,
  type Expr,
  type LexicalScope,
  type Sequence,
} from '../../../interface/index.js';
import { applied } from './sugar.js';

export function mayBePositionList(predicate: Expr): boolean {
  const { item, max } = typeOf(predicate);
  if (max <= 1) return false;
  return item.kind === 'atomic'
    ? item.type === xs.anyAtomicType || item.type.derivesFrom(xs.numeric)
    : item.kind === 'item';
}

/** The numbers in a predicate's value, or else its truth. */
function selection(value: Sequence): number[] | boolean {
  if (isNumeric(value)) return [toDouble(value)];
  const items = isMany(value) && isNumeric(itemAt(value, 0)) ? toArray(value) : undefined;
  tick(items?.length);
  return items?.every(isNumeric) ? items.map(toDouble) : effectiveBooleanValue(value);
}

function isSelected(value: Sequence, position: Sequence): boolean {
  const selected = selection(value);
  return typeof selected === 'boolean' ? selected : selected.includes(position as number);
}

/** `[2 to 4]` is `[position() = 2 to 4]`. Where the type does not tell, each value does. */
export function positionTest(predicate: Expr, scope: LexicalScope): Expr {
  if (!mayBePositionList(predicate)) return predicate;
  const { position } = predicate;
  const left: Expr = { kind: 'position', position };
  if (!isOfNumbers(predicate))
    return applied({ name: 'selects', type: BOOLEAN }, [predicate, left], position, isSelected);
  return {
    kind: 'general-comparison',
    operator: 'eq',
    left,
    right: predicate,
    collation: scope.collation(),
    static: scope.static,
    position,
  };
}

function isOfNumbers(expr: Expr): boolean {
  const { item } = typeOf(expr);
  return item.kind === 'atomic' && item.type.derivesFrom(xs.numeric);
}

/** Several predicates have become a filter each, of which the checker shows only the last. */
export function withPositions(expr: Expr, scope: LexicalScope): Expr {
  if (expr.kind !== 'filter') return expr;
  const { predicate: written, position } = expr;
  const input = withPositions(expr.input, scope);
  if (mayBePositionList(written) && !isOfNumbers(written) && !has(written, USES_FOCUS | ANY_EFFECT))
    return picking(input, written);
  const predicate = positionTest(written, scope);
  return input === expr.input && predicate === written
    ? expr
    : { kind: 'filter', input, predicate, position };
}

/** `$items[$index]`, which must not go through all the items. */
function picking(input: Expr, predicate: Expr): Expr {
  const { position } = predicate;
  const operation: CustomCode = {
    name: 'pick',
    type: zeroOrMore(typeOf(input).item),
    value(operands, compiler) {
      const [items, wanted] = operands.map((operand) => compiler.value(operand));
      return (frame) => {
        const all = items(frame);
        const value = all === undefined ? undefined : wanted(frame);
        try {
          return picked(all, selection(value));
        } catch (error) {
          throw located(error, position);
        }
      };
    },
  };
  return { kind: 'custom', operation, operands: [input, predicate], position };
}

function picked(items: Sequence, selected: number[] | boolean): Sequence {
  if (typeof selected === 'boolean') return selected ? items : undefined;
  const exists = (at: number): boolean => Number.isInteger(at) && at >= 1 && at <= lengthOf(items);
  const positions = selected.length > 1 ? [...new Set(selected)] : selected;
  const ascending = positions.filter(exists).sort((left, right) => left - right);
  return sequenceOf(ascending.map((at) => itemAt(items, at - 1)));
}
