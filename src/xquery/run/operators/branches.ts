/** Conditionals. Each is compiled once for every use, with `branch` compiling what it chooses. */
import { tick } from '../../../errors/watchdog.js';
import { located } from '../../../errors/xylite-error.js';
import { sameValue } from '../../../xdm/atomic/compare.js';
import { atomizeOptional } from '../../../xdm/atomize.js';
import { RowTest } from '../../../xdm/node-test.js';
import { XNode } from '../../../xdm/node.js';
import type { SequenceType } from '../../../xdm/sequence-type.js';
import { isSubtype, matchesType } from '../../../xdm/type-match.js';
import { integerLiteral, isCallOf } from '../../plan/build.js';
import type { Expr, If, Switch, Typeswitch } from '../../plan/expr.js';
import { typeOf } from '../../plan/static-type.js';
import { BOOLEAN } from '../../plan/type-algebra.js';
import type { Compiler, Frame } from '../base/compiler.js';

type Branch<Out, Result> = (frame: Frame, out: Out) => Result;

export function compileChoice<Out, Result>(
  expr: If | Switch | Typeswitch,
  compiler: Compiler,
  branch: (expr: Expr) => Branch<Out, Result>,
): Branch<Out, Result> {
  if (expr.kind === 'if') {
    const holds = compiler.condition(expr.condition);
    const whenTrue = branch(expr.whenTrue);
    const whenFalse = branch(expr.whenFalse);
    const bounds = boundsOf(expr.condition, compiler);
    if (!bounds)
      return (frame, out) => (holds(frame) ? whenTrue(frame, out) : whenFalse(frame, out));
    const { slot, least, most } = bounds;
    return (frame, out) => {
      const value = frame.slots[slot];
      const isTrue = typeof value === 'number' ? value >= least && value <= most : holds(frame);
      return isTrue ? whenTrue(frame, out) : whenFalse(frame, out);
    };
  }
  const choose =
    expr.kind === 'switch'
      ? (compileChain(expr, compiler) ?? compileSwitch(expr, compiler))
      : compileTypeswitch(expr, compiler);
  const branches = expr.cases.map(({ result }) => branch(result));
  if (expr.kind === 'switch') branches.push(branch(expr.otherwise));
  return (frame, out) => branches[choose(frame)](frame, out);
}

/** For a condition such as `$n < 2`, which ends most recursions: the integers that pass. */
function boundsOf(
  condition: Expr,
  compiler: Compiler,
): { slot: number; least: number; most: number } | undefined {
  if (condition.kind !== 'value-comparison' && condition.kind !== 'general-comparison')
    return undefined;
  const { left, operator, right } = condition;
  const limit = integerLiteral(right);
  if (left.kind !== 'variable' || limit === undefined || operator === 'ne') return undefined;
  const [least, most] = {
    eq: [limit, limit],
    lt: [-Infinity, limit - 1],
    le: [-Infinity, limit],
    gt: [limit + 1, Infinity],
    ge: [limit, Infinity],
  }[operator];
  return { slot: compiler.slotOf(left.variable), least, most };
}

/** `switch (true())` over conditions, which is also what a long chain of `else if`s becomes. */
function compileChain(
  { operand, cases }: Switch,
  compiler: Compiler,
): ((frame: Frame) => number) | undefined {
  const isTrue = operand.kind === 'literal' ? operand.value === true : isCallOf(operand, 'fn:true');
  const isCondition = (values: readonly Expr[]): boolean =>
    values.length === 1 && isSubtype(typeOf(values[0]), BOOLEAN);
  if (!isTrue || !cases.every(({ values }) => isCondition(values))) return undefined;
  const conditions = cases.map(({ values }) => compiler.condition(values[0]));
  return (frame) => {
    let index = 0;
    while (index < conditions.length && !conditions[index](frame)) index++;
    tick(index);
    return index;
  };
}

/** Gives the index of the case that applies. */
function compileSwitch(
  { operand, cases, collation, position }: Switch,
  compiler: Compiler,
): (frame: Frame) => number {
  const evaluate = compiler.value(operand);
  const candidates = cases.flatMap(({ values }, index) =>
    values.map((value) => ({ index, value: compiler.value(value) })),
  );
  return (frame) => {
    try {
      const wanted = atomizeOptional(evaluate(frame));
      for (const { index, value } of candidates) {
        const candidate = atomizeOptional(value(frame));
        if (wanted === candidate) return index;
        if (
          wanted !== undefined &&
          candidate !== undefined &&
          sameValue(wanted, candidate, collation)
        )
          return index;
      }
      return cases.length;
    } catch (error) {
      throw located(error, position);
    }
  };
}

function compileTypeswitch(
  { operand, cases }: Typeswitch,
  compiler: Compiler,
): (frame: Frame) => number {
  const evaluate = compiler.value(operand);
  const slots = cases.map(({ variable }) => (variable ? compiler.slotOf(variable) : -1));
  const candidates = cases.flatMap(({ types }, index) =>
    types.map((type) => ({ index, type, nodeTest: rowTestOf(type) })),
  );
  return (frame) => {
    const value = evaluate(frame);
    let chosen = cases.length - 1;
    for (const { index, type, nodeTest } of candidates) {
      if (
        nodeTest && value instanceof XNode
          ? nodeTest.matches(value.table, value.pre)
          : matchesType(value, type)
      ) {
        chosen = index;
        break;
      }
    }
    if (slots[chosen] >= 0) frame.slots[slots[chosen]] = value;
    return chosen;
  };
}

function rowTestOf({ item, max }: SequenceType): RowTest | undefined {
  return item.kind === 'node' && max > 0 && !item.refinement ? new RowTest(item.test) : undefined;
}
