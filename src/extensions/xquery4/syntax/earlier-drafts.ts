/**
 * Forms that BaseX 11 and 12 took from earlier drafts, and that later ones have dropped. They are
 * refused only where a query asks for version 4.0.
 */
import {
  describeValue,
  effectiveBooleanValue,
  isNumeric,
  MapBuilder,
  parseEnclosed,
  parseExpression,
  parseSingle,
  readType,
  toArray,
  toDouble,
  XArray,
  XMap,
  XyliteError,
  type Ast,
  type Scanner,
  type Sequence,
} from '../../../interface/index.js';
import { pairsOf } from '../functions/maps-and-arrays.js';
import { withContext } from './context-value.js';
import { binding, hidden, mapping, sugar, applied } from './sugar.js';

export const allowsEarlierDrafts = (scanner: Scanner): boolean => scanner.version !== '4.0';

/** `if (…) { … }`, which once could have an `else`. */
export function parseBracedIf(scanner: Scanner, condition: Ast.Expr): Ast.Expr | undefined {
  if (!scanner.sees('{')) return undefined;
  const { position } = condition;
  const whenTrue = parseEnclosed(scanner);
  let whenFalse: Ast.Expr = { kind: 'sequence', position, operands: [] };
  if (allowsEarlierDrafts(scanner) && scanner.lookAhead(() => seesBracedElse(scanner))) {
    scanner.expect('else');
    whenFalse = scanner.sees('{') ? parseEnclosed(scanner) : parseSingle(scanner);
  }
  return { kind: 'if', position, condition, whenTrue, whenFalse };
}

/** Any other `else` belongs to an `if` with `then` around this one. */
function seesBracedElse(scanner: Scanner): boolean {
  if (!scanner.accept('else')) return false;
  if (!scanner.accept('if', '(')) return scanner.sees('{');
  parseExpression(scanner);
  return scanner.accept(')', '{');
}

/** `$array?[…]` keeps the members, and `$map?[…]` the entries, for which the predicate holds. */
export function parseMemberFilter(scanner: Scanner, base: Ast.Expr): Ast.Expr | undefined {
  const position = scanner.position();
  if (!allowsEarlierDrafts(scanner) || !scanner.accept('?', '[')) return undefined;
  const predicate = parseExpression(scanner);
  scanner.expect(']');
  const [owner, part, context] = ['owner', 'part', 'context'].map((name) => hidden(name, position));
  const native = (
    type: string,
    apply: (...values: Sequence[]) => Sequence,
    ...operands: Ast.Expr[]
  ): Ast.Expr =>
    sugar(position, (scope) =>
      applied(
        { name: '?[]', type: readType(type) },
        operands.map((each) => scope.check(each)),
        position,
        apply,
      ),
    );
  const result = withContext(context, predicate);
  const answer: Ast.Expr = {
    kind: 'flwor',
    position,
    clauses: [
      binding(
        context,
        native('item()*', (boxed) => (boxed as XArray).get(1), part),
      ),
    ],
    result: native('array(*)', (value) => new XArray([value]), result),
  };
  const answers = mapping(part, native('array(*)*', boxedParts, owner), answer);
  return mapping(owner, base, native('item()', keptParts, owner, answers));
}

/** Each member, or each entry as `{ 'key': …, 'value': … }`, in an array of its own. */
function boxedParts(owner: Sequence): XArray[] {
  if (owner instanceof XArray) return owner.members().map((member) => new XArray([member]));
  if (owner instanceof XMap) return pairsOf(owner).map((pair) => new XArray([pair]));
  throw new XyliteError('XPTY0004', `?[…] filters a map or an array, not ${describeValue(owner)}.`);
}

function keptParts(owner: Sequence, answers: Sequence): Sequence {
  const isKept = toArray(answers).map((boxed, index) => {
    const answer = (boxed as XArray).get(1);
    return isNumeric(answer) ? toDouble(answer) === index + 1 : effectiveBooleanValue(answer);
  });
  if (owner instanceof XArray)
    return new XArray(owner.members().filter((_, index) => isKept[index]));
  const kept = new MapBuilder();
  let index = 0;
  (owner as XMap).forEach((value, key) => isKept[index++] && kept.add(key, value));
  return kept.build();
}
