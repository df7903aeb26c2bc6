import { tick } from '../../../errors/watchdog.js';
import { located } from '../../../errors/xylite-error.js';
import type { Atomic } from '../../../xdm/atomic/atomic.js';
import type { Sequence } from '../../../xdm/sequence.js';
import { checkLength } from '../../../xdm/size-limits.js';
import type { OrderClause } from '../../plan/clause.js';
import type { Variable } from '../../plan/declarations.js';
import type { Compiler } from '../base/compiler.js';
import type { Stage, Upstream } from './flwor.js';
import { compileKey } from './group-by.js';
import { sortedIndexes } from './sorting.js';

interface Tuples {
  /** One column for each key. */
  readonly keys: readonly (Atomic | undefined)[][];
  /** The carried variables of all tuples, one tuple after another. */
  readonly values: Sequence[];
}

export function compileOrderBy<Out>(
  clause: OrderClause,
  carried: readonly Variable[],
  compiler: Compiler,
  upstream: Upstream,
  next: Stage<Out>,
): Stage<Out> {
  const keys = clause.keys.map(({ value }) => compileKey(value, compiler));
  const slots = carried.map((variable) => compiler.slotOf(variable));
  const collect = upstream<Tuples>((frame, tuples) => {
    for (let index = 0; index < keys.length; index++)
      checkLength(tuples.keys[index].push(keys[index](frame)));
    for (const slot of slots) checkLength(tuples.values.push(frame.slots[slot]));
    return false;
  });
  return (frame, out) => {
    const tuples: Tuples = { keys: keys.map(() => []), values: [] };
    collect(frame, tuples);
    let order: ArrayLike<number>;
    try {
      order = sortedIndexes(tuples.keys, clause.keys, clause.limit);
    } catch (error) {
      throw located(error, clause.keys[0].value.position);
    }
    for (let place = 0; place < order.length; place++) {
      tick();
      const first = order[place] * slots.length;
      for (let index = 0; index < slots.length; index++)
        frame.slots[slots[index]] = tuples.values[first + index];
      if (next(frame, out)) return true;
    }
    return false;
  };
}
