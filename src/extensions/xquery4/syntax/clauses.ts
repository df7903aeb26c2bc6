/** `for member`, `for key … value`, destructuring `let`, `while` and `trace`. */
import {
  ANY_ARRAY,
  appendItems,
  checkLength,
  coerced,
  literal,
  one,
  parseSingle,
  parseTypeDeclaration,
  parseTypedVariable,
  parseVariable,
  produceFlwor,
  QName,
  readType,
  reference,
  requireDistinct,
  sequenceOf,
  tick,
  toArray,
  variableOfType,
  XArray,
  XMap,
  zeroOrMore,
  type Ast,
  type ClauseList,
  type CustomCode,
  type Expr,
  type Item,
  type Scanner,
  type Sequence,
} from '../../../interface/index.js';
import { applied, binding, callOf, hidden, sugar, writtenLiteral } from './sugar.js';

export function parseAddedClause(
  scanner: Scanner,
  keyword?: 'for' | 'let',
): Ast.Clause[] | undefined {
  if (keyword === 'for') return scanner.word() === '' ? undefined : parseEntryBinding(scanner);
  if (keyword === 'let') return parseDestructuring(scanner);
  const position = scanner.position();
  if (scanner.accept('trace')) {
    return [binding(hidden('trace', position), callOf(position, 'message', parseSingle(scanner)))];
  }
  if (!scanner.accept('while')) return undefined;
  const condition = parseSingle(scanner);
  return [{ kind: 'addition', position, resolve: (list: ClauseList) => addWhile(condition, list) }];
}

/** The loop runs over small arrays, which a `let` for each variable takes apart. */
function parseEntryBinding(scanner: Scanner): Ast.Clause[] | undefined {
  const position = scanner.position();
  const after = (word: string): Ast.Variable | undefined =>
    scanner.accept(word) ? parseTypedVariable(scanner) : undefined;
  const member = after('member');
  const parts = member ? [member] : [after('key'), after('value')];
  if (parts.every((part) => !part)) return undefined;
  const at = scanner.accept('at') ? parseVariable(scanner) : undefined;
  scanner.expect('in');
  const written = parseSingle(scanner);
  const source = sugar(position, (scope) => {
    requireDistinct('XQST0089', [...parts, at], scope);
    const [name, type] = member ? ['for member', 'array(*)*'] : ['for key', 'map(*)*'];
    const input = coerced(
      'require',
      scope.check(written),
      readType(type),
      `The input of '${name}'`,
    );
    return applied({ name, type: readType('array(*)*') }, [input], position, entriesOf);
  });
  const entry = hidden('entry', position);
  const bindings = parts.flatMap((variable, index) => {
    const value: Ast.Expr = {
      kind: 'lookup',
      position,
      base: entry,
      key: writtenLiteral(index + 1, position),
    };
    return variable ? binding(variable, value) : [];
  });
  return [
    { kind: 'for', position, variable: entry, allowingEmpty: false, at, source },
    ...bindings,
  ];
}

function entriesOf(containers: Sequence): Sequence {
  const entries: Item[] = [];
  for (const container of toArray(containers) as (XMap | XArray)[]) {
    tick();
    if (container instanceof XMap)
      container.forEach((value, key) => entries.push(new XArray([key, value])));
    else for (const member of container.members()) entries.push(new XArray([member]));
    checkLength(entries.length);
  }
  return sequenceOf(entries);
}

const CLOSERS = { '(': ')', '[': ']', '{': '}' } as const;

/** `let $($first, $rest)`, `let $[$a, $b]` and `let ${$key, $other}`. */
function parseDestructuring(scanner: Scanner): Ast.Clause[] | undefined {
  const position = scanner.position();
  const opener = scanner.lookAhead(() => scanner.accept('$') && scanner.acceptOneOf('(', '[', '{'));
  if (!opener) return undefined;
  scanner.expect('$', opener);
  const variables = scanner.list(parseTypedVariable);
  scanner.expect(CLOSERS[opener]);
  const whole = { ...hidden('whole', position), type: parseTypeDeclaration(scanner) };
  scanner.expect(':=');
  const clauses = [binding(whole, parseSingle(scanner))];
  if (opener !== '(') {
    const type = readType(opener === '[' ? 'array(*)' : 'map(*)');
    const role = `The value for 'let $${opener}…${CLOSERS[opener]}'`;
    clauses.push(
      binding(
        hidden('whole', position),
        sugar(position, (scope) => coerced('require', scope.check(whole), type, role)),
      ),
    );
  }
  const partFor = ({ name }: Ast.Variable, index: number): Ast.Expr => {
    const key = writtenLiteral(opener === '{' ? name.local : index + 1, position);
    if (opener !== '(') return { kind: 'lookup', position, base: whole, key };
    if (index === variables.length - 1) return callOf(position, 'subsequence', whole, key);
    return { kind: 'filter', position, base: whole, predicates: [key] };
  };
  return [
    ...clauses,
    ...variables.map((variable, index) => binding(variable, partFor(variable, index))),
  ];
}

/** Takes arrays from its operand up to the first item that is none. */
const WHILE: CustomCode = {
  name: 'while',
  type: zeroOrMore(ANY_ARRAY),
  value([tuples], compiler) {
    // A loop that acts would otherwise run to its end.
    const produce =
      tuples.kind === 'flwor' ? produceFlwor(tuples, compiler) : compiler.producer(tuples);
    return (frame) => {
      const taken: Item[] = [];
      produce(frame, (item) => {
        if (item instanceof XArray) appendItems(taken, item);
        return !(item instanceof XArray);
      });
      return sequenceOf(taken);
    };
  },
};

/** The clauses so far become an inner loop, which hands each tuple on as an array. */
function addWhile(written: Ast.Expr, list: ClauseList): void {
  const { position } = written;
  const condition = list.scope.check(written);
  const variables = [...list.tuple.values()];
  const operands = variables.map((variable) => reference(variable, position));
  const whenTrue: Expr = { kind: 'square-array', operands, position };
  const result: Expr = {
    kind: 'if',
    condition,
    whenTrue,
    whenFalse: literal(false, position),
    position,
  };
  const tuples: Expr = { kind: 'flwor', clauses: list.clauses.splice(0), result, position };
  const tuple = variableOfType(new QName('', 'tuple'), one(ANY_ARRAY));
  const input: Expr = { kind: 'custom', operation: WHILE, operands: [tuples], position };
  list.clauses.push({ kind: 'for', variable: tuple, allowingEmpty: false, input });
  variables.forEach(({ name, type, ordered }, index) => {
    const value: Expr = {
      kind: 'lookup',
      input: reference(tuple, position),
      key: literal(index + 1, position),
      position,
    };
    list.add({ kind: 'let', variable: { name, type, ordered }, value });
  });
}
