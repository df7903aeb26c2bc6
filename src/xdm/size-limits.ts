/** Refuses a value that would exhaust memory, which would end the worker and cannot be caught. */
import { XyliteError } from '../errors/xylite-error.js';
import { LooseText } from '../table/text-store.js';
import { FunctionItem } from './function-item.js';
import { XNode } from './node.js';
import type { Item, ItemList } from './sequence.js';

/** The most items that a sequence may hold in memory. A range holds none, and may be longer. */
export const MAX_ITEMS = 30_000_000;
const MAX_BYTES = 2 ** 30;

/** A growing sequence is weighed each time that it has gained this many items. */
const WEIGHING_INTERVAL = 256;
const SAMPLES = 8;

const BYTES_PER_ROW = 48;
const BYTES_PER_FUNCTION = 144;

export function checkLength(length: number): void {
  if (length <= MAX_ITEMS) return;
  throw new XyliteError('XPDY0130', `The value is too large: it has over ${MAX_ITEMS} items.`);
}

/** For a sequence that has just gained an item. A worker cannot measure memory, so this estimates. */
export function checkGrowth(items: readonly Item[] | ItemList): void {
  const { length } = items;
  if (length % WEIGHING_INTERVAL !== 0) return;
  checkLength(length);
  // The lightest of the latest items stands for all, so that one large item refuses nothing.
  let lightest = Infinity;
  for (let index = length - SAMPLES; index < length; index++) {
    const item = items.at(index) as Item;
    lightest = Math.min(lightest, item === items.at(index - 1) ? 0 : bytesOf(item));
  }
  if (lightest * length <= MAX_BYTES) return;
  throw new XyliteError(
    'XPDY0130',
    'The value is too large: its items would take over 1 GiB of memory.',
  );
}

function bytesOf(item: Item): number {
  if (typeof item === 'string') return item.length;
  if (item instanceof XNode) {
    const isNewTree = item.table.text instanceof LooseText && item.table.parent(item.pre) < 0;
    return isNewTree ? (item.table.size[item.pre] + 1) * BYTES_PER_ROW : 0;
  }
  // Large maps and arrays share their entries, so only the object itself is counted.
  return item instanceof FunctionItem ? BYTES_PER_FUNCTION : 0;
}
