/** XQuery Update's rules on where an updating expression may stand. */
import { XyliteError } from '../../errors/xylite-error.js';
import { isCallOf, isEmptyLiteral, isLeaf } from '../plan/build.js';
import { derivedOf } from '../plan/derived.js';
import type { Expr } from '../plan/expr.js';
import { forEachOperand } from '../plan/operands.js';

/** The operands whose updates and value are those of `expr` itself. */
function branchesOf(expr: Expr): readonly Expr[] {
  switch (expr.kind) {
    case 'sequence':
      return expr.operands;
    case 'if':
      return [expr.whenTrue, expr.whenFalse];
    case 'switch':
      return [...expr.cases.map(({ result }) => result), expr.otherwise];
    case 'typeswitch':
      return expr.cases.map(({ result }) => result);
    case 'try':
      return [expr.body, ...expr.catches.map(({ body }) => body)];
    case 'flwor':
      return [expr.result];
    case 'copy-modify':
      return expr.static.strict ? [] : [expr.result];
    case 'path':
    case 'simple-map':
      return [expr.each];
    case 'convert':
      return [expr.operand];
    default:
      return [];
  }
}

/** Whether this node itself, leaving its operands aside, adds to the pending update list. */
export function updatesDirectly(expr: Expr): boolean {
  switch (expr.kind) {
    case 'update':
      return true;
    case 'user-call':
      return expr.callee.updating;
    case 'builtin-call':
      return expr.callee.builtin.traits.updating === true;
    case 'dynamic-call':
      return expr.updating === true;
    default:
      return false;
  }
}

export function isUpdating(expr: Expr): boolean {
  if (isLeaf(expr)) return false;
  return (derivedOf(expr).updating ??= updatesDirectly(expr) || branchesOf(expr).some(isUpdating));
}

/** Whether it can only give the empty sequence or an error, and so may stand beside an update. */
function isVacuous(expr: Expr): boolean {
  if (isEmptyLiteral(expr) || isCallOf(expr, 'fn:error')) return true;
  if (expr.kind === 'builtin-call') return !expr.static.strict && expr.callee.result.max === 0;
  if (expr.kind === 'custom') return expr.operation.type.max === 0;
  const branches = branchesOf(expr);
  return branches.length > 0 && branches.every(isVacuous);
}

export function requireSimple(expr: Expr): void {
  if (!isUpdating(expr)) return;
  const message = 'An update is not allowed here. In a function, declare the function %updating.';
  throw new XyliteError('XUST0001', message, expr.position);
}

export function requireUpdating(expr: Expr, place: string): void {
  if (isUpdating(expr) || isVacuous(expr)) return;
  throw new XyliteError(
    'XUST0002',
    `${place} must be an update or the empty sequence.`,
    expr.position,
  );
}

/** Checks every expression in `expr`; whether `expr` itself may update is the caller's to say. */
export function checkUpdatePlacement(expr: Expr): void {
  if (isLeaf(expr)) return;
  const branches = isUpdating(expr) ? branchesOf(expr) : [];
  let mayUpdate = branches.length > 0 ? new Set(branches) : undefined;
  if (expr.kind === 'copy-modify' || expr.kind === 'transform-with') {
    requireUpdating(expr.modify, 'A modify clause');
    (mayUpdate ??= new Set()).add(expr.modify);
  } else if (expr.kind === 'closure' && expr.updating) {
    requireUpdating(expr.body, 'The body of an updating function');
    (mayUpdate ??= new Set()).add(expr.body);
  }
  const simple =
    branches.some(isUpdating) && branches.find((each) => !isUpdating(each) && !isVacuous(each));
  if (simple) {
    const message = 'A value cannot be returned beside an update. Return it with update:output(…).';
    throw new XyliteError('XUST0001', message, simple.position);
  }
  forEachOperand(expr, (operand) => {
    if (!mayUpdate?.has(operand)) requireSimple(operand);
    checkUpdatePlacement(operand);
  });
}
