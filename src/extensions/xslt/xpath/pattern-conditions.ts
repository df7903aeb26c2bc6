/** The nodes of the plan that only patterns have. */
import {
  ANY_ITEM,
  BOOLEAN,
  lowerBound,
  NodeRows,
  Operand,
  RowTest,
  tick,
  toArray,
  XNode,
  type Compiler,
  type Condition,
  type Expr,
  type NodeTest,
  type Sequence,
  type SourcePosition,
} from '../../../interface/index.js';
import { contextExpr, custom } from '../run/operations.js';
import { parentOf } from '../trees/namespace-nodes.js';

/** Where the node that a step starts from may be, as seen from a node that it selects. */
export type Reach = 'self' | 'parent' | 'ancestor' | 'ancestor-or-self';

export function nodeTestExpr(tests: readonly NodeTest[], position: SourcePosition): Expr {
  const condition = ([operand]: readonly Expr[], compiler: Compiler): Condition => {
    const input = new Operand(operand, compiler);
    const rowTests = tests.map((test) => new RowTest(test));
    return (frame) => {
      const node = input.get(frame);
      if (!(node instanceof XNode)) return false;
      for (const test of rowTests) if (test.matches(node.table, node.pre)) return true;
      return false;
    };
  };
  return custom(
    { name: 'node test', type: BOOLEAN, condition, value: condition },
    [contextExpr(ANY_ITEM, position)],
    position,
  );
}

export function compileReach(
  reach: Reach,
  selects: boolean,
  operands: readonly Expr[],
  compiler: Compiler,
): Condition {
  const input = new Operand(operands[0], compiler);
  const isOrigin = compiler.condition(operands[1]);
  const select = compiler.value(operands[2]);
  const holdsAlone = compiler.condition(operands[3]);
  const goesOn = reach.startsWith('ancestor');
  const startsAbove = !reach.endsWith('self');
  return (frame) => {
    const node = input.get(frame) as XNode;
    let origin = startsAbove ? parentOf(node) : node;
    if (!origin) return holdsAlone(frame);
    const { item } = frame;
    let isFound = false;
    while (origin && !isFound) {
      tick();
      frame.item = origin;
      isFound = isOrigin(frame) && (!selects || includesNode(select(frame), node));
      origin = goesOn ? parentOf(origin) : undefined;
    }
    frame.item = item;
    return isFound;
  };
}

function includesNode(nodes: Sequence, node: XNode): boolean {
  if (!(nodes instanceof NodeRows))
    return toArray(nodes).some((each) => each instanceof XNode && each.is(node));
  const rows = nodes.rows.subarray(nodes.start, nodes.start + nodes.length);
  return nodes.table === node.table && rows[lowerBound(rows, node.pre)] === node.pre;
}
