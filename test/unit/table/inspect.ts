import { expect } from 'vitest';
import { names } from '../../../src/table/names.js';
import { nodeId } from '../../../src/table/node-ids.js';
import type { NodeTable } from '../../../src/table/node-table.js';

/** Everything that a table says about its nodes, a line for each. */
export function dump(table: NodeTable): string {
  const rows = Array.from({ length: table.length }, (_, pre) => [
    nodeId(table, pre),
    table.kind[pre],
    names.get(table.name[pre]),
    table.size[pre],
    table.parent(pre),
    table.value(pre),
    table.namespaces.get(pre),
    table.trees.get(pre),
  ]);
  return rows.map((row) => JSON.stringify(row)).join('\n');
}

/** Checks that sizes, parents and kinds agree with each other. */
export function expectLinked(table: NodeTable, where?: string): void {
  const open: number[] = [];
  const wrong = [];
  for (let pre = 0; pre < table.length; pre++) {
    while (open.length > 0 && table.end(open[open.length - 1]) <= pre) open.pop();
    const parent = open.at(-1) ?? -1;
    const limit = parent < 0 ? table.length : table.end(parent);
    const isRight = table.parent(pre) === parent && table.end(pre) <= limit;
    if (!isRight || table.kind[pre] !== names.get(table.name[pre]).kind) wrong.push(pre);
    open.push(pre);
  }
  expect(wrong, where).toEqual([]);
}
