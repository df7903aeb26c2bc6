import { ATTRIBUTE, DOCUMENT, ELEMENT, KIND_NAMES } from '../../table/kinds.js';
import { XML_NAMESPACE } from '../../table/names.js';
import { inScopeNamespaces } from '../../table/namespaces.js';
import { attributeValue } from '../../xdm/attribute-value.js';
import { runsOf } from '../../xdm/document-order.js';
import { FN_NAMESPACE } from '../../xdm/namespace-uris.js';
import { NodeRows, nodesOfRuns } from '../../xdm/node-rows.js';
import type { XNode } from '../../xdm/node.js';
import type { Sequence } from '../../xdm/sequence.js';
import { ContextKey } from '../../xquery/context/dynamic-context.js';
import { builtin, contextual, type Builtin } from '../../xquery/plan/builtin.js';
import { anyUri } from './accessors.js';
import { generatedIds } from './generated-ids.js';
import { SiblingPositions } from './sibling-positions.js';

const ON_CONTEXT = { contextDefault: true };

/** Prefix to URI for an element, with `xml`. */
export function namespacesOf({ table, pre }: XNode): Map<string, string> {
  return inScopeNamespaces(table, pre).set('xml', XML_NAMESPACE);
}

function hasLanguage(wanted = '', node: XNode | undefined): boolean {
  for (let current = node; current; current = current.parent()) {
    const language = attributeValue(current, 'lang', XML_NAMESPACE);
    if (language === undefined) continue;
    return `${language.toLowerCase()}-`.startsWith(`${wanted.toLowerCase()}-`);
  }
  return false;
}

const siblingPositions = new ContextKey(() => new SiblingPositions());

function path(node: XNode, positions: SiblingPositions): string {
  const steps: string[] = [];
  let current = node;
  for (let parent = node.parent(); parent; current = parent, parent = parent.parent()) {
    steps.push(`/${stepTo(current, positions)}`);
  }
  const start = current.kind === DOCUMENT ? '' : `Q{${FN_NAMESPACE}}root()`;
  return start + steps.reverse().join('') || '/';
}

function stepTo(node: XNode, positions: SiblingPositions): string {
  const { kind } = node;
  const { uri, local } = node.name;
  if (kind === ATTRIBUTE) return uri === '' ? `@${local}` : `@Q{${uri}}${local}`;
  const test = kind === ELEMENT ? `Q{${uri}}${local}` : `${KIND_NAMES[kind]}(${local})`;
  return `${test}[${positions.of(node)}]`;
}

/** Filters the ordered rows of each table. */
function filterRuns(nodes: readonly XNode[], select: (run: NodeRows) => number[]): Sequence {
  const runs = runsOf(nodes).map((run) => {
    const rows = Int32Array.from(select(run));
    return new NodeRows(run.table, rows, 0, rows.length);
  });
  return nodesOfRuns(runs);
}

function innermostRows(run: NodeRows): number[] {
  const rows = [];
  for (let index = 0; index < run.length; index++) {
    const row = run.rowAt(index);
    if (index + 1 === run.length || run.rowAt(index + 1) >= run.table.end(row)) rows.push(row);
  }
  return rows;
}

function outermostRows(run: NodeRows): number[] {
  const rows = [];
  let coveredUpTo = 0;
  for (let index = 0; index < run.length; index++) {
    const row = run.rowAt(index);
    if (row < coveredUpTo) continue;
    rows.push(row);
    coveredUpTo = run.table.end(row);
  }
  return rows;
}

export const nodeFunctions: Builtin[] = [
  builtin('fn:root($arg as node()?) as node()?', (node) => node?.root()),
  // For `root()`, whose result cannot be empty.
  builtin('fn:root($arg? as node()) as node()', (node) => node?.root(), ON_CONTEXT),
  builtin(
    'fn:lang($testlang as xs:string?, $node? as node()) as xs:boolean',
    hasLanguage,
    ON_CONTEXT,
  ),
  contextual(
    'fn:path($arg? as node()?) as xs:string?',
    ({ dynamic }, node) => node && path(node, dynamic.get(siblingPositions)),
    ON_CONTEXT,
  ),
  builtin(
    'fn:has-children($node? as node()?) as xs:boolean',
    (node) => node !== undefined && node.table.firstChild(node.pre) < node.table.end(node.pre),
    ON_CONTEXT,
  ),
  contextual(
    'fn:generate-id($arg? as node()?) as xs:string',
    ({ dynamic }, node) => (node ? dynamic.get(generatedIds).of(node) : ''),
    ON_CONTEXT,
  ),
  builtin('fn:innermost($nodes as node()*) as node()*', (nodes) =>
    filterRuns(nodes, innermostRows),
  ),
  builtin('fn:outermost($nodes as node()*) as node()*', (nodes) =>
    filterRuns(nodes, outermostRows),
  ),
  builtin('fn:in-scope-prefixes($element as element()) as xs:string*', (element) => [
    ...namespacesOf(element).keys(),
  ]),
  builtin(
    'fn:namespace-uri-for-prefix($prefix as xs:string?, $element as element()) as xs:anyURI?',
    (prefix = '', element) => anyUri(namespacesOf(element).get(prefix)),
  ),
];
