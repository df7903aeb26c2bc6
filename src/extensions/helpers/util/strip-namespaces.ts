import {
  ATTRIBUTE,
  copyTree,
  ELEMENT,
  names,
  NamespaceScope,
  tick,
  XNode,
  XyliteError,
  type NodeTable,
  type Pre,
} from '../../../interface/index.js';

/** A copy without the namespaces that have one of `prefixes`, or without any if none is given. */
export function stripNamespaces(node: XNode, prefixes: readonly string[]): XNode {
  const table = copyTree(node.table, node.pre);
  const isStripped = (prefix: string): boolean =>
    prefix !== 'xml' && (prefixes.length === 0 || prefixes.includes(prefix));
  for (let row = 0; row < table.length; row++) {
    tick();
    const { kind, prefix, local, uri } = names.get(table.name[row]);
    if (uri !== '' && isStripped(prefix)) table.name[row] = names.intern(kind, local);
  }
  const { values } = table.namespaces;
  table.namespaces.values = values.map((each) => each.filter(({ prefix }) => !isStripped(prefix)));
  mendElements(table);
  return new XNode(table, 0);
}

/** An element that lost its prefix must not fall into a default namespace that was kept. */
function mendElements(table: NodeTable): void {
  const scope = new NamespaceScope();
  const openEnds: Pre[] = [];
  for (let row = 0; row < table.length; row++) {
    if (table.kind[row] !== ELEMENT) continue;
    checkAttributes(table, row);
    while (openEnds.length > 0 && openEnds[openEnds.length - 1] <= row) openEnds.pop();
    const depth = openEnds.push(table.end(row));
    scope.leave(depth);
    const bindings = table.namespaces.get(row) ?? [];
    for (const { prefix, uri } of bindings) scope.bind(depth, prefix, uri);
    const { prefix, uri } = names.get(table.name[row]);
    if (prefix !== '' || scope.uriOf('') === uri) continue;
    table.namespaces.set(row, [...bindings.filter((each) => each.prefix !== ''), { prefix, uri }]);
    scope.bind(depth, prefix, uri);
  }
}

function checkAttributes(table: NodeTable, element: Pre): void {
  const seen = new Set<number>();
  for (let row = element + 1; row < table.length && table.kind[row] === ATTRIBUTE; row++) {
    const name = table.name[row];
    if (seen.has(name)) {
      throw new XyliteError(
        'basex:strip',
        `Without namespaces, an element would have two attributes named ${names.get(name).local}.`,
      );
    }
    seen.add(name);
  }
}
