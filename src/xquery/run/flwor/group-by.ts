import { tick } from '../../../errors/watchdog.js';
import { located } from '../../../errors/xylite-error.js';
import type { Atomic } from '../../../xdm/atomic/atomic.js';
import { DistinctValues } from '../../../xdm/atomic/distinct.js';
import { atomizeOptional } from '../../../xdm/atomize.js';
import { appendItems, lengthOf, sequenceOf, type Item } from '../../../xdm/sequence.js';
import { checkLength, MAX_ITEMS } from '../../../xdm/size-limits.js';
import type { GroupClause } from '../../plan/clause.js';
import type { Expr } from '../../plan/expr.js';
import type { Compiler, Frame } from '../base/compiler.js';
import type { Stage, Upstream } from './flwor.js';

interface Group {
  readonly keys: readonly (Atomic | undefined)[];
  /** For each grouped variable, its items or their number. */
  readonly values: (Item[] | number)[];
}

interface Grouping {
  readonly groups: Group[];
  readonly distinct: readonly DistinctValues[];
  /** For each key after the first, numbers the combinations of the keys up to it. */
  readonly combinations: readonly Map<number, number>[];
  /** By the number of the whole combination. */
  readonly byNumber: Group[];
  /** The keys of the tuple at hand. */
  readonly keys: (Atomic | undefined)[];
}

/** A grouping or ordering key. */
export function compileKey(value: Expr, compiler: Compiler): (frame: Frame) => Atomic | undefined {
  const evaluate = compiler.value(value);
  return (frame) => {
    try {
      return atomizeOptional(evaluate(frame));
    } catch (error) {
      throw located(error, value.position);
    }
  };
}

export function compileGroupBy<Out>(
  { keys, grouped }: GroupClause,
  compiler: Compiler,
  upstream: Upstream,
  next: Stage<Out>,
): Stage<Out> {
  const keyValues = keys.map(({ value }) => compileKey(value, compiler));
  const keySlots = keys.map(({ variable }) => compiler.slotOf(variable));
  const values = grouped.map(({ value }) => compiler.value(value));
  const valueSlots = grouped.map(({ variable }) => compiler.slotOf(variable));
  const collect = upstream<Grouping>((frame, grouping) => {
    for (let index = 0; index < keyValues.length; index++)
      grouping.keys[index] = keyValues[index](frame);
    const number = combinationOf(grouping);
    let group = grouping.byNumber[number];
    if (!group) {
      group = {
        keys: [...grouping.keys],
        values: grouped.map(({ counted }) => (counted ? 0 : [])),
      };
      grouping.byNumber[number] = group;
      checkLength(grouping.groups.push(group));
    }
    for (let index = 0; index < values.length; index++) {
      const known = group.values[index];
      if (typeof known === 'number') group.values[index] = known + lengthOf(values[index](frame));
      else appendItems(known, values[index](frame));
    }
    return false;
  });
  return (frame, out) => {
    const distinct = keys.map(({ collation }) => new DistinctValues(collation));
    const grouping: Grouping = {
      groups: [],
      distinct,
      combinations: keys.map(() => new Map()),
      byNumber: [],
      keys: [],
    };
    collect(frame, grouping);
    return grouping.groups.some((group) => {
      tick();
      keySlots.forEach((slot, index) => (frame.slots[slot] = group.keys[index]));
      group.values.forEach((value, index) => {
        frame.slots[valueSlots[index]] = typeof value === 'number' ? value : sequenceOf(value);
      });
      return next(frame, out);
    });
  };
}

function combinationOf({ keys, distinct, combinations }: Grouping): number {
  let number = 0;
  for (let index = 0; index < keys.length; index++) {
    const key = keys[index];
    const id = key === undefined ? 0 : distinct[index].idOf(key) + 1;
    if (index === 0) {
      number = id;
      continue;
    }
    const known = combinations[index];
    const pair = number * (MAX_ITEMS + 2) + id;
    number = known.get(pair) ?? known.size;
    known.set(pair, number);
  }
  return number;
}
