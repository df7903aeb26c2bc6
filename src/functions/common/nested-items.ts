import { tick } from '../../errors/watchdog.js';
import { XArray } from '../../xdm/array.js';
import { isMany, itemAt, type Item, type Sequence } from '../../xdm/sequence.js';

/**
 * Visits, in order, the items of `input` and of the arrays in it at any depth, but not the arrays.
 * What `visit` returns is walked in the same way before the next item.
 */
export function forEachNestedItem(input: Sequence, visit: (item: Item) => XArray | void): void {
  const open = [{ container: new XArray([input]) as Sequence, length: 1, next: 0 }];
  while (open.length > 0) {
    const level = open[open.length - 1];
    if (level.next === level.length) {
      open.pop();
      continue;
    }
    tick();
    const { container } = level;
    const index = level.next++;
    const value = container instanceof XArray ? container.at(index) : itemAt(container, index);
    if (value === undefined) continue;
    const inner = isMany(value) || value instanceof XArray ? value : visit(value);
    if (inner) open.push({ container: inner, length: inner.length, next: 0 });
  }
}
