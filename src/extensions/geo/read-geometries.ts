import { ContextKey, type Call, type NodeTable, type XNode } from '../../interface/index.js';
import type { Geometry } from './geometry.js';
import { readGeometry } from './gml-reader.js';

/** About 100 MB. */
const MOST_POINTS = 1_000_000;

/** The geometries that a run has read, since a spatial join asks for each of them many times. */
class ReadGeometries {
  #byTable = new WeakMap<NodeTable, { version: number; byRow: Map<number, Geometry> }>();
  #points = 0;

  of(node: XNode): Geometry {
    const { table, pre } = node;
    let known = this.#byTable.get(table);
    if (known?.version !== table.version) {
      known = { version: table.version, byRow: new Map() };
      this.#byTable.set(table, known);
    }
    const kept = known.byRow.get(pre);
    if (kept) return kept;
    const geometry = readGeometry(node);
    known.byRow.set(pre, geometry);
    this.#points += geometry.getNumPoints() + 4;
    if (this.#points > MOST_POINTS) {
      this.#byTable = new WeakMap();
      this.#points = 0;
    }
    return geometry;
  }
}

const readGeometries = new ContextKey(() => new ReadGeometries());

export function geometryOf({ dynamic }: Call, node: XNode): Geometry {
  return dynamic.get(readGeometries).of(node);
}
