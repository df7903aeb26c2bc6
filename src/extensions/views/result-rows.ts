import {
  ELEMENT,
  firstItem,
  FunctionItem,
  serialize,
  stringValueOf,
  tick,
  toArray,
  XMap,
  XNode,
  type Item,
  type Sequence,
} from '../../interface/index.js';
import { Forest, type KeptResult } from '../results/extension.js';
import { Field, type Occurrences } from './field.js';
import { onceForEach } from './once-for-each.js';
import { Records, type Rows } from './records.js';

const MAX_FIELDS = 48;

const keptRows = onceForEach(({ evaluation }: KeptResult) => rowsOfItems(evaluation.value));

/** A result as a table, if it consists of maps or of elements that the query made. */
export function rowsOf(result: KeptResult | undefined): Rows | undefined {
  return result && keptRows(result);
}

function rowsOfItems(result: Sequence): Rows | undefined {
  const first = firstItem(result);
  if (!(first instanceof XMap) && !isNewElement(first)) return undefined;
  const items = toArray(result);
  let fields: readonly Field[] = [];
  if (items.every((item) => item instanceof XMap)) fields = fieldsOfMaps(items);
  else if (items.every(isNewElement)) {
    const forest = new Forest(items);
    fields = new Records(forest, forest.roots).fields;
  }
  return fields.length > 0 ? { length: items.length, fields, keyOf: () => undefined } : undefined;
}

function isNewElement(item: Item | undefined): item is XNode {
  return item instanceof XNode && item.kind === ELEMENT && !item.table.owner;
}

function fieldsOfMaps(maps: readonly XMap[]): Field[] {
  const columns = new Map<string, Occurrences>();
  maps.forEach((map, record) => {
    map.forEach((value, key) => {
      const name = stringValueOf(key);
      if (!columns.has(name) && columns.size < MAX_FIELDS) {
        columns.set(name, { records: [], keys: [], values: [] });
      }
      const column = columns.get(name);
      for (const item of toArray(value)) {
        tick();
        column?.records.push(record);
        column?.keys.push(-1);
        column?.values.push(item instanceof FunctionItem ? serialize(item) : stringValueOf(item));
      }
    });
  });
  return [...columns].map(([name, column]) => new Field(name, name, column));
}
