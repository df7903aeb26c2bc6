/** What an expression reads and does, which decides whether a rewrite may move, repeat or drop it. */
import { tick } from '../../errors/watchdog.js';
import { variablesOf } from './clause.js';
import type { Variable } from './declarations.js';
import { derivedOf, type Dependencies } from './derived.js';
import type { Expr } from './expr.js';
import { forEachOperand, NEW_FOCUS } from './operands.js';
import { typeOf } from './static-type.js';

export const USES_ITEM = 1;
export const USES_POSITION = 2;
export const USES_SIZE = 4;
export const USES_FOCUS = USES_ITEM | USES_POSITION | USES_SIZE;
/** It makes new nodes, so two evaluations can be told apart. */
export const CONSTRUCTS = 8;
/** It updates, has another side effect, or gives a changing result. */
export const HAS_EFFECT = 16;
/** It has an effect other than calling `fn:error`, which is wanted only where a value is. */
export const ACTS = 32;
const EFFECT = HAS_EFFECT | ACTS;
export const ANY_EFFECT = CONSTRUCTS | EFFECT;

const NO_VARIABLES: ReadonlySet<Variable> = new Set();
const OF_CONSTANT: Dependencies = { flags: 0, variables: NO_VARIABLES, size: 1, depth: 1 };

export function has(expr: Expr, flags: number): boolean {
  return (dependenciesOf(expr).flags & flags) !== 0;
}

/** The local variables that `expr` reads and does not bind. */
export function freeVariables(expr: Expr): ReadonlySet<Variable> {
  return dependenciesOf(expr).variables;
}

export function planSize(expr: Expr): number {
  return dependenciesOf(expr).size;
}

export function planDepth(expr: Expr): number {
  return dependenciesOf(expr).depth;
}

/** Whether a predicate may select by position, rather than by its item alone. */
export function mayBePositional(predicate: Expr): boolean {
  return has(predicate, USES_POSITION | USES_SIZE) || mayBeNumeric(predicate);
}

export function mayBeNumeric(expr: Expr): boolean {
  const { item, max } = typeOf(expr);
  if (max === 0) return false;
  if (item.kind !== 'atomic') return item.kind === 'item';
  return ['anyAtomicType', 'numeric', 'decimal', 'double', 'float'].includes(
    item.type.primitive.name,
  );
}

function dependenciesOf(expr: Expr): Dependencies {
  if (expr.kind === 'literal' || expr.kind === 'global') return OF_CONSTANT;
  if (expr.kind !== 'variable') return (derivedOf(expr).dependencies ??= analyze(expr));
  // All the references to a variable share one.
  const { variable } = expr;
  return (derivedOf(variable).dependencies ??= { ...OF_CONSTANT, variables: new Set([variable]) });
}

function analyze(expr: Expr): Dependencies {
  let flags = ownFlags(expr);
  let size = 1;
  let depth = 0;
  // Most nodes read just what one of their operands does, and need no set of their own.
  let variables = NO_VARIABLES;
  let own: Set<Variable> | undefined;
  const changeable = (): Set<Variable> => (variables = own ??= new Set(variables));
  forEachOperand(expr, (operand, role) => {
    const inner = dependenciesOf(operand);
    flags |= role & NEW_FOCUS ? inner.flags & ~USES_FOCUS : inner.flags;
    size += inner.size;
    depth = Math.max(depth, inner.depth);
    if (variables === NO_VARIABLES) variables = inner.variables;
    if (inner.variables === variables || inner.variables === NO_VARIABLES) return;
    tick(inner.variables.size);
    for (const variable of inner.variables) {
      if (!variables.has(variable)) changeable().add(variable);
    }
  });
  for (const variable of boundVariables(expr)) {
    if (variables.has(variable)) changeable().delete(variable);
  }
  return { flags, variables, size, depth: depth + 1 };
}

/** The variables that this node binds for its operands. */
export function boundVariables(expr: Expr): readonly Variable[] {
  switch (expr.kind) {
    case 'flwor':
      return expr.clauses.flatMap(variablesOf);
    case 'some':
    case 'every':
      return [expr.variable];
    case 'closure':
      return expr.parameters;
    case 'typeswitch':
      return expr.cases.flatMap(({ variable }) => variable ?? []);
    case 'try':
      return expr.catches.flatMap(({ variables }) => [...variables.values()]);
    case 'copy-modify':
      return expr.copies.map(({ variable }) => variable);
    case 'custom':
      return expr.operation.binds ?? [];
    default:
      return [];
  }
}

/** The flags of this node, leaving its operands aside. */
export function ownFlags(expr: Expr): number {
  switch (expr.kind) {
    case 'context':
      return USES_ITEM;
    case 'position':
      return USES_POSITION;
    case 'last':
      return USES_SIZE;
    case 'element':
    case 'leaf':
    case 'document':
    case 'copy-modify':
    case 'transform-with':
      return CONSTRUCTS;
    case 'update':
      return EFFECT;
    case 'full-text':
      return expr.scoring ? EFFECT : 0;
    case 'custom':
      return expr.operation.flags ?? 0;
    case 'user-call':
      return expr.callee.effects;
    case 'dynamic-call':
      return isKnownFunction(expr.callee) && !expr.updating ? 0 : ANY_EFFECT;
    case 'builtin-call': {
      const { name, traits } = expr.callee.builtin;
      if (name === 'fn:error') return HAS_EFFECT;
      const callsUnknown = expr.args.some(
        (arg, index) =>
          expr.callee.parameterAt(index).type.item.kind === 'function' && !isKnownFunction(arg),
      );
      return (
        (traits.focus ? USES_FOCUS : 0) |
        (traits.constructs || callsUnknown ? CONSTRUCTS : 0) |
        (traits.nondeterministic || traits.updating || callsUnknown ? EFFECT : 0)
      );
    }
    default:
      return 0;
  }
}

/** A closure carries the flags of its body, and calling a map or an array does nothing. */
function isKnownFunction(expr: Expr): boolean {
  if (expr.kind === 'closure') return true;
  const { kind } = typeOf(expr).item;
  return kind === 'map' || kind === 'array';
}

/** Whether the context item is read other than to find its root. */
export function readsItemItself(expr: Expr): boolean {
  if (!has(expr, USES_ITEM) || (expr.kind === 'root' && expr.input.kind === 'context'))
    return false;
  let reads = (ownFlags(expr) & USES_ITEM) !== 0;
  forEachOperand(
    expr,
    (operand, role) => (reads ||= !(role & NEW_FOCUS) && readsItemItself(operand)),
  );
  return reads;
}
