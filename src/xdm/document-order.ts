import { tick } from '../errors/watchdog.js';
import { NodeRows, NodeRuns, nodesOfRuns } from './node-rows.js';
import { XNode } from './node.js';
import { rowStack } from './row-stack.js';
import { toArray, type Sequence } from './sequence.js';

/** The nodes in document order, without duplicates. */
export function inDocumentOrder(nodes: readonly XNode[]): Sequence {
  return nodes.length < 2 ? nodes[0] : nodesOfRuns(groupByTable(nodes));
}

/** A sequence of nodes as one ordered run of rows for each table, in document order. */
export function runsOf(nodes: Sequence): readonly NodeRows[] {
  if (nodes instanceof NodeRows) return [nodes];
  if (nodes instanceof NodeRuns) return nodes.runs;
  if (nodes instanceof XNode) {
    const mark = rowStack.top;
    rowStack.push(nodes.pre);
    return [rowStack.takeRun(mark, nodes.table)];
  }
  return groupByTable(toArray(nodes) as readonly XNode[]);
}

function groupByTable(nodes: readonly XNode[]): NodeRows[] {
  tick(nodes.length);
  const grouped = nodes.every(
    (node, at) => at === 0 || nodes[at - 1].table.order <= node.table.order,
  );
  const sorted = grouped
    ? nodes
    : [...nodes].sort((left, right) => left.table.order - right.table.order);
  const runs: NodeRows[] = [];
  const mark = rowStack.top;
  for (let index = 0; index < sorted.length; index++) {
    const { table, pre } = sorted[index];
    rowStack.push(pre);
    if (index + 1 < sorted.length && sorted[index + 1].table === table) continue;
    rowStack.orderFrom(mark);
    runs.push(rowStack.takeRun(mark, table));
  }
  return runs;
}
