import { tick } from '../../../errors/watchdog.js';
import { located } from '../../../errors/xylite-error.js';
import { itemAt, lengthOf, sliceOf, type Sequence } from '../../../xdm/sequence.js';
import type { WindowClause, WindowCondition } from '../../plan/clause.js';
import type { Compiler, Frame } from '../base/compiler.js';
import { requireType } from '../base/convert.js';
import type { Stage } from './flwor.js';

/** Binds a condition's variables for the item at `index`, and tests it. */
type Boundary = (frame: Frame, input: Sequence, length: number, index: number) => boolean;

function compileBinding(condition: WindowCondition, compiler: Compiler): Boundary {
  const [current, at, previous, next] = [
    condition.current,
    condition.at,
    condition.previous,
    condition.next,
  ].map((variable) => (variable ? compiler.slotOf(variable) : -1));
  return ({ slots }, input, length, index) => {
    if (current >= 0) slots[current] = itemAt(input, index);
    if (at >= 0) slots[at] = index + 1;
    if (previous >= 0) slots[previous] = index > 0 ? itemAt(input, index - 1) : undefined;
    if (next >= 0) slots[next] = index + 1 < length ? itemAt(input, index + 1) : undefined;
    return true;
  };
}

/** The first index from `from` on at which the condition holds, or the length. */
function compileSearch(
  condition: WindowCondition,
  compiler: Compiler,
): (frame: Frame, input: Sequence, from: number) => number {
  const bind = compileBinding(condition, compiler);
  const holds = compiler.condition(condition.when);
  return (frame, input, from) => {
    const length = lengthOf(input);
    let index = from;
    while (index < length && !(bind(frame, input, length, index) && holds(frame))) {
      tick();
      index++;
    }
    return index;
  };
}

export function compileWindow<Out>(
  clause: WindowClause,
  compiler: Compiler,
  next: Stage<Out>,
): Stage<Out> {
  const { sliding, onlyEnd, declaredType, variable, position } = clause;
  const evaluate = compiler.value(clause.input);
  const slot = compiler.slotOf(variable);
  const findStart = compileSearch(clause.start, compiler);
  const bindStart = compileBinding(clause.start, compiler);
  const findEnd = clause.end && compileSearch(clause.end, compiler);
  const emit = (frame: Frame, out: Out, window: Sequence): boolean => {
    try {
      frame.slots[slot] = declaredType
        ? requireType(window, declaredType, `$${variable.name}`)
        : window;
    } catch (error) {
      throw located(error, position);
    }
    tick();
    return next(frame, out);
  };
  return (frame, out) => {
    const input = evaluate(frame);
    const length = lengthOf(input);
    for (let start = findStart(frame, input, 0); start < length;) {
      if (findEnd) {
        // A search that finds no end leaves the end variables bound to the last item.
        const end = findEnd(frame, input, start);
        if ((end < length || !onlyEnd) && emit(frame, out, sliceOf(input, start, end + 1)))
          return true;
        start = findStart(frame, input, sliding ? start + 1 : end + 1);
      } else {
        const nextStart = findStart(frame, input, start + 1);
        bindStart(frame, input, length, start);
        if (emit(frame, out, sliceOf(input, start, nextStart))) return true;
        start = nextStart;
        if (start < length) bindStart(frame, input, length, start);
      }
    }
    return false;
  };
}
