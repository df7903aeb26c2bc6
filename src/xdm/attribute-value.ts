import { ATTRIBUTE } from '../table/kinds.js';
import { names } from '../table/names.js';
import type { XNode } from './node.js';

/** The value of an element's attribute, if it has that one. Other nodes have none. */
export function attributeValue({ table, pre }: XNode, local: string, uri = ''): string | undefined {
  const end = table.end(pre);
  for (let row = pre + 1; row < end && table.kind[row] === ATTRIBUTE; row++) {
    const name = names.get(table.name[row]);
    if (name.local === local && name.uri === uri) return table.value(row);
  }
  return undefined;
}
