import {
  ATTRIBUTE,
  ELEMENT,
  inScopeNamespaces,
  names,
  sameTrees,
  TEXT,
  XyliteError,
  type NodeEquality,
  type NodeTable,
  type Pre,
  type XNode,
} from '../../../interface/index.js';

/** What each option of `util:deep-equal` compares besides, as a text for each row that has any. */
const ASPECTS = new Map([
  ['ALLNODES', describeOtherNode],
  ['NAMESPACES', describeNamespaces],
]);

/** Equality of trees that also looks at comments and instructions, or at prefixes. */
export function strictEquality(options: readonly string[]): NodeEquality {
  const aspects = options.map((option) => {
    const aspect = ASPECTS.get(option.toUpperCase());
    if (aspect) return aspect;
    throw new XyliteError('XPTY0004', `'${option}' is no option: use ALLNODES or NAMESPACES.`);
  });
  const describe = ({ table, pre }: XNode): string => {
    const parts: string[] = [];
    for (let row = pre; row < table.end(pre); row++) {
      for (const aspect of aspects) parts.push(aspect(table, row, pre));
    }
    return parts.join('');
  };
  return (left, right, collation) =>
    sameTrees(left, right, collation) && describe(left) === describe(right);
}

function describeOtherNode(table: NodeTable, row: Pre, root: Pre): string {
  if (table.kind[row] <= TEXT) return '';
  const parent = Math.max(table.parent(row) - root, -1);
  return JSON.stringify([row - root, parent, table.name[row], table.value(row)]);
}

function describeNamespaces(table: NodeTable, row: Pre): string {
  if (table.kind[row] !== ELEMENT) return '';
  const attributes = [];
  for (let next = row + 1; next < table.end(row) && table.kind[next] === ATTRIBUTE; next++) {
    attributes.push(names.get(table.name[next]).lexical);
  }
  const bindings = [...inScopeNamespaces(table, row)];
  return JSON.stringify([table.name[row], attributes.sort(), bindings.sort()]);
}
