import {
  appendItems,
  builtin,
  checkLength,
  collationOf,
  contextual,
  deepEqual,
  describeValue,
  DistinctValues,
  DOCUMENT,
  effectiveBooleanValue,
  inDocumentOrder,
  itemAt,
  lengthOf,
  sliceOf,
  tick,
  toArray,
  XArray,
  XMap,
  XyliteError,
  type Atomic,
  type Builtin,
  type Call,
  type Integer,
  type Item,
  type Sequence,
  type XNode,
} from '../../../interface/index.js';
import { strictEquality } from './strict-equality.js';
import { stripNamespaces } from './strip-namespaces.js';

export function joinSequences(values: readonly Sequence[]): Item[] {
  const items: Item[] = [];
  for (const value of values) appendItems(items, value);
  return items;
}

/** Each value that occurs more than once, as it first occurred, in the order of the repeats. */
function duplicates(call: Call, values: readonly Atomic[], uri: string | undefined): Atomic[] {
  const distinct = new DistinctValues(collationOf(call, uri));
  const firsts: Atomic[] = [];
  const repeated = new Set<number>();
  for (const value of values) {
    tick();
    const id = distinct.idOf(value);
    if (id === firsts.length) firsts.push(value);
    else repeated.add(id);
  }
  return Array.from(repeated, (id) => firsts[id]);
}

function intersperse(items: Sequence, separator: Sequence): Item[] {
  const result: Item[] = [];
  for (let index = 0; index < lengthOf(items); index++) {
    tick();
    if (index > 0) appendItems(result, separator);
    appendItems(result, itemAt(items, index));
  }
  return result;
}

function documentOf(node: XNode): XNode {
  const root = node.root();
  if (root.kind === DOCUMENT) return root;
  throw new XyliteError('XPDY0050', `The root of ${describeValue(node)} is no document node.`);
}

function mapEntries(map: XMap): XMap[] {
  const entries: XMap[] = [];
  map.forEach((value, key) => entries.push(XMap.ofDistinct(['key', key, 'value', value])));
  return entries;
}

function replicate(input: () => Sequence, count: Integer, multiple = false): Sequence {
  if (count <= 0) return undefined;
  const first = input();
  if (first === undefined && !multiple) return undefined;
  const items = [...toArray(first)];
  if (!multiple) checkLength(items.length * Number(count));
  for (let round = 1; round < count; round++) {
    tick();
    appendItems(items, multiple ? input() : first);
  }
  return items;
}

export const utilFunctions: Builtin[] = [
  builtin(
    'util:if($condition as item()*, $then! as item()*, $else!? as item()*) as item()*',
    (condition, whenTrue, whenFalse) =>
      effectiveBooleanValue(condition) ? whenTrue() : whenFalse?.(),
  ),
  builtin(
    'util:or($items as item()*, $default! as item()*) as item()*',
    (items, fallback) => items ?? fallback(),
  ),
  builtin(
    'util:replicate($items! as item()*, $count as xs:integer, $multiple? as xs:boolean) as item()*',
    replicate,
  ),
  builtin('util:item($items as item()*, $position as xs:double) as item()?', (items, position) =>
    Number.isInteger(position) ? sliceOf(items, position - 1, position) : undefined,
  ),
  builtin('util:last($items as item()*) as item()?', (items) =>
    sliceOf(items, lengthOf(items) - 1),
  ),
  builtin('util:init($items as item()*) as item()*', (items) =>
    sliceOf(items, 0, lengthOf(items) - 1),
  ),
  builtin(
    'util:range($items as item()*, $first as xs:double, $last as xs:double) as item()*',
    (items, first, last) => sliceOf(items, Math.ceil(first) - 1, Math.floor(last)),
  ),
  builtin(
    'util:count-within($items as item()*, $min as xs:integer, $max? as xs:integer) as xs:boolean',
    (items, least, most = Infinity) => lengthOf(items) >= least && lengthOf(items) <= most,
  ),
  builtin('util:intersperse($items as item()*, $separator? as item()*) as item()*', intersperse),
  builtin('util:chars($string as xs:string?) as xs:string*', (text = '') => {
    checkLength(text.length);
    return Array.from(text);
  }),
  contextual(
    'util:duplicates($items as xs:anyAtomicType*, $collation? as xs:string) as xs:anyAtomicType*',
    duplicates,
  ),
  contextual(
    'util:deep-equal($items1 as item()*, $items2 as item()*, $options? as xs:string*) as xs:boolean',
    (call, left, right, options = []) =>
      deepEqual(left, right, collationOf(call, undefined), strictEquality(options)),
  ),
  builtin('util:ddo($nodes as node()*) as node()*', inDocumentOrder),
  builtin('util:root($nodes as node()*) as document-node()*', (nodes) =>
    inDocumentOrder(nodes.map(documentOf)),
  ),
  builtin(
    'util:strip-namespaces($node as node(), $prefixes? as xs:string*) as node()',
    (node, prefixes = []) => stripNamespaces(node, prefixes),
    { constructs: true },
  ),
  builtin('util:array-members($array as array(*)) as array(*)*', (array) =>
    array.members().map((member) => new XArray([member])),
  ),
  builtin('util:array-values($array as array(*)) as item()*', (array) =>
    joinSequences(array.members()),
  ),
  builtin('util:map-entries($map as map(*)) as map(*)*', mapEntries),
  builtin('util:map-values($map as map(*)) as item()*', (map) => joinSequences(map.values())),
];
