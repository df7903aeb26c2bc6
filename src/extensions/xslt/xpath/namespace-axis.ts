/** Steps on the namespace axis, and steps that lead away from the nodes on it. */
import {
  ANY_ITEM,
  ANY_NODE,
  BOOLEAN,
  checkNodeTest,
  firstItem,
  isMany,
  matchesNodeTest,
  NAMESPACE,
  NodeRows,
  one,
  QName,
  reference,
  sequenceOf,
  toArray,
  typeOf,
  variableFor,
  zeroOrMore,
  type Ast,
  type Expr,
  type ItemType,
  type LexicalScope,
  type NodeTest,
  type Sequence,
  type XNode,
} from '../../../interface/index.js';
import {
  ANY_NODES,
  computed,
  contextExpr,
  ifExpr,
  letExpr,
  mapped,
  sequenceExpr,
} from '../run/operations.js';
import { NAMESPACE_NODES } from '../run/transformation.js';
import { ownerOf } from '../trees/namespace-nodes.js';

const NAMESPACE_NODE: ItemType = { kind: 'node', test: { nodeKind: NAMESPACE } };

/** From a namespace node, each axis is these axes from its element. */
const FROM_OWNER: Partial<Record<Ast.Axis, readonly Ast.Axis[]>> = {
  parent: ['self'],
  ancestor: ['ancestor-or-self'],
  'ancestor-or-self': ['ancestor-or-self'],
  preceding: ['preceding'],
  following: ['descendant', 'following'],
};

/** @param isInUse Whether the stylesheet can get hold of such nodes at all. */
export function checkWithNamespaceAxis(
  ast: Ast.Expr,
  lexical: LexicalScope,
  isInUse: boolean,
): Expr | undefined {
  const { position } = ast;
  if (ast.kind === 'root') {
    if (!isInUse) return undefined;
    const context = lexical.contextItem(position);
    if (!mayHoldNamespaces(context)) return undefined;
    const type = one(typeOf(context).item.kind === 'node' ? ANY_NODE : ANY_ITEM);
    const input = mapped('owner', type, context, (item) => ownerOf(item) ?? item);
    return { kind: 'root', input, position };
  }
  const step = ast.kind === 'path' ? ast.right : ast;
  if (step.kind !== 'step' || !(step.onNamespaceAxis || (isInUse && FROM_OWNER[step.axis])))
    return undefined;
  const input = ast.kind === 'path' ? lexical.check(ast.left) : lexical.contextItem(position);
  return step.onNamespaceAxis
    ? namespaceStep(input, step, lexical)
    : outwardStep(input, step, lexical);
}

/** `undefined` if no namespace node can pass it. */
export function namespaceTestOf({ test }: Ast.Step): NodeTest | undefined {
  if (test.kind === 'node-test' || test.kind === 'namespace-test') return { nodeKind: NAMESPACE };
  if (test.kind === 'name-test')
    return test.name.prefix || test.name.uri
      ? undefined
      : { nodeKind: NAMESPACE, local: test.name.local };
  const isAny = test.kind === 'wildcard' && !test.prefix && !test.uri;
  return isAny ? { nodeKind: NAMESPACE, local: test.local } : undefined;
}

function namespaceStep(input: Expr, step: Ast.Step, lexical: LexicalScope): Expr {
  const { position } = step;
  const test = namespaceTestOf(step);
  const traits = { name: 'namespace axis', type: zeroOrMore(NAMESPACE_NODE), ordered: true };
  const nodes = computed(traits, [contextExpr(ANY_NODE, position)], position, ([element], run) => {
    const all = toArray(run.part(NAMESPACE_NODES).of(element as XNode)) as readonly XNode[];
    return sequenceOf(all.filter(({ table, pre }) => test && matchesNodeTest(table, pre, test)));
  });
  const inPredicate = lexical.withFocus(NAMESPACE_NODE);
  const each = filtered(
    nodes,
    step.predicates.map((predicate) => inPredicate.check(predicate)),
  );
  return { kind: 'path', input, each, position };
}

function mayHoldNamespaces(input: Expr): boolean {
  if (input.kind === 'step' && !input.axis.endsWith('self')) return false;
  const { item } = typeOf(input);
  return (
    item.kind === 'item' ||
    (item.kind === 'node' && (item.test.nodeKind ?? NAMESPACE) === NAMESPACE)
  );
}

function holdsNamespaces(nodes: Sequence): boolean {
  if (!isMany(nodes) || nodes instanceof NodeRows) return ownerOf(firstItem(nodes)) !== undefined;
  return toArray(nodes).some(ownerOf);
}

function outwardStep(input: Expr, ast: Ast.Step, lexical: LexicalScope): Expr {
  const { position } = ast;
  const test = checkNodeTest(ast.test, ast.axis, lexical.names);
  const inPredicate = lexical.withFocus({ kind: 'node', test });
  const predicates = ast.predicates.map((predicate) => inPredicate.check(predicate));
  const step = (from: Expr, axis: Ast.Axis): Expr => ({
    kind: 'step',
    input: from,
    axis,
    test,
    predicates,
    position,
  });
  if (!mayHoldNamespaces(input)) return step(input, ast.axis);

  const variable = variableFor(new QName('', 'nodes'), input);
  const nodes =
    input.kind === 'context' || input.kind === 'variable' ? input : reference(variable, position);
  const each = fromAnyNode(ast, test, predicates);
  const slowly: Expr =
    nodes.kind === 'context' ? each : { kind: 'path', input: nodes, each, position };
  const condition = mapped('has namespace nodes', BOOLEAN, nodes, holdsNamespaces);
  const choice = ifExpr(condition, slowly, step(nodes, ast.axis));
  return nodes === input ? choice : letExpr([{ kind: 'let', variable, value: input }], choice);
}

/** The step from the context node, which may be a namespace node. */
function fromAnyNode(
  { axis, position }: Ast.Step,
  test: NodeTest,
  predicates: readonly Expr[],
): Expr {
  const context = contextExpr(ANY_NODE, position);
  const owner = mapped('owner', ANY_NODES, context, ownerOf);
  const step = (input: Expr, along: Ast.Axis): Expr => ({
    kind: 'step',
    input,
    axis: along,
    test,
    predicates: [],
    position,
  });
  const parts = [
    ...(FROM_OWNER[axis] ?? []).map((along) => step(owner, along)),
    step(context, axis),
  ];
  // Positions count along the axis.
  const turned = (nodes: Expr): Expr =>
    axis === 'following'
      ? nodes
      : mapped('reverse', ANY_NODES, nodes, (items) => sequenceOf(toArray(items).toReversed()));
  return turned(filtered(turned(sequenceExpr(parts, position)), predicates));
}

function filtered(nodes: Expr, predicates: readonly Expr[]): Expr {
  const { position } = nodes;
  return predicates.reduce(
    (input, predicate) => ({ kind: 'filter', input, predicate, position }),
    nodes,
  );
}
