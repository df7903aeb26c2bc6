/** A node's position among its siblings of the same name, without a walk for each of many. */
import { tick } from '../../errors/watchdog.js';
import { names, type NameId } from '../../table/names.js';
import type { NodeTable, Pre } from '../../table/node-table.js';
import type { XNode } from '../../xdm/node.js';

/** A parent with fewer rows is walked each time. */
const SHORT_WALK = 64;

interface Counted {
  readonly version: number;
  /** By parent: the positions of its children, or how many were walked for want of them. */
  readonly byParent: Map<Pre, Map<Pre, number> | number>;
}

export class SiblingPositions {
  readonly #tables = new WeakMap<NodeTable, Counted>();

  /** Counts from 1. */
  of({ table, pre }: XNode): number {
    const parent = table.parent(pre);
    if (table.size[parent] < SHORT_WALK) return walkedPosition(table, pre);
    const { byParent } = this.#countedIn(table);
    const known = byParent.get(parent) ?? 0;
    if (typeof known === 'object') return known.get(pre) as number;
    const walked = known + pre - parent;
    byParent.set(parent, walked > 2 * table.size[parent] ? positionsIn(table, parent) : walked);
    return walkedPosition(table, pre);
  }

  #countedIn(table: NodeTable): Counted {
    const known = this.#tables.get(table);
    if (known?.version === table.version) return known;
    const counted = { version: table.version, byParent: new Map() };
    this.#tables.set(table, counted);
    return counted;
  }
}

function walkedPosition(table: NodeTable, pre: Pre): number {
  const name = names.expanded[table.name[pre]];
  let position = 1;
  for (let row = table.firstChild(table.parent(pre)); row < pre; row = table.end(row)) {
    tick();
    if (names.expanded[table.name[row]] === name) position++;
  }
  return position;
}

function positionsIn(table: NodeTable, parent: Pre): Map<Pre, number> {
  const counts = new Map<NameId, number>();
  const positions = new Map<Pre, number>();
  for (let row = table.firstChild(parent); row < table.end(parent); row = table.end(row)) {
    tick();
    const name = names.expanded[table.name[row]];
    const position = (counts.get(name) ?? 0) + 1;
    counts.set(name, position);
    positions.set(row, position);
  }
  return positions;
}
