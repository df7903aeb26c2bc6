/**
 * Function bodies for recursion that is too deep for a worker's small stack. The parts that lead to
 * a call become generators, which hand the call to a loop; the rest runs as ordinary closures.
 */
import { tick } from '../../../errors/watchdog.js';
import { QName } from '../../../xdm/atomic/atomic.js';
import {
  appendItems,
  itemAt,
  lengthOf,
  sequenceOf,
  type Item,
  type Sequence,
} from '../../../xdm/sequence.js';
import { reference, variableFor } from '../../plan/build.js';
import { isStreamable } from '../../plan/clause.js';
import type { Expr, Flwor, Mapping, Series } from '../../plan/expr.js';
import { forEachOperand, mapOperands } from '../../plan/operands.js';
import type { Compiler, Frame } from '../base/compiler.js';
import { pendingCallOf, type DeepEvaluator, type Suspended } from '../base/routine.js';
import { compileChoice } from '../operators/branches.js';

/** These choose when and whether their operands run, so calls in them stay on the stack. */
const KEPT_WHOLE = [
  'try',
  'cached',
  'closure',
  'flwor',
  'keyed-filter',
  'copy-modify',
  'transform-with',
  'full-text',
];

function makesCall(expr: Expr): boolean {
  let found = expr.kind === 'user-call' || expr.kind === 'dynamic-call';
  if (expr.kind !== 'closure') forEachOperand(expr, (operand) => (found ||= makesCall(operand)));
  return found;
}

/** In tail position the result may be a call that is still to be made, as with `Compiler.tail`. */
export function compileDeep(expr: Expr, compiler: Compiler, isTail: boolean): DeepEvaluator {
  if (!makesCall(expr)) return compileOperandsFirst(expr, compiler, isTail);
  switch (expr.kind) {
    case 'if':
    case 'switch':
    case 'typeswitch':
      return compileChoice<void, Suspended>(expr, compiler, (branch) =>
        compileDeep(branch, compiler, isTail),
      );
    case 'and':
    case 'or':
      return compileLogical(expr, compiler);
    case 'simple-map':
      return compileSimpleMap(expr, compiler);
    case 'flwor':
      return compileClauses(expr, compiler, isTail);
    default:
      return compileOperandsFirst(expr, compiler, isTail);
  }
}

/** `a + f(x)` runs as `let $first := a, $second := f(x) return $first + $second`. */
function compileOperandsFirst(expr: Expr, compiler: Compiler, isTail: boolean): DeepEvaluator {
  const operands: { slot: number; evaluate: DeepEvaluator }[] = [];
  let isTakenApart = false;
  if (!KEPT_WHOLE.includes(expr.kind))
    forEachOperand(expr, (operand) => (isTakenApart ||= makesCall(operand)));
  const rest = mapOperands(expr, (operand, role) => {
    if (!isTakenApart || role !== 0 || operand.kind === 'literal' || operand.kind === 'variable')
      return operand;
    const variable = variableFor(new QName('', 'operand'), operand);
    operands.push({
      slot: compiler.slotOf(variable),
      evaluate: compileDeep(operand, compiler, false),
    });
    return reference(variable, operand.position);
  });
  const finish = compiler.tail(rest);
  return function* (frame) {
    for (const { slot, evaluate } of operands) frame.slots[slot] = yield* evaluate(frame);
    const result = finish(frame);
    const call = isTail ? undefined : pendingCallOf(result);
    return call ? yield call : result;
  };
}

function compileTruth(expr: Expr, compiler: Compiler): DeepEvaluator {
  return compileOperandsFirst(
    { kind: 'and', operands: [expr], position: expr.position },
    compiler,
    false,
  );
}

function compileLogical({ kind, operands }: Series, compiler: Compiler): DeepEvaluator {
  const conditions = operands.map((operand) => compileTruth(operand, compiler));
  const decisive = kind === 'or';
  return function* (frame) {
    for (const holds of conditions) {
      if ((yield* holds(frame)) === decisive) return decisive;
    }
    return !decisive;
  };
}

/** The results of `each` for all items of `input`, with `bind` making each one the current item. */
function* collect(
  frame: Frame,
  input: Sequence,
  bind: (item: Item, at: number) => void,
  each: DeepEvaluator,
): Suspended {
  const items: Item[] = [];
  for (let index = 0, length = lengthOf(input); index < length; index++) {
    tick();
    bind(itemAt(input, index), index + 1);
    appendItems(items, yield* each(frame));
  }
  return sequenceOf(items);
}

function compileSimpleMap(expr: Mapping, compiler: Compiler): DeepEvaluator {
  const evaluate = compileDeep(expr.input, compiler, false);
  const each = compileDeep(expr.each, compiler, false);
  return function* (frame) {
    const input = yield* evaluate(frame);
    const outer = { item: frame.item, position: frame.position, size: frame.size };
    frame.size = lengthOf(input);
    const result = yield* collect(
      frame,
      input,
      (item, position) => Object.assign(frame, { item, position }),
      each,
    );
    Object.assign(frame, outer);
    return result;
  };
}

function compileClauses(expr: Flwor, compiler: Compiler, isTail: boolean): DeepEvaluator {
  const clause = expr.clauses.at(0);
  if (!clause) return compileDeep(expr.result, compiler, isTail);
  if (!expr.clauses.every(isStreamable) || !isStreamable(clause))
    return compileOperandsFirst(expr, compiler, isTail);
  const rest = compileClauses(
    { ...expr, clauses: expr.clauses.slice(1) },
    compiler,
    isTail && clause.kind !== 'for',
  );
  if (clause.kind === 'where') {
    const holds = compileTruth(clause.condition, compiler);
    return function* (frame) {
      return (yield* holds(frame)) ? yield* rest(frame) : undefined;
    };
  }
  const slot = compiler.slotOf(clause.variable);
  if (clause.kind === 'let') {
    const evaluate = compileDeep(clause.value, compiler, false);
    return function* (frame) {
      frame.slots[slot] = yield* evaluate(frame);
      return yield* rest(frame);
    };
  }
  const evaluate = compileDeep(clause.input, compiler, false);
  const at = clause.at && compiler.slotOf(clause.at);
  return function* (frame) {
    const bind = (item: Item, position: number): void => {
      frame.slots[slot] = item;
      if (at !== undefined) frame.slots[at] = position;
    };
    return yield* collect(frame, yield* evaluate(frame), bind, rest);
  };
}
