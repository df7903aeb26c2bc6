/** Shorthands for making plan nodes. */
import type { SourcePosition } from '../../errors/xylite-error.js';
import type { QName } from '../../xdm/atomic/atomic.js';
import type { SequenceType } from '../../xdm/sequence-type.js';
import type { Sequence } from '../../xdm/sequence.js';
import { isSubtype } from '../../xdm/type-match.js';
import type { UserFunction, Variable } from './declarations.js';
import type { Expr, Literal, VariableReference } from './expr.js';
import { isOrdered, typeOf } from './static-type.js';

export function literal(value: Sequence, position: SourcePosition): Literal {
  return { kind: 'literal', value, position };
}

export function reference(variable: Variable, position: SourcePosition): VariableReference {
  return { kind: 'variable', variable, position };
}

export function variableOfType(name: QName, type: SequenceType): Variable {
  return { name, type, ordered: false };
}

/** A variable that is bound to the value of `value`. */
export function variableFor(name: QName, value: Expr): Variable {
  return { name, type: typeOf(value), ordered: isOrdered(value) };
}

/** `operand`, checked against or converted to `type`, unless it is known to have that type. */
export function coerced(
  kind: 'convert' | 'require',
  operand: Expr,
  type: SequenceType | undefined,
  role: string,
): Expr {
  if (!type || isSubtype(typeOf(operand), type)) return operand;
  // Checking each branch on its own leaves a call in tail position there.
  if (operand.kind === 'if') {
    const whenTrue = coerced(kind, operand.whenTrue, type, role);
    return { ...operand, whenTrue, whenFalse: coerced(kind, operand.whenFalse, type, role) };
  }
  if (operand.kind === 'flwor' && operand.clauses.every((clause) => clause.kind === 'let')) {
    return { ...operand, result: coerced(kind, operand.result, type, role) };
  }
  if (operand.kind === 'copy-modify')
    return { ...operand, result: coerced(kind, operand.result, type, role) };
  // The body of a `try` must not catch the failure of the check, so only its handlers can have it.
  if (operand.kind === 'try' && isSubtype(typeOf(operand.body), type)) {
    const catches = operand.catches.map((each) => ({
      ...each,
      body: coerced(kind, each.body, type, role),
    }));
    return { ...operand, catches };
  }
  if (operand.kind === 'typeswitch' || operand.kind === 'switch') {
    const branch = <Case extends { result: Expr }>(each: Case): Case => ({
      ...each,
      result: coerced(kind, each.result, type, role),
    });
    if (operand.kind === 'typeswitch') return { ...operand, cases: operand.cases.map(branch) };
    const otherwise = coerced(kind, operand.otherwise, type, role);
    return { ...operand, cases: operand.cases.map(branch), otherwise };
  }
  return {
    kind: type.coercion ? 'convert' : kind,
    operand,
    type,
    role,
    position: operand.position,
  };
}

export function argumentRole({ name, parameters }: UserFunction, index: number): string {
  return `The argument $${parameters[index].name} of ${name}`;
}

export function isCallOf(expr: Expr, name: string): boolean {
  return expr.kind === 'builtin-call' && expr.callee.builtin.name === name;
}

/** Whether it only names a value, so that no rewrite can make it cheaper. */
export function isLeaf({ kind }: Expr): boolean {
  return kind === 'literal' || kind === 'variable' || kind === 'global' || kind === 'context';
}

export function isEmptyLiteral(expr: Expr): boolean {
  return expr.kind === 'literal' && expr.value === undefined;
}

/** The value of an integer literal. */
export function integerLiteral(expr: Expr): number | undefined {
  return expr.kind === 'literal' && typeof expr.value === 'number' ? expr.value : undefined;
}
