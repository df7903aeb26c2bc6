import { tick } from '../../errors/watchdog.js';
import { XyliteError } from '../../errors/xylite-error.js';
import { one, optional, zeroOrMore, type SequenceType } from '../../xdm/sequence-type.js';
import { coerced, reference, variableFor, variableOfType } from '../plan/build.js';
import { variablesOf, type Clause, type WindowCondition } from '../plan/clause.js';
import type { Variable } from '../plan/declarations.js';
import type { Expr } from '../plan/expr.js';
import { isOrdered, typeOf } from '../plan/static-type.js';
import { atomizedType, INTEGER } from '../plan/type-algebra.js';
import type * as Ast from '../syntax/ast.js';
import { resolveAddition } from './added-rules.js';
import { standardCall } from './calls.js';
import { requireFullText } from './full-text-checker.js';
import type { LexicalScope } from './lexical-scope.js';

/** Collects the clauses of one FLWOR expression, and the scope after them. */
export class ClauseList {
  readonly clauses: Clause[] = [];
  /** The variables of the tuple stream, by expanded name. */
  readonly tuple = new Map<string, Variable>();

  constructor(public scope: LexicalScope) {}

  add(clause: Clause): void {
    this.clauses.push(clause);
    for (const variable of variablesOf(clause)) {
      this.tuple.set(variable.name.expanded, variable);
      this.scope = this.scope.withVariables(variable);
    }
  }

  addLet(written: Ast.Variable, unchecked: Expr): void {
    const name = this.scope.names.resolve(written.name);
    const value = coerced('require', unchecked, this.scope.declaredType(written), `$${name}`);
    this.add({ kind: 'let', variable: variableFor(name, value), value });
  }

  declare(written: Ast.Variable, type: SequenceType): Variable {
    return variableOfType(this.scope.names.resolve(written.name), type);
  }
}

export function checkFlwor(ast: Ast.Flwor, scope: LexicalScope): Expr {
  const list = new ClauseList(scope);
  for (const clause of ast.clauses) checkClause(clause, list);
  return {
    kind: 'flwor',
    clauses: list.clauses,
    result: list.scope.check(ast.result),
    position: ast.position,
  };
}

function checkClause(ast: Ast.Clause, list: ClauseList): void {
  const { scope } = list;
  switch (ast.kind) {
    case 'for':
      return checkFor(ast, list);
    case 'let':
      return list.addLet(ast.variable, scope.check(ast.value));
    case 'let-score': {
      const fullText = requireFullText('A score variable', ast.position);
      return list.addLet(ast.variable, fullText.scoreOf(scope.check(ast.value)));
    }
    case 'window':
      return checkWindow(ast, list);
    case 'where':
      return list.add({ kind: 'where', condition: scope.check(ast.condition) });
    case 'group-by':
      return checkGroupBy(ast, list);
    case 'order-by': {
      const keys = ast.keys.map((key) => ({
        value: scope.check(key.value),
        descending: key.descending,
        emptyGreatest: key.empty ? key.empty === 'greatest' : scope.static.emptyGreatest,
        collation: scope.collation(key.collation, key.position),
      }));
      return list.add({ kind: 'order-by', keys });
    }
    case 'count':
      return list.add({ kind: 'count', variable: list.declare(ast.variable, INTEGER) });
    case 'addition':
      resolveAddition(ast, list);
  }
}

export function requireDistinct(
  code: string,
  written: readonly (Ast.Variable | undefined)[],
  scope: LexicalScope,
): void {
  const seen = new Set<string>();
  for (const variable of written) {
    if (!variable) continue;
    const name = scope.names.resolve(variable.name);
    if (seen.has(name.expanded)) {
      throw new XyliteError(code, `This clause binds $${name} twice.`, variable.position);
    }
    seen.add(name.expanded);
  }
}

