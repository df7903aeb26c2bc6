import {
  ATTRIBUTE,
  builtin,
  contextual,
  describeValue,
  FN_NAMESPACE,
  NAMESPACE,
  QName,
  sequenceOf,
  standardLibrary,
  toArray,
  XNode,
  XyliteError,
  type Builtin,
  type Call,
  type LibraryFunction,
  type Pre,
  type Sequence,
} from '../../../interface/index.js';
import { sheetContextOf } from '../model/package.js';
import { ACCUMULATORS, copyWithAccumulators } from '../run/accumulators.js';
import { beginCopy } from '../run/built-in-rules.js';
import { keyIndexesOf } from '../run/keys.js';
import { NAMESPACE_NODES, runOf, type Transformation } from '../run/transformation.js';
import { readName } from '../source/names.js';
import { ownerOf, parentOf, rootOf } from '../trees/namespace-nodes.js';

function accumulated(call: Call, written: string, isAtEnd: boolean): Sequence {
  const { package: owner, namespaces } = sheetContextOf(call);
  const accumulator = owner.accumulators.get(
    readName(written, namespaces, { invalid: 'XTDE3340' }).expanded,
  );
  if (!accumulator) throw new XyliteError('XTDE3340', `No xsl:accumulator is named ${written}.`);
  const { item } = call.focus;
  if (item === undefined) throw new XyliteError('XTDE3350', 'An accumulator needs a context item.');
  if (!(item instanceof XNode) || item.kind === ATTRIBUTE || item.kind === NAMESPACE)
    throw new XyliteError('XTTE3360', `An accumulator has no value for ${describeValue(item)}.`);
  return runOf(call).part(ACCUMULATORS).valueAt(accumulator, item, isAtEnd);
}

function eachNode(items: Sequence, copy: (node: XNode) => XNode): Sequence {
  return toArray(items).map((item) => (item instanceof XNode ? copy(item) : item));
}

/** A copy of the node, inside copies of its ancestors with their attributes. */
function snapshot(run: Transformation, node: XNode): XNode {
  const ancestors: XNode[] = [];
  for (let each = parentOf(node); each; each = parentOf(each)) ancestors.push(each);
  if (ancestors.length === 0) return copyWithAccumulators(run, node, true, undefined);

  const originals = new Map<Pre, XNode>();
  let first = 0;
  const root = run.trees.collect((out) => {
    const { table } = out.builder;
    for (const ancestor of ancestors.reverse()) {
      originals.set(table.length, ancestor);
      beginCopy(ancestor, out, run, true);
      for (const attribute of ancestor.attributes()) out.content(attribute);
    }
    const parent = ancestors[ancestors.length - 1];
    first = node.kind === ATTRIBUTE ? out.builder.open + node.pre - parent.pre : table.length;
    if (node.kind === NAMESPACE) first = out.builder.open;
    else if (node.kind !== ATTRIBUTE) out.content(node);
    ancestors.forEach(() => out.close());
  }) as XNode;
  run
    .part(ACCUMULATORS)
    .noteCopy(root, (row) => originals.get(row) ?? new XNode(node.table, node.pre + row - first));

  const copy = new XNode(root.table, first);
  if (node.kind !== NAMESPACE) return copy;
  const namespaces = toArray(run.part(NAMESPACE_NODES).of(copy)) as readonly XNode[];
  return namespaces.find(({ name }) => name.local === node.name.local) as XNode;
}

function pathTo(call: Call, node: XNode | undefined): Sequence {
  const owner = ownerOf(node);
  const { builtin: standard } = standardLibrary.find(
    new QName(FN_NAMESPACE, 'path'),
    1,
  ) as LibraryFunction;
  const args = [...(standard.contextual ? [call] : []), owner ?? node];
  const path = (standard.body as (...given: unknown[]) => string | undefined)(...args);
  if (!owner || !node) return path;
  return `${path}/namespace::${node.name.local || `*[Q{${FN_NAMESPACE}}local-name()=""]`}`;
}

const COPIES = { contextDefault: true, constructs: true };

export const sheetNodeFunctions: Builtin[] = [
  // A direct call of these two becomes a node of the plan.
  builtin('fn:current() as item()', () => {
    throw new XyliteError('XTDE1360', 'current() cannot be called through a function item.');
  }),
  contextual(
    'fn:key($key-name as xs:string, $key-value as xs:anyAtomicType*, $top? as node()) as node()*',
    (call, name, values, top) =>
      keyIndexesOf(runOf(call), sheetContextOf(call), name).find(
        sequenceOf(values),
        top ?? call.focus.item,
        top !== undefined,
      ),
    { focus: true },
  ),
  contextual(
    'fn:accumulator-before($name as xs:string) as item()*',
    (call, name) => accumulated(call, name, false),
    { focus: true },
  ),
  contextual(
    'fn:accumulator-after($name as xs:string) as item()*',
    (call, name) => accumulated(call, name, true),
    { focus: true },
  ),
  contextual(
    'fn:copy-of($input? as item()*) as item()*',
    (call, items) =>
      eachNode(items, (node) => copyWithAccumulators(runOf(call), node, true, call.static.baseUri)),
    COPIES,
  ),
  contextual(
    'fn:snapshot($input? as item()*) as item()*',
    (call, items) => eachNode(items, (node) => snapshot(runOf(call), node)),
    COPIES,
  ),
  contextual('fn:path($arg? as node()?) as xs:string?', pathTo, { contextDefault: true }),
  builtin('fn:root($arg? as node()?) as node()?', (node) => node && rootOf(node), {
    contextDefault: true,
  }),
];
