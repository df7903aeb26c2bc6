import { tick } from '../../errors/watchdog.js';
import type { Clause, WindowCondition } from './clause.js';
import type { Compare, Expr } from './expr.js';

/** The operand has a focus of its own. */
export const NEW_FOCUS = 1;
/** The operand may be evaluated many times for one evaluation of its parent. */
export const REPEATED = 2;
const PER_ITEM = NEW_FOCUS | REPEATED;

export type OperandVisitor = (operand: Expr, role: number) => Expr;

/** `expr` with each operand replaced, in evaluation order; the same object if none changes. */
export function mapOperands(expr: Expr, visitor: OperandVisitor): Expr {
  let changed = false;
  const copy = copyWith(expr, (operand, role = 0) => {
    tick();
    const replacement = visitor(operand, role);
    changed ||= replacement !== operand;
    return replacement;
  });
  return changed ? copy : expr;
}

export function forEachOperand(expr: Expr, visitor: (operand: Expr, role: number) => void): void {
  copyWith(expr, (operand, role = 0) => {
    tick();
    visitor(operand, role);
    return operand;
  });
}

/** Visits `expr` and everything in it. */
export function forEachDescendant(expr: Expr, visitor: (descendant: Expr) => void): void {
  visitor(expr);
  forEachOperand(expr, (operand) => forEachDescendant(operand, visitor));
}

type Visit = (operand: Expr, role?: number) => Expr;

function copyWith(expr: Expr, visit: Visit): Expr {
  const all = (operands: readonly Expr[], role = 0): Expr[] =>
    operands.map((operand) => visit(operand, role));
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
    case 'general-comparison':
    case 'node-comparison':
      return { ...expr, left: visit(expr.left), right: visit(expr.right) };
    case 'step':
      return { ...expr, input: visit(expr.input), predicates: all(expr.predicates, PER_ITEM) };
    case 'path':
    case 'simple-map':
      return { ...expr, input: visit(expr.input), each: visit(expr.each, PER_ITEM) };
    case 'filter':
      return { ...expr, input: visit(expr.input), predicate: visit(expr.predicate, PER_ITEM) };
    case 'keyed-filter': {
      const input = visit(expr.input);
      const { left, right } = expr.comparison;
      const comparison: Compare = {
        ...expr.comparison,
        left: visit(left, PER_ITEM),
        right: visit(right),
      };
      return { ...expr, input, comparison };
    }
    case 'lookup':
      return { ...expr, input: visit(expr.input), key: expr.key && visit(expr.key) };
    case 'builtin-call': {
      const roleAt = (index: number): number =>
        expr.callee.parameterAt(index).deferred ? REPEATED : 0;
      return { ...expr, args: expr.args.map((arg, index) => visit(arg, roleAt(index))) };
    }
    case 'user-call':
      return { ...expr, args: all(expr.args) };
    case 'dynamic-call':
      return { ...expr, callee: visit(expr.callee), args: all(expr.args) };
    case 'partial-call':
      return {
        ...expr,
        callee: visit(expr.callee),
        args: expr.args.map((arg) => arg && visit(arg)),
      };
    case 'closure':
      return { ...expr, body: visit(expr.body, expr.keepsFocus ? REPEATED : PER_ITEM) };
    case 'map':
      return {
        ...expr,
        entries: expr.entries.map(({ key, value }) => ({ key: visit(key), value: visit(value) })),
      };
    case 'flwor': {
      let role = 0;
      const clauses = expr.clauses.map((clause) => {
        const copy = copyClause(clause, visit, role);
        if (clause.kind === 'for' || clause.kind === 'window') role = REPEATED;
        return copy;
      });
      return { ...expr, clauses, result: visit(expr.result, role) };
    }
    case 'some':
    case 'every':
      return { ...expr, input: visit(expr.input), condition: visit(expr.condition, REPEATED) };
    case 'if':
      return {
        ...expr,
        condition: visit(expr.condition),
        whenTrue: visit(expr.whenTrue),
        whenFalse: visit(expr.whenFalse),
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
      return { ...expr, source: visit(expr.source), modify: visit(expr.modify, PER_ITEM) };
  }
}

/** The clause with each of its expressions replaced. `role` is that of the clause itself. */
export function copyClause(clause: Clause, visit: OperandVisitor, role: number): Clause {
  const withValue = <Holder extends { value: Expr }>(holder: Holder): Holder => ({
    ...holder,
    value: visit(holder.value, role),
  });
  const condition = (window: WindowCondition): WindowCondition => ({
    ...window,
    when: visit(window.when, REPEATED),
  });
  switch (clause.kind) {
    case 'for':
      return { ...clause, input: visit(clause.input, role) };
    case 'let':
      return withValue(clause);
    case 'window':
      return {
        ...clause,
        input: visit(clause.input, role),
        start: condition(clause.start),
        end: clause.end && condition(clause.end),
      };
    case 'where':
      return { ...clause, condition: visit(clause.condition, role) };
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
