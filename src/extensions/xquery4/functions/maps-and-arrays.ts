import {
  appendItems,
  atomize,
  builtin,
  choiceOption,
  collationOf,
  concatenate,
  contextual,
  describeValue,
  FunctionItem,
  MapBuilder,
  readType,
  tick,
  toArray,
  XArray,
  XMap,
  XyliteError,
  type Atomic,
  type Builtin,
  type Item,
  type OptionType,
  type Sequence,
} from '../../../interface/index.js';
import { draftOptions } from '../../common/draft-options.js';
import { coerce, coercingThroughout } from '../types/coercion.js';
import { asRecord, MEMBER_RECORD } from '../types/standard-records.js';
import { positionsWhere } from './callbacks.js';
import { equalByDrafts } from './deep-equal.js';
import { sliceIndexes } from './sequences.js';

const policyOption = choiceOption('reject', 'use-first', 'use-last', 'use-any', 'combine');

type Duplicates = ReturnType<typeof policyOption> | FunctionItem;

/** The option `duplicates` of `map:merge` and `map:build`: a policy, or a function of both values. */
export const duplicatesOption: OptionType<Duplicates> = (value, name, rules) => {
  if (!(value instanceof FunctionItem))
    return policyOption(value, name, { ...rules, invalidCode: 'FOJS0005' });
  const type = coercingThroughout(readType('function(item()*, item()*) as item()*'));
  return coerce(value, type, 'The option duplicates') as FunctionItem;
};

export function addEntry(
  map: MapBuilder,
  key: Atomic,
  value: Sequence,
  duplicates: Duplicates,
): void {
  if (map.add(key, value) || duplicates === 'use-first' || duplicates === 'use-any') return;
  if (duplicates === 'reject')
    throw new XyliteError('FOJS0003', `The key ${describeValue(key)} comes twice.`);
  if (duplicates === 'use-last') map.set(key, value);
  else if (duplicates === 'combine') map.set(key, concatenate(map.get(key), value));
  else map.set(key, duplicates.callTwo(map.get(key), value));
}

function buildMap(
  input: Sequence,
  keys?: FunctionItem,
  value?: FunctionItem,
  options?: XMap,
): XMap {
  const { duplicates = 'combine' } = draftOptions(
    options,
    { duplicates: duplicatesOption },
    'map:build',
  );
  const map = new MapBuilder();
  toArray(input).forEach((item, index) => {
    tick();
    for (const key of atomize(keys ? keys.callTwo(item, index + 1) : item)) {
      addEntry(map, key, value ? value.callTwo(item, index + 1) : item, duplicates);
    }
  });
  return map.build();
}

function filterMap(map: XMap, predicate: FunctionItem): XMap {
  const kept: Sequence[] = [];
  let position = 0;
  map.forEach((value, key) => {
    if (predicate.call([key, value, ++position]) === true) kept.push(key, value);
  });
  return XMap.ofDistinct(kept);
}

export function withoutEmptyValues(map: XMap): XMap {
  return map
    .keys()
    .reduce((rest: XMap, key) => (map.get(key) === undefined ? rest.remove(key) : rest), map);
}

const pair = (key: Atomic, value: Sequence): XMap => XMap.ofDistinct(['key', key, 'value', value]);

export function pairsOf(map: XMap): XMap[] {
  const values = map.values();
  return map.keys().map((key, index) => pair(key, values[index]));
}

function mapOfPairs(pairs: readonly XMap[], options?: XMap): XMap {
  const { duplicates = 'combine' } = draftOptions(
    options,
    { duplicates: duplicatesOption },
    'map:of-pairs',
  );
  const keyType = readType('xs:anyAtomicType');
  const map = new MapBuilder();
  for (const each of pairs) {
    tick();
    const key = coerce(each.get('key'), keyType, 'The key of a pair') as Atomic;
    addEntry(map, key, each.get('value'), duplicates);
  }
  return map.build();
}

