/** The new operators, the new targets of arrows, and casts to the new types. */
import {
  characterAfterName,
  coerced,
  describeValue,
  parseArguments,
  parseArrowTarget,
  parseItemType,
  parseName,
  parseNcName,
  parsePrimary,
  parseRight,
  plainCall,
  readType,
  XyliteError,
  type Ast,
  type Operator,
  type Scanner,
  type Sequence,
  type SourcePosition,
  type XMap,
} from '../../../interface/index.js';
import { namedType } from '../types/named-types.js';
import { recordTypeOf } from '../types/refinements.js';
import { asRecord } from '../types/standard-records.js';
import { castTo } from './cast.js';
import { withContext } from './context-value.js';
import { applied, binding, callOf, hidden, mapping, sugar, writtenLiteral } from './sugar.js';

export function parseAddedOperation(
  scanner: Scanner,
  operator: string,
  left: Ast.Expr,
): Ast.Expr | undefined {
  const position = scanner.position();
  const right = (): Ast.Expr => parseRight(scanner, operator as Operator);
  switch (operator) {
    case 'otherwise':
      return { kind: 'elvis', position, left, right: right() };
    case '->': {
      const context = hidden('context', position);
      return {
        kind: 'flwor',
        position,
        clauses: [binding(context, left)],
        result: withContext(context, right()),
      };
    }
    case '=>':
      if (!scanner.lookAhead(() => scanner.accept(operator) && seesAddedTarget(scanner)))
        return undefined;
      scanner.expect(operator);
      return parseTarget(scanner, left);
    case '=!>': {
      scanner.expect(operator);
      const item = hidden('item', position);
      return mapping(item, left, parseTarget(scanner, item));
    }
    case 'precedes':
    case 'follows':
      return {
        kind: 'node-comparison',
        position,
        operator: operator === 'precedes' ? '<<' : '>>',
        left,
        right: right(),
      };
    case 'is-not':
      return negated({ kind: 'node-comparison', position, operator: 'is', left, right: right() });
    case 'precedes-or-is':
    case 'follows-or-is': {
      const opposite = operator === 'precedes-or-is' ? '>>' : '<<';
      return negated({
        kind: 'node-comparison',
        position,
        operator: opposite,
        left,
        right: right(),
      });
    }
    case '+:=':
      return recordUpdate(left, right(), position);
    case 'cast':
    case 'castable':
      return parseCast(scanner, operator, left);
    default:
      return undefined;
  }
}

/** Nothing stays nothing. */
function negated(comparison: Ast.NodeComparison): Ast.Expr {
  const { position } = comparison;
  const right = callOf(position, 'not', { kind: 'context-item', position });
  return { kind: 'simple-map', position, left: comparison, right };
}

/** A function item, a map or an array, which 3.1 wants in parentheses. */
function seesAddedTarget(scanner: Scanner): boolean {
  const word = scanner.word();
  if (word === '') return /[{[%]/.test(scanner.character());
  const next = characterAfterName(scanner);
  if (next === '{') return ['fn', 'function', 'map', 'array'].includes(word);
  const isKeyword = word === 'function' || (word === 'fn' && !scanner.hasFunctionNamespace);
  return next === '#' || (isKeyword && scanner.seesAll(word, '('));
}

function parseTarget(scanner: Scanner, input: Ast.Expr): Ast.Expr {
  if (!seesAddedTarget(scanner)) return parseArrowTarget(scanner, input);
  const position = scanner.position();
  const callee = parsePrimary(scanner);
  return plainCall(position, callee, [input, ...parseArguments(scanner)]);
}

/** `$map =?> name(…)` calls the function that a map holds, with the map for its first argument. */
export function parseMethodCall(scanner: Scanner, base: Ast.Expr): Ast.Expr | undefined {
  const position = scanner.position();
  if (!scanner.accept('=?>')) return undefined;
  const key = writtenLiteral(parseNcName(scanner), position);
  const owner = hidden('owner', position);
  const call = plainCall(position, { kind: 'lookup', position, base: owner, key }, [
    owner,
    ...parseArguments(scanner),
  ]);
  const maps = sugar(position, (scope) =>
    coerced('require', scope.check(base), readType('map(*)*'), 'The left side of =?>'),
  );
  return mapping(owner, maps, call);
}

/** `$record +:= $map`: the record with other values in some fields. */
function recordUpdate(left: Ast.Expr, right: Ast.Expr, position: SourcePosition): Ast.Expr {
  const type = readType('map(*)');
  const update = (record: Sequence, changes: Sequence): Sequence => {
    const recordType = recordTypeOf(record);
    if (!recordType) {
      throw new XyliteError(
        'XPTY0004',
        `The left side of +:= must be a record, but is ${describeValue(record)}.`,
      );
    }
    let changed = record as XMap;
    (changes as XMap).forEach((value, key) => (changed = changed.put(key, value)));
    return asRecord(recordType, changed, 'The record');
  };
  return sugar(position, (scope) => {
    const changes = coerced('require', scope.check(right), type, 'The right side of +:=');
    return applied({ name: '+:=', type }, [scope.check(left), changes], position, update);
  });
}

function parseCast(scanner: Scanner, kind: 'cast' | 'castable', operand: Ast.Expr): Ast.Expr {
  const position = scanner.position();
  scanner.expect(kind, 'as');
  const isName = scanner.word() !== '' && !/^(array|map|record|enum)$/.test(scanner.word());
  const start = scanner.position();
  const item = isName
    ? ({ kind: 'atomic-test', position: start, name: parseName(scanner) } as const)
    : parseItemType(scanner);
  // In 3.1, these are operators here.
  const repeats = scanner.version === '4.0' ? scanner.acceptOneOf('*', '+') : undefined;
  const occurrence = repeats ?? (!scanner.sees('??') && scanner.accept('?') ? '?' : '');
  const type: Ast.SequenceType = { position, item, occurrence };
  if (item.kind !== 'atomic-test' || repeats) {
    scanner.usesAdditions = true;
    return castTo(kind, operand, type);
  }
  const plain = { kind, position, operand, typeName: item.name, allowsEmpty: occurrence === '?' };
  if (item.name.prefix === 'xs') return plain;
  return sugar(position, (scope) => {
    const isDeclared = namedType(scope.names.resolveElement(item.name), scope.static, position);
    return scope.check(isDeclared ? castTo(kind, operand, type) : plain);
  });
}
