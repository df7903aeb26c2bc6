import { tick } from '../errors/watchdog.js';
import { XArray } from './array.js';
import { MapBuilder, XMap } from './map.js';
import { IntegerRange, isMany, toArray, type Item, type Sequence } from './sequence.js';

/**
 * The value with its items replaced, also those in maps and arrays. `replace` sees neither those
 * containers and their keys, nor the integers of a range.
 */
export function mapNestedItems(value: Sequence, replace: (item: Item) => Item): Sequence {
  tick();
  if (value === undefined || value instanceof IntegerRange) return value;
  const inner = (part: Sequence): Sequence => mapNestedItems(part, replace);
  if (isMany(value)) {
    const items = toArray(value);
    const replaced = items.map(inner) as Item[];
    // A list of rows is faster to work with than an array of its nodes.
    return replaced.every((item, index) => item === items[index]) ? value : replaced;
  }
  if (value instanceof XArray) return new XArray(value.members().map(inner));
  if (!(value instanceof XMap)) return replace(value);
  const builder = new MapBuilder();
  value.forEach((entry, key) => builder.set(key, inner(entry)));
  return builder.build();
}