export function joined(values: readonly Sequence[]): Item[] {
  const items: Item[] = [];
  tick(values.length);
  for (const value of values) appendItems(items, value);
  return items;
}

export const collectionFunctions: Builtin[] = [
  builtin(
    'map:build($input as item()*, $key? as function(item(), xs:integer) as xs:anyAtomicType*, $value? as function(item(), xs:integer) as item()*, $options? as map(*)?) as map(*)',
    buildMap,
  ),
  builtin('map:empty($map as map(*)) as xs:boolean', (map) => map.size === 0),
  builtin('map:entries($map as map(*)) as map(*)*', (map) => {
    const values = map.values();
    return map.keys().map((key, index) => XMap.of(key, values[index]));
  }),
  builtin('map:items($map as map(*)) as item()*', (map) => joined(map.values()), {
    aliases: ['map:values'],
  }),
  // BaseX 12 has these three, from an earlier draft.
  builtin('map:pair($key as xs:anyAtomicType, $value as item()*) as map(*)', pair),
  builtin('map:pairs($map as map(*)) as map(*)*', pairsOf),
  builtin('map:of-pairs($input as map(*)*, $options? as map(*)?) as map(*)', mapOfPairs),
  builtin(
    'map:filter($map as map(*), $predicate as function(xs:anyAtomicType, item()*, xs:integer) as xs:boolean?) as map(*)',
    filterMap,
  ),
  builtin(
    'map:keys-where($map as map(*), $predicate as function(xs:anyAtomicType, item()*, xs:integer) as xs:boolean?) as xs:anyAtomicType*',
    (map, predicate) => filterMap(map, predicate).keys(),
  ),
  builtin(
    'array:build($input as item()*, $action? as function(item(), xs:integer) as item()*) as array(*)',
    (input, action) => {
      const items = toArray(input);
      return new XArray(
        action ? items.map((item, index) => action.callTwo(item, index + 1)) : items,
      );
    },
  ),
  builtin('array:empty($array as array(*)) as xs:boolean', (array) => array.length === 0),
  builtin('array:foot($array as array(*)) as item()*', (array) => array.get(array.length)),
  builtin('array:trunk($array as array(*)) as array(*)', (array) =>
    array.slice(0, array.indexOf(array.length)),
  ),
  builtin('array:items($array as array(*)) as item()*', (array) => joined(array.members()), {
    aliases: ['array:values'],
  }),
  builtin('array:split($array as array(*)) as array(*)*', (array) =>
    array.members().map((member) => new XArray([member])),
  ),
  builtin('array:members($array as array(*)) as map(*)*', (array) =>
    array.members().map((member) => MEMBER_RECORD.of(member)),
  ),
  builtin(
    'array:of-members($input as map(*)*) as array(*)',
    (input) =>
      new XArray(input.map((each) => asRecord(MEMBER_RECORD, each, 'A member').get('value'))),
  ),
  builtin(
    'array:slice($array as array(*), $start? as xs:integer?, $end? as xs:integer?, $step? as xs:integer?) as array(*)',
    (array, start, end, stride) => {
      const { first, count, step } = sliceIndexes(array.length, start, end, stride);
      if (step === 1 && count > 0) return array.slice(first, first + count);
      return new XArray(
        Array.from({ length: count }, (_, index) => array.at(first + index * step)),
      );
    },
  ),
  builtin(
    'array:index-where($array as array(*), $predicate as function(item()*, xs:integer) as xs:boolean?) as xs:integer*',
    (array, predicate) => positionsWhere(array.members(), predicate),
  ),
  contextual(
    'array:index-of($array as array(*), $target as item()*, $collation? as xs:string?) as xs:integer*',
    (call, array, target, uri) => {
      const rules = { collation: collationOf(call, uri) };
      return array
        .members()
        .flatMap((member, index) => (equalByDrafts(member, target, rules) ? index + 1 : []));
    },
  ),
];
