/** Says where nodes are, as paths and as places in their document's text. */
import {
  ATTRIBUTE,
  COMMENT,
  DOCUMENT,
  ELEMENT,
  names,
  PROCESSING_INSTRUCTION,
  tick,
  XNode,
  type NodeTable,
  type Pre,
} from '../../../interface/index.js';
import { startTagPositions, type Position } from './markup.js';

export const pathName = (uri: string, local: string): string => (uri ? `Q{${uri}}${local}` : local);

/** Writes paths such as `/order[1]/line[2]/@no`, and counts each parent's children only once. */
export class NodePaths {
  readonly #positions = new Map<NodeTable, Map<Pre, number>>();

  of({ table, pre }: XNode): string {
    let path = '';
    for (let row = pre; row >= 0 && table.kind[row] !== DOCUMENT; row = table.parent(row)) {
      tick();
      path = `/${this.#step(table, row)}${path}`;
    }
    return path || '/';
  }

  #step(table: NodeTable, row: Pre): string {
    const { kind, uri, local } = names.get(table.name[row]);
    if (kind === ATTRIBUTE) return `@${pathName(uri, local)}`;
    const position = `[${this.#positionOf(table, row)}]`;
    if (kind === ELEMENT) return pathName(uri, local) + position;
    if (kind === PROCESSING_INSTRUCTION) return `processing-instruction(${local})${position}`;
    return `${kind === COMMENT ? 'comment' : 'text'}()${position}`;
  }

  #positionOf(table: NodeTable, row: Pre): number {
    const parent = table.parent(row);
    if (parent < 0) return 1;
    const positions = this.#positions.get(table) ?? new Map<Pre, number>();
    this.#positions.set(table, positions);
    if (!positions.has(row)) {
      const counts = new Map<number, number>();
      for (let at = table.firstChild(parent); at < table.end(parent); at = table.end(at)) {
        tick();
        const name = names.expanded[table.name[at]];
        counts.set(name, (counts.get(name) ?? 0) + 1);
        positions.set(at, counts.get(name) as number);
      }
    }
    return positions.get(row) as number;
  }
}

/** The rows of the elements at and below a node. An element's number is its index. */
export function elementRows({ table, pre }: XNode): Pre[] {
  const rows = [];
  tick(table.size[pre]);
  for (let row = pre, end = table.end(pre); row < end; row++) {
    if (table.kind[row] === ELEMENT) rows.push(row);
  }
  return rows;
}

/** For each node, where the start tag of its element ends in `text`, which is the markup of `top`. */
export function positionsOf(
  nodes: readonly XNode[],
  top: XNode,
  text: string,
): (Position | undefined)[] {
  const rows = nodes.map(({ table, pre, kind }) => {
    if (table !== top.table) return -1;
    return kind === ELEMENT ? pre : table.parent(pre);
  });
  const wanted = new Set(rows);
  const numbers = new Map<Pre, number>();
  elementRows(top).forEach((row, number) => wanted.has(row) && numbers.set(row, number));
  const positions = startTagPositions(text, new Set(numbers.values()));
  return rows.map((row) => positions.get(numbers.get(row) ?? -1));
}
