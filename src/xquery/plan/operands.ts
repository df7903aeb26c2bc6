import { tick } from '../../errors/watchdog.js';
import type { Clause } from './clause.js';
import { copyClause, copyWith } from './copy-node.js';
import type { Expr } from './expr.js';

/** The operand has a focus of its own. */
export const NEW_FOCUS = 1;
/** The operand may be evaluated many times for one evaluation of its parent. */
export const REPEATED = 2;
const PER_ITEM = NEW_FOCUS | REPEATED;

export type OperandVisitor = (operand: Expr, role: number) => Expr;
type Visit = (operand: Expr, role: number) => void;

/** `expr` with each operand replaced, in evaluation order; the same object if none changes. */
export function mapOperands(expr: Expr, visitor: OperandVisitor): Expr {
  return mapped(expr, visitor, forEachOperand, copyWith);
}

/** The same for a clause, with the roles that its operands have within it. */
export function mapClause(clause: Clause, visitor: OperandVisitor): Clause {
  return mapped(clause, visitor, forEachInClause, copyClause);
}

function mapped<Holder>(
  holder: Holder,
  visitor: OperandVisitor,
  forEach: (holder: Holder, visit: Visit) => void,
  copy: (holder: Holder, replace: (operand: Expr) => Expr) => Holder,
): Holder {
  let replacements: (Expr | undefined)[] | undefined;
  let index = 0;
  forEach(holder, (operand, role) => {
    const replacement = visitor(operand, role);
    if (replacement !== operand) (replacements ??= [])[index] = replacement;
    index++;
  });
  if (!replacements) return holder;
  index = 0;
  return copy(holder, (operand) => replacements?.[index++] ?? operand);
}

/** Visits `expr` and everything in it. */
export function forEachDescendant(expr: Expr, visitor: (descendant: Expr) => void): void {
  const visit = (each: Expr): void => {
    visitor(each);
    forEachOperand(each, visit);
  };
  visit(expr);
}

function visitAll(operands: readonly (Expr | undefined)[], visit: Visit, role = 0): void {
  for (const operand of operands) if (operand) visit(operand, role);
}

/** In evaluation order. */
export function forEachOperand(expr: Expr, visit: Visit): void {
  tick();
  switch (expr.kind) {
    case 'literal':
    case 'variable':
    case 'global':
    case 'context':
    case 'position':
    case 'last':
      return;
    case 'user-call':
      return visitAll(expr.args, visit);
    case 'builtin-call':
      return expr.args.forEach((arg, index) =>
        visit(arg, expr.callee.parameterAt(index).deferred ? REPEATED : 0),
      );
    case 'filter':
      visit(expr.input, 0);
      return visit(expr.predicate, PER_ITEM);
    case 'step':
      visit(expr.input, 0);
      return visitAll(expr.predicates, visit, PER_ITEM);
    case 'value-comparison':
    case 'general-comparison':
    case 'node-comparison':
      visit(expr.left, 0);
      return visit(expr.right, 0);
    case 'if':
      visit(expr.condition, 0);
      visit(expr.whenTrue, 0);
      return visit(expr.whenFalse, 0);
    case 'flwor': {
      let role = 0;
      for (const clause of expr.clauses) {
        forEachInClause(clause, visit, role);
        if (isLoop(clause)) role = REPEATED;
      }
      return visit(expr.result, role);
    }
    case 'root':
      return visit(expr.input, 0);
    case 'sequence':
    case 'and':
    case 'or':
    case 'union':
    case 'intersect':
    case 'except':
    case 'square-array':
    case 'curly-array':
    case 'full-text':
      return visitAll(expr.operands, visit);
    case 'custom':
      return expr.operands.forEach((operand, index) =>
        visit(operand, expr.operation.roles?.[index] ?? 0),
      );
    case 'range':
      return visitAll([expr.from, expr.to], visit);
    case 'arithmetic':
      visit(expr.first, 0);
      return expr.operations.forEach(({ operand }) => visit(operand, 0));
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
      return visit(expr.operand, 0);
    case 'path':
    case 'simple-map':
      visit(expr.input, 0);
      return visit(expr.each, PER_ITEM);
    case 'keyed-filter':
      visit(expr.input, 0);
      visit(expr.comparison.left, PER_ITEM);
      return visit(expr.comparison.right, 0);
    case 'lookup':
      return visitAll([expr.input, expr.key], visit);
    case 'dynamic-call':
    case 'partial-call':
      visit(expr.callee, 0);
      return visitAll(expr.args, visit);
    case 'closure':
      return visit(expr.body, expr.keepsFocus ? REPEATED : PER_ITEM);
    case 'map':
      return expr.entries.forEach(({ key, value }) => visitAll([key, value], visit));
    case 'some':
    case 'every':
      visit(expr.input, 0);
      return visit(expr.condition, REPEATED);
    case 'switch':
      visit(expr.operand, 0);
      for (const { values, result } of expr.cases) visitAll([...values, result], visit);
      return visit(expr.otherwise, 0);
    case 'typeswitch':
      visit(expr.operand, 0);
      return expr.cases.forEach(({ result }) => visit(result, 0));
    case 'try':
      visit(expr.body, 0);
      return expr.catches.forEach(({ body }) => visit(body, 0));
    case 'element':
    case 'leaf':
      if (expr.name) visit(expr.name, 0);
      return visitAll(expr.content, visit);
    case 'document':
      return visit(expr.content, 0);
    case 'update':
      return visitAll([expr.target, expr.source], visit);
    case 'copy-modify':
      for (const { source } of expr.copies) visit(source, 0);
      return visitAll([expr.modify, expr.result], visit);
    case 'transform-with':
      visit(expr.source, 0);
      return visit(expr.modify, PER_ITEM);
    default:
      return expr satisfies never;
  }
}

/** Whether the clauses after it run for each of many tuples. */
export function isLoop({ kind }: Clause): boolean {
  return kind === 'for' || kind === 'window';
}

/** `role` is that of the clause itself. */
export function forEachInClause(clause: Clause, visit: Visit, role = 0): void {
  switch (clause.kind) {
    case 'let':
      return visit(clause.value, role);
    case 'for':
      return visit(clause.input, role);
    case 'window':
      visit(clause.input, role);
      return visitAll([clause.start.when, clause.end?.when], visit, REPEATED);
    case 'where':
      return visit(clause.condition, role);
    case 'group-by':
      return [...clause.keys, ...clause.grouped].forEach(({ value }) => visit(value, role));
    case 'order-by':
      return clause.keys.forEach(({ value }) => visit(value, role));
    case 'count':
      return;
    default:
      return clause satisfies never;
  }
}
