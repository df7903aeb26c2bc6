import type * as Ast from './ast.js';
import { parseSingle } from './expressions.js';
import { parseUri } from './literals.js';
import type { Scanner } from './scanner.js';
import { parseTypedVariable, parseVariable } from './types.js';

/** Whether a `for` or a `let` clause is next, rather than an element of that name. */
export function seesBindingClause(scanner: Scanner): boolean {
  return scanner.lookAhead(() => {
    if (scanner.accept('let')) return scanner.sees('$') || scanner.accept('score', '$');
    scanner.expect('for');
    scanner.acceptOneOf('member', 'key', 'value');
    return scanner.sees('$') || scanner.sees('tumbling') || scanner.sees('sliding');
  });
}

export function parseFlwor(scanner: Scanner): Ast.Flwor {
  const position = scanner.position();
  const clauses: Ast.Clause[] = [];
  while (!scanner.accept('return')) {
    for (const clause of parseClauses(scanner)) clauses.push(clause);
  }
  return { kind: 'flwor', position, clauses, result: parseSingle(scanner) };
}

function parseClauses(scanner: Scanner): Ast.Clause[] {
  const position = scanner.position();
  if (scanner.accept('for')) {
    const isWindow = scanner.sees('tumbling') || scanner.sees('sliding');
    return isWindow ? [parseWindow(scanner)] : parseBindings(scanner, 'for');
  }
  if (scanner.accept('let')) return parseBindings(scanner, 'let');
  if (scanner.accept('where')) {
    return [{ kind: 'where', position, condition: parseSingle(scanner) }];
  }
  if (scanner.accept('group')) {
    scanner.expect('by');
    return [{ kind: 'group-by', position, keys: scanner.list(parseGroupKey) }];
  }
  // Every sort is stable, so the keyword is not kept.
  if (scanner.accept('order') || scanner.accept('stable', 'order')) {
    scanner.expect('by');
    return [{ kind: 'order-by', position, keys: scanner.list(parseOrderKey) }];
  }
  if (scanner.accept('count')) {
    return [{ kind: 'count', position, variable: parseVariable(scanner) }];
  }
  const added = scanner.additions?.clause(scanner);
  if (added) return added;
  throw scanner.expected("'return' or another clause");
}

function parseBindings(scanner: Scanner, keyword: 'for' | 'let'): Ast.Clause[] {
  const parse = keyword === 'for' ? parseFor : parseLet;
  const clauses: Ast.Clause[] = [];
  do clauses.push(...(scanner.additions?.clause(scanner, keyword) ?? [parse(scanner)]));
  while (scanner.accept(','));
  return clauses;
}

function parseFor(scanner: Scanner): Ast.ForClause {
  const variable = parseTypedVariable(scanner);
  const allowingEmpty = scanner.accept('allowing', 'empty');
  const at = parseVariableAfter(scanner, 'at');
  const score = parseVariableAfter(scanner, 'score');
  scanner.expect('in');
  const source = parseSingle(scanner);
  return { kind: 'for', position: variable.position, variable, allowingEmpty, at, score, source };
}

function parseLet(scanner: Scanner): Ast.LetClause {
  const score = parseVariableAfter(scanner, 'score');
  const variable = score ?? parseTypedVariable(scanner);
  scanner.expect(':=');
  const kind = score ? 'let-score' : 'let';
  return { kind, position: variable.position, variable, value: parseSingle(scanner) };
}

function parseWindow(scanner: Scanner): Ast.WindowClause {
  const position = scanner.position();
  const sliding = scanner.expectOneOf('tumbling', 'sliding') === 'sliding';
  scanner.expect('window');
  const variable = parseTypedVariable(scanner);
  scanner.expect('in');
  const source = parseSingle(scanner);
  const start = parseWindowCondition(scanner, 'start');
  const onlyEnd = scanner.accept('only');
  const hasEnd = sliding || onlyEnd || scanner.sees('end');
  const end = hasEnd ? parseWindowCondition(scanner, 'end') : undefined;
  return { kind: 'window', position, sliding, variable, source, start, end, onlyEnd };
}

function parseWindowCondition(scanner: Scanner, keyword: string): Ast.WindowCondition {
  const position = scanner.position();
  // In XQuery 4.0 a window may start or end at any item.
  const always = { kind: 'literal', position, type: 'boolean', text: 'true' } as const;
  if (scanner.additions && keyword === 'start' && !scanner.sees(keyword)) return { when: always };
  scanner.expect(keyword);
  const current = scanner.sees('$') ? parseVariable(scanner) : undefined;
  const at = parseVariableAfter(scanner, 'at');
  const previous = parseVariableAfter(scanner, 'previous');
  const next = parseVariableAfter(scanner, 'next');
  if (scanner.additions && !scanner.sees('when'))
    return { current, at, previous, next, when: always };
  scanner.expect('when');
  return { current, at, previous, next, when: parseSingle(scanner) };
}

function parseGroupKey(scanner: Scanner): Ast.GroupKey {
  const variable = parseTypedVariable(scanner);
  const hasValue = variable.type !== undefined || scanner.sees(':=');
  if (hasValue) scanner.expect(':=');
  const value = hasValue ? parseSingle(scanner) : undefined;
  return { position: variable.position, variable, value, collation: parseCollation(scanner) };
}

function parseOrderKey(scanner: Scanner): Ast.OrderKey {
  const position = scanner.position();
  const value = parseSingle(scanner);
  const descending = scanner.acceptOneOf('ascending', 'descending') === 'descending';
  const empty = scanner.accept('empty') ? scanner.expectOneOf('greatest', 'least') : undefined;
  return { position, value, descending, empty, collation: parseCollation(scanner) };
}

function parseCollation(scanner: Scanner): string | undefined {
  return scanner.accept('collation') ? parseUri(scanner) : undefined;
}

function parseVariableAfter(scanner: Scanner, keyword: string): Ast.Variable | undefined {
  return scanner.accept(keyword) ? parseVariable(scanner) : undefined;
}
