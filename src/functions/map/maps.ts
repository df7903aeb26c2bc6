import { tick } from '../../errors/watchdog.js';
import { XyliteError } from '../../errors/xylite-error.js';
import { XArray } from '../../xdm/array.js';
import type { Atomic } from '../../xdm/atomic/atomic.js';
import { describeValue } from '../../xdm/atomize.js';
import type { FunctionItem } from '../../xdm/function-item.js';
import { MapBuilder, XMap } from '../../xdm/map.js';
import { concatenate } from '../../xdm/sequence-concat.js';
import { appendItems, type Item, type Sequence } from '../../xdm/sequence.js';
import { checkLength } from '../../xdm/size-limits.js';
import { builtin, type Builtin } from '../../xquery/plan/builtin.js';
import { forEachNestedItem } from '../common/nested-items.js';
import { choiceOption, readOptions } from '../common/options.js';

const MERGE_OPTIONS = {
  duplicates: choiceOption('reject', 'use-first', 'use-last', 'use-any', 'combine'),
};
const MERGE_RULES = { owner: 'map:merge', standard: true, invalidCode: 'FOJS0005' };

type Duplicates = ReturnType<typeof MERGE_OPTIONS.duplicates>;

/** Up to this size, a map is copied into a merge rather than extended. */
const CHEAP_TO_COPY = 16;

function mergeValues(key: Atomic, first: Sequence, last: Sequence, policy: Duplicates): Sequence {
  if (policy === 'reject') {
    throw new XyliteError('FOJS0003', `More than one map has ${describeValue(key)} as a key.`);
  }
  if (policy === 'combine') return concatenate(first, last);
  return policy === 'use-last' ? last : first;
}

function merge(maps: readonly XMap[], policy: Duplicates): XMap {
  if (maps.length < 2) return maps[0] ?? XMap.EMPTY;
  let largest = 0;
  let total = 0;
  maps.forEach(({ size }, index) => {
    total += size;
    if (size > maps[largest].size) largest = index;
  });
  const { size } = maps[largest];
  if (size > CHEAP_TO_COPY && size > 4 * (total - size)) return mergeInto(maps, largest, policy);
  const builder = new MapBuilder();
  const keepsFirst = policy === 'use-first' || policy === 'use-any';
  const add = (value: Sequence, key: Atomic): void => {
    if (builder.add(key, value) || keepsFirst) return;
    builder.set(key, mergeValues(key, builder.get(key), value, policy));
  };
  for (const map of maps) map.forEach(add);
  return builder.build();
}

/** Extends the map at `base`, so that a fold that merges one entry a round takes linear time. */
function mergeInto(maps: readonly XMap[], base: number, policy: Duplicates): XMap {
  let merged = maps[base];
  const add = (key: Atomic, value: Sequence, isEarlier: boolean): void => {
    if (!merged.has(key)) {
      merged = merged.put(key, value);
      return;
    }
    const present = merged.get(key);
    const [first, last] = isEarlier ? [value, present] : [present, value];
    merged = merged.put(key, mergeValues(key, first, last, policy));
  };
  for (let index = base - 1; index >= 0; index--) {
    maps[index].forEach((value, key) => add(key, value, true));
  }
  for (let index = base + 1; index < maps.length; index++) {
    maps[index].forEach((value, key) => add(key, value, false));
  }
  return merged;
}

function find(input: Sequence, key: Atomic): XArray {
  const found: Sequence[] = [];
  forEachNestedItem(input, (item) => {
    if (!(item instanceof XMap)) return undefined;
    if (item.has(key)) checkLength(found.push(item.get(key)));
    return new XArray(item.values());
  });
  return new XArray(found);
}

function forEach(map: XMap, action: FunctionItem): Item[] {
  const results: Item[] = [];
  map.forEach((value, key) => appendItems(results, action.callTwo(key, value)));
  return results;
}

export const mapFunctions: Builtin[] = [
  builtin('map:merge($maps as map(*)*, $options? as map(*)) as map(*)', (maps, options) => {
    const chosen = options && readOptions(options, MERGE_OPTIONS, MERGE_RULES).duplicates;
    return merge(maps, chosen ?? 'use-first');
  }),
  builtin('map:size($map as map(*)) as xs:integer', (map) => map.size),
  builtin('map:keys($map as map(*)) as xs:anyAtomicType*', (map) => map.keys()),
  builtin('map:contains($map as map(*), $key as xs:anyAtomicType) as xs:boolean', (map, key) =>
    map.has(key),
  ),
  builtin('map:get($map as map(*), $key as xs:anyAtomicType) as item()*', (map, key) =>
    map.get(key),
  ),
  builtin('map:find($input as item()*, $key as xs:anyAtomicType) as array(*)', find),
  builtin(
    'map:put($map as map(*), $key as xs:anyAtomicType, $value as item()*) as map(*)',
    (map, key, value) => map.put(key, value),
  ),
  builtin('map:entry($key as xs:anyAtomicType, $value as item()*) as map(*)', (key, value) =>
    XMap.of(key, value),
  ),
  builtin('map:remove($map as map(*), $keys as xs:anyAtomicType*) as map(*)', (map, keys) => {
    tick(keys.length);
    return keys.reduce((rest: XMap, key) => rest.remove(key), map);
  }),
  builtin(
    'map:for-each($map as map(*), $action as function(xs:anyAtomicType, item()*) as item()*) as item()*',
    forEach,
  ),
  // BaseX 7's `map:merge`, in which the last duplicate wins.
  builtin('map:new($maps? as map(*)*) as map(*)', (maps = []) => merge(maps, 'use-last')),
];
