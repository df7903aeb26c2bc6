import { tick } from '../../errors/watchdog.js';
import { XyliteError } from '../../errors/xylite-error.js';
import { XArray } from '../../xdm/array.js';
import { describeValue } from '../../xdm/atomize.js';
import { FunctionItem } from '../../xdm/function-item.js';
import { XMap } from '../../xdm/map.js';
import { itemAt, lengthOf, toArray, type Sequence } from '../../xdm/sequence.js';
import { builtin, contextual, type Builtin } from '../../xquery/plan/builtin.js';
import { pendingUpdates } from '../../xquery/update/pending-updates.js';

const UPDATING = { updating: true };

export const updateFunctions: Builtin[] = [
  contextual(
    'update:output($items as item()*) as empty-sequence()',
    ({ dynamic }, items) => {
      refuseFunctions(items);
      dynamic.get(pendingUpdates).addOutput(items);
      return undefined;
    },
    { updating: true, aliases: ['db:output'] },
  ),
  contextual(
    'update:cache($reset? as xs:boolean?) as item()*',
    ({ dynamic }, reset) => {
      const pending = dynamic.get(pendingUpdates);
      const { output } = pending;
      if (reset) pending.clearOutput();
      return output;
    },
    { nondeterministic: true },
  ),
  builtin(
    'update:apply($function as function(*), $arguments as array(*)) as empty-sequence()',
    (action, args) => {
      checkArity(action, args.length, 'FOAP0001');
      return invoke(action, args.members().slice());
    },
    UPDATING,
  ),
  builtin(
    'update:for-each($items as item()*, $function as function(*)) as empty-sequence()',
    (items, action) => {
      checkArity(action, 1);
      const count = lengthOf(items);
      for (let index = 0; index < count; index++) invoke(action, [itemAt(items, index)]);
      return undefined;
    },
    UPDATING,
  ),
  builtin(
    'update:for-each-pair($first as item()*, $second as item()*, $function as function(*)) as empty-sequence()',
    (first, second, action) => {
      checkArity(action, 2);
      const count = Math.min(lengthOf(first), lengthOf(second));
      for (let index = 0; index < count; index++) {
        invoke(action, [itemAt(first, index), itemAt(second, index)]);
      }
      return undefined;
    },
    UPDATING,
  ),
  builtin(
    'update:map-for-each($map as map(*), $function as function(*)) as empty-sequence()',
    (map, action) => {
      checkArity(action, 2);
      map.forEach((value, key) => invoke(action, [key, value]));
      return undefined;
    },
    UPDATING,
  ),
];

function checkArity(action: FunctionItem, arity: number, code = 'XPTY0004'): void {
  if (action.arity === arity) return;
  throw new XyliteError(
    code,
    `Expected a function of arity ${arity}, but its arity is ${action.arity}.`,
  );
}

function invoke(action: FunctionItem, args: Sequence[]): undefined {
  tick();
  const result = action.call(args);
  if (result === undefined) return undefined;
  throw new XyliteError(
    'XPTY0004',
    `Expected an updating function, but it returned ${describeValue(result)}. To return a value, use update:output.`,
  );
}

/** A function may hold nodes that cannot be copied before the updates change them. */
function refuseFunctions(value: Sequence): void {
  for (const item of toArray(value)) {
    tick();
    if (item instanceof XArray) item.members().forEach(refuseFunctions);
    else if (item instanceof XMap) item.values().forEach(refuseFunctions);
    else if (item instanceof FunctionItem) {
      throw new XyliteError('basex:cache', `update:output cannot return ${describeValue(item)}.`);
    }
  }
}
