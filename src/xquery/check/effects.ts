import type { UserFunction } from '../plan/declarations.js';
import { ANY_EFFECT, ownFlags } from '../plan/dependencies.js';
import { forEachDescendant } from '../plan/operands.js';

/** Spreads effects from callees to callers. Calls may be cyclic, but effects only ever grow. */
export function inferEffects(functions: readonly UserFunction[]): void {
  const changed = [...functions];
  const callers = new Map<UserFunction, UserFunction[]>(changed.map((each) => [each, []]));
  for (const each of changed) {
    each.effects = 0;
    forEachDescendant(each.body, (expr) => {
      const others = expr.kind === 'user-call' && callers.get(expr.callee);
      if (others) others.push(each);
      else each.effects |= ownFlags(expr) & ANY_EFFECT;
    });
  }
  for (const [callee, { length }] of callers) callee.callSites = length;
  for (let callee = changed.pop(); callee; callee = changed.pop()) {
    for (const caller of callers.get(callee) ?? []) {
      if ((callee.effects & ~caller.effects) === 0) continue;
      caller.effects |= callee.effects;
      changed.push(caller);
    }
  }
}
