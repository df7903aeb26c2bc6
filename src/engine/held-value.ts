import { XyliteError } from '../errors/xylite-error.js';
import { nodeId, rowOfId, type NodeIds } from '../table/node-ids.js';
import type { NodeTable, Pre } from '../table/node-table.js';
import { XArray } from '../xdm/array.js';
import { mapNestedItems } from '../xdm/map-nested-items.js';
import { XMap } from '../xdm/map.js';
import { NodeRows } from '../xdm/node-rows.js';
import { XNode } from '../xdm/node.js';
import { IntegerRange, isMany, toArray, type Sequence } from '../xdm/sequence.js';

let updatesApplied = 0;

/** Call it when parsed nodes have been changed in place. */
export function noteUpdate(): void {
  updatesApplied++;
}

/**
 * A value that a user keeps. Its nodes are row numbers, which an update may shift, so it remembers
 * their ids and finds them again. Nodes that a function item has captured are out of its reach.
 */
export class HeldValue {
  #value: Sequence;
  #updatesSeen = updatesApplied;
  /** The ids of the rows when the value was last right. In any other table, an id was its row. */
  #ids: Map<NodeTable, Pick<NodeIds, 'idOf'>> | undefined;

  constructor(value: Sequence) {
    this.#value = value;
    this.#ids = idsOf(value);
  }

  get(): Sequence {
    if (this.#updatesSeen !== updatesApplied) {
      this.#value = mapNestedItems(this.#value, (item) =>
        item instanceof XNode ? new XNode(item.table, this.#newRow(item)) : item,
      );
      this.#ids = idsOf(this.#value);
      this.#updatesSeen = updatesApplied;
    }
    return this.#value;
  }

  #newRow({ table, pre }: XNode): Pre {
    const row = rowOfId(table, this.#ids?.get(table)?.idOf(pre) ?? pre);
    if (row >= 0) return row;
    const message = 'An update has deleted this node. Query its document again.';
    throw new XyliteError('xylite:deleted-node', message);
  }
}

function idsOf(value: Sequence): Map<NodeTable, Pick<NodeIds, 'idOf'>> | undefined {
  if (typeof value !== 'object') return undefined;
  if (value instanceof XNode) {
    const id = nodeId(value.table, value.pre);
    return id === value.pre ? undefined : new Map([[value.table, { idOf: () => id }]]);
  }
  const ids = new Map<NodeTable, NodeIds>();
  // A set visits what is added while it is iterated, and shared parts only once.
  const containers = new Set<Sequence>();
  const visit = (part: Sequence): void => {
    if (part instanceof XNode || part instanceof NodeRows) {
      const { table } = part;
      if (table.ids && !ids.has(table)) ids.set(table, table.ids.clone());
    } else if (part instanceof XMap || part instanceof XArray) {
      containers.add(part);
    } else if (isMany(part) && !(part instanceof IntegerRange)) {
      toArray(part).forEach(visit);
    }
  };
  visit(value);
  for (const container of containers) {
    if (container instanceof XArray) container.members().forEach(visit);
    else if (container instanceof XMap) container.forEach(visit);
  }
  return ids;
}