function checkFor(ast: Ast.ForClause, list: ClauseList): void {
  const { allowingEmpty, position } = ast;
  requireDistinct('XQST0089', [ast.variable, ast.at, ast.score], list.scope);
  const source = list.scope.check(ast.source);
  const fullText = ast.score && requireFullText('A score variable', ast.score.position);
  const input = fullText ? fullText.scoredInput(source) : source;
  const variable = list.declare(ast.variable, (allowingEmpty ? optional : one)(typeOf(input).item));
  const at = ast.at && list.declare(ast.at, INTEGER);
  list.add({ kind: 'for', variable, at, allowingEmpty, input });
  const bound = reference(variable, position);
  if (ast.score && fullText) {
    list.addLet(ast.variable, fullText.scoredItem(bound, source));
    list.addLet(ast.score, fullText.itemScore(bound));
  } else if (ast.variable.type) {
    list.addLet(ast.variable, bound);
  }
}

function checkWindow(ast: Ast.WindowClause, list: ClauseList): void {
  const conditionVariables = [ast.start, ast.end].flatMap((each) => [
    each?.current,
    each?.at,
    each?.previous,
    each?.next,
  ]);
  requireDistinct('XQST0103', [ast.variable, ...conditionVariables], list.scope);
  const input = list.scope.check(ast.source);
  const { item } = typeOf(input);
  let { scope } = list;
  const checkCondition = (written: Ast.WindowCondition): WindowCondition => {
    const current = written.current && list.declare(written.current, one(item));
    const at = written.at && list.declare(written.at, INTEGER);
    const previous = written.previous && list.declare(written.previous, optional(item));
    const next = written.next && list.declare(written.next, optional(item));
    scope = scope.withVariables(current, at, previous, next);
    return { current, at, previous, next, when: scope.check(written.when) };
  };
  list.add({
    kind: 'window',
    sliding: ast.sliding,
    variable: {
      ...list.declare(ast.variable, { item, min: 1, max: Infinity }),
      ordered: isOrdered(input),
    },
    declaredType: scope.declaredType(ast.variable),
    input,
    start: checkCondition(ast.start),
    end: ast.end && checkCondition(ast.end),
    onlyEnd: ast.onlyEnd,
    position: ast.position,
  });
}

function checkGroupBy(ast: Ast.GroupClause, list: ClauseList): void {
  for (const { variable, value, position } of ast.keys) {
    if (!value) continue;
    const checked = list.scope.check(value);
    // A declared type is that of the atomized key.
    list.addLet(
      variable,
      variable.type ? standardCall('data', [checked], list.scope.static, position) : checked,
    );
  }
  tick(list.tuple.size);
  const others = new Map(list.tuple);
  const keys = ast.keys.map(({ variable: written, collation, position }) => {
    const name = list.scope.names.resolve(written.name);
    const before = list.tuple.get(name.expanded);
    if (!before) {
      const message = `$${name} cannot be a grouping key: no earlier clause of this FLWOR expression binds it.`;
      throw new XyliteError('XQST0094', message, position);
    }
    others.delete(name.expanded);
    return {
      variable: variableOfType(name, optional(atomizedType(before.type).item)),
      value: reference(before, position),
      collation: list.scope.collation(collation, position),
    };
  });
  const grouped = [...others.values()].map((before) => ({
    variable: variableOfType(before.name, zeroOrMore(before.type.item)),
    value: reference(before, ast.position),
  }));
  list.add({ kind: 'group-by', keys, grouped });
}

export function checkQuantified(ast: Ast.Quantified, scope: LexicalScope, from = 0): Expr {
  if (from === ast.bindings.length) return scope.check(ast.condition);
  const { variable: written, source } = ast.bindings[from];
  const { kind, position } = ast;
  const input = scope.check(source);
  const list = new ClauseList(scope);
  const variable = list.declare(written, one(typeOf(input).item));
  list.scope = scope.withVariables(variable);
  if (written.type) list.addLet(written, reference(variable, written.position));
  const result = checkQuantified(ast, list.scope, from + 1);
  const condition: Expr = written.type
    ? { kind: 'flwor', clauses: list.clauses, result, position }
    : result;
  return { kind, variable, input, condition, position };
}
