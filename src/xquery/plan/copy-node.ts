import type { Clause, WindowCondition } from './clause.js';
import type { Compare, Expr } from './expr.js';

type Replace = (operand: Expr) => Expr;

/** It must meet the operands in the order of `forEachOperand`. */
export function copyWith(expr: Expr, visit: Replace): Expr {
  const all = (operands: readonly Expr[]): Expr[] => operands.map((operand) => visit(operand));
  // The commonest kinds are spelled out, as a spread that meets many shapes is ten times as slow.
  const { position } = expr;
  switch (expr.kind) {
    case 'literal':
    case 'variable':
    case 'global':
    case 'context':
    case 'position':
    case 'last':
      return expr;
    case 'root':
      return { ...expr, input: visit(expr.input) };
    case 'sequence':
    case 'and':
    case 'or':
    case 'union':
    case 'intersect':
    case 'except':
    case 'square-array':
    case 'curly-array':
    case 'full-text':
    case 'custom':
      return { ...expr, operands: all(expr.operands) };
    case 'range':
      return { ...expr, from: visit(expr.from), to: visit(expr.to) };
    case 'arithmetic':
      return {
        ...expr,
        first: visit(expr.first),
        operations: expr.operations.map((each) => ({ ...each, operand: visit(each.operand) })),
      };
    case 'negate':
    case 'plus':
    case 'instance-of':
    case 'treat':
    case 'convert':
    case 'require':
    case 'cast':
    case 'castable':
    case 'cached':
    case 'inlined-call':
      return { ...expr, operand: visit(expr.operand) };
    case 'value-comparison':
    case 'general-comparison': {
      const { kind, operator, collation, compare } = expr;
      const [left, right] = [visit(expr.left), visit(expr.right)];
      return { kind, operator, left, right, collation, static: expr.static, compare, position };
    }
    case 'node-comparison':
      return { ...expr, left: visit(expr.left), right: visit(expr.right) };
    case 'step':
      return { ...expr, input: visit(expr.input), predicates: all(expr.predicates) };
    case 'path':
    case 'simple-map':
      return { ...expr, input: visit(expr.input), each: visit(expr.each) };
    case 'filter':
      return {
        kind: expr.kind,
        input: visit(expr.input),
        predicate: visit(expr.predicate),
        position,
      };
    case 'keyed-filter': {
      const input = visit(expr.input);
      const { left, right } = expr.comparison;
      const comparison: Compare = {
        ...expr.comparison,
        left: visit(left),
        right: visit(right),
      };
      return { ...expr, input, comparison };
    }
    case 'lookup':
      return { ...expr, input: visit(expr.input), key: expr.key && visit(expr.key) };
    case 'builtin-call':
      return {
        kind: expr.kind,
        callee: expr.callee,
        args: all(expr.args),
        static: expr.static,
        position,
      };
    case 'user-call':
      return { kind: expr.kind, callee: expr.callee, args: all(expr.args), position };
    case 'dynamic-call':
      return { ...expr, callee: visit(expr.callee), args: all(expr.args) };
    case 'partial-call':
      return {
        ...expr,
        callee: visit(expr.callee),
        args: expr.args.map((arg) => arg && visit(arg)),
      };
    case 'closure':
      return { ...expr, body: visit(expr.body) };
    case 'map':
      return {
        ...expr,
        entries: expr.entries.map(({ key, value }) => ({ key: visit(key), value: visit(value) })),
      };
    case 'flwor': {
      const clauses = expr.clauses.map((clause) => copyClause(clause, visit));
      return { ...expr, clauses, result: visit(expr.result) };
    }
    case 'some':
    case 'every':
      return { ...expr, input: visit(expr.input), condition: visit(expr.condition) };
    case 'if':
      return {
        kind: expr.kind,
        condition: visit(expr.condition),
        whenTrue: visit(expr.whenTrue),
        whenFalse: visit(expr.whenFalse),
        position,
      };
    case 'switch':
      return {
        ...expr,
        operand: visit(expr.operand),
        cases: expr.cases.map(({ values, result }) => ({
          values: all(values),
          result: visit(result),
        })),
        otherwise: visit(expr.otherwise),
      };
    case 'typeswitch':
      return {
        ...expr,
        operand: visit(expr.operand),
        cases: expr.cases.map((each) => ({ ...each, result: visit(each.result) })),
      };
    case 'try':
      return {
        ...expr,
        body: visit(expr.body),
        catches: expr.catches.map((each) => ({ ...each, body: visit(each.body) })),
      };
    case 'element':
      return { ...expr, name: visit(expr.name), content: all(expr.content) };
    case 'leaf':
      return { ...expr, name: expr.name && visit(expr.name), content: all(expr.content) };
    case 'document':
      return { ...expr, content: visit(expr.content) };
    case 'update':
      return { ...expr, target: visit(expr.target), source: expr.source && visit(expr.source) };
    case 'copy-modify':
      return {
        ...expr,
        copies: expr.copies.map((copy) => ({ ...copy, source: visit(copy.source) })),
        modify: visit(expr.modify),
        result: visit(expr.result),
      };
    case 'transform-with':
      return { ...expr, source: visit(expr.source), modify: visit(expr.modify) };
  }
}

/** The clause with each of its expressions replaced. */
export function copyClause(clause: Clause, visit: Replace): Clause {
  const withValue = <Holder extends { value: Expr }>(holder: Holder): Holder => ({
    ...holder,
    value: visit(holder.value),
  });
  const condition = (window: WindowCondition): WindowCondition => ({
    ...window,
    when: visit(window.when),
  });
  switch (clause.kind) {
    case 'for':
      return { ...clause, input: visit(clause.input) };
    case 'let':
      return withValue(clause);
    case 'window':
      return {
        ...clause,
        input: visit(clause.input),
        start: condition(clause.start),
        end: clause.end && condition(clause.end),
      };
    case 'where':
      return { ...clause, condition: visit(clause.condition) };
    case 'group-by':
      return {
        ...clause,
        keys: clause.keys.map(withValue),
        grouped: clause.grouped.map(withValue),
      };
    case 'order-by':
      return { ...clause, keys: clause.keys.map(withValue) };
    case 'count':
      return clause;
  }
}
