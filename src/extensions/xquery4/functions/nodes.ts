import {
  ATTRIBUTE,
  booleanOption,
  builtin,
  DOCUMENT,
  documentUriOf,
  ELEMENT,
  FN_NAMESPACE,
  inDocumentOrder,
  MapBuilder,
  NAMESPACE,
  namespacesOf,
  readType,
  stringValueOf,
  tick,
  toArray,
  TypedString,
  xs,
  XyliteError,
  type Atomic,
  type Builtin,
  type FunctionItem,
  type Item,
  type NodeTable,
  type Pre,
  type Sequence,
  type XMap,
  type XNode,
} from '../../../interface/index.js';
import { draftOptions } from '../../common/draft-options.js';
import { coerce } from '../types/coercion.js';
import { LOCATION_RECORD } from '../types/standard-records.js';

export function namespaceMap(element: XNode): XMap {
  const map = new MapBuilder();
  for (const [prefix, uri] of namespacesOf(element)) {
    map.set(
      prefix === '' ? '' : new TypedString(xs.NCName, prefix),
      new TypedString(xs.anyURI, uri),
    );
  }
  return map.build();
}

function siblings(node: XNode): Sequence {
  const isChild = node.kind !== ATTRIBUTE && node.kind !== NAMESPACE;
  return (isChild && node.parent()?.children()) || node;
}

function transitiveClosure(start: XNode, step: FunctionItem): Sequence {
  const reached: XNode[] = [];
  const seen = new Map<NodeTable, Set<Pre>>();
  for (let node: XNode | undefined = start, next = 0; node; node = reached.at(next++)) {
    for (const found of toArray(step.callOne(node)) as XNode[]) {
      tick();
      const rows = seen.get(found.table) ?? new Set<Pre>();
      if (!rows.has(found.pre)) reached.push(found);
      seen.set(found.table, rows.add(found.pre));
    }
  }
  return reached.length > 0 ? inDocumentOrder(reached) : undefined;
}

/** Lines and columns are not kept, so it tells only the document. */
function location(node: XNode): XMap | undefined {
  const uri = documentUriOf(node.root());
  return uri === undefined ? undefined : LOCATION_RECORD.of(new TypedString(xs.anyURI, uri));
}

const PATH_OPTIONS = {
  origin: (value: Sequence) => coerce(value, readType('node()'), 'The option origin') as XNode,
  lexical: booleanOption,
  namespaces: (value: Sequence) =>
    coerce(value, readType('map(*)'), 'The option namespaces') as XMap,
  indexes: booleanOption,
};

/** `fn:path` with options, which shorten the path that `plainPath` gives. */
export function pathWith(
  node: XNode,
  given: XMap | undefined,
  plainPath: (node: XNode) => string,
): string {
  const {
    origin,
    lexical,
    namespaces,
    indexes = true,
  } = draftOptions(given, PATH_OPTIONS, 'fn:path');
  const prefixOf = (uri: string): Atomic | undefined =>
    namespaces?.keys().find((prefix) => stringValueOf(namespaces.get(prefix) as Item) === uri);
  const nameOf = ({ kind, name }: XNode): string => {
    if (lexical) return name.lexical;
    const prefix = prefixOf(name.uri)?.toString();
    if (prefix) return `${prefix}:${name.local}`;
    const isBare =
      kind === ATTRIBUTE
        ? name.uri === ''
        : prefix === '' || (namespaces?.has('') === false && name.uri === '');
    return isBare ? name.local : `Q{${name.uri}}${name.local}`;
  };
  const plainSteps = plainPath(node).match(/\/(?:Q\{[^}]*\}|[^/])+/g) ?? [];
  const steps: string[] = [];
  let current = node;
  for (
    let parent = node.parent();
    parent && !origin?.is(current);
    current = parent, parent = parent.parent()
  ) {
    const step = (plainSteps.pop() ?? '').slice(1);
    const index = /\[\d+\]$/.exec(step)?.[0] ?? '';
    const test =
      current.kind === ELEMENT
        ? nameOf(current)
        : current.kind === ATTRIBUTE
          ? `@${nameOf(current)}`
          : step.slice(0, step.length - index.length);
    steps.push(indexes ? test + index : test);
  }
  const path = steps.reverse().join('/');
  if (origin) {
    if (origin.is(current)) return path || '.';
    throw new XyliteError('FOPA0001', 'The origin is no ancestor of the node.');
  }
  if (current.kind === DOCUMENT) return `/${path}`;
  const prefix = lexical ? 'fn' : prefixOf(FN_NAMESPACE)?.toString();
  const root =
    prefix === undefined ? `Q{${FN_NAMESPACE}}root()` : `${prefix}${prefix && ':'}root()`;
  return path === '' ? root : `${root}/${path}`;
}

export const draftNodeFunctions: Builtin[] = [
  builtin('fn:in-scope-namespaces($element as element()) as map(*)', namespaceMap),
  builtin('fn:distinct-ordered-nodes($nodes as node()*) as node()*', (nodes) =>
    nodes.length > 0 ? inDocumentOrder(nodes) : undefined,
  ),
  builtin('fn:siblings($node? as node()?) as node()*', (node) => node && siblings(node), {
    contextDefault: true,
  }),
  builtin('fn:location($node? as node()?) as map(*)?', (node) => node && location(node), {
    contextDefault: true,
  }),
  builtin(
    'fn:transitive-closure($node as node()?, $step as function(node()) as node()*) as node()*',
    (node, step) => node && transitiveClosure(node, step),
  ),
];
