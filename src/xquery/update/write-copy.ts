/** Copies nodes into an edit, with the declarations that keep their names right at the new place. */
import { tick } from '../../errors/watchdog.js';
import type { EditWriter } from '../../table/edit-writer.js';
import { ELEMENT } from '../../table/kinds.js';
import { names } from '../../table/names.js';
import type { NamespaceBinding, NodeTable, Pre } from '../../table/node-table.js';
import type { XNode } from '../../xdm/node.js';
import {
  withBindings,
  type InScopeNamespaces,
  type NamespacesByTable,
} from './in-scope-namespaces.js';
import { impliedBinding } from './node-updates.js';
import type { CopyMode } from './primitives.js';

/** Adds a copy of `node` for a parent whose namespaces are `outer`. */
export function writeCopy(
  writer: EditWriter,
  { table, pre }: XNode,
  outer: InScopeNamespaces,
  mode: CopyMode,
  sourceScopes: NamespacesByTable,
): void {
  if (!mode.preserveNamespaces) {
    writeWithUsedNamespaces(writer, table, pre, outer, mode);
    return;
  }
  writer.addRow(table.name[pre], table.value(pre), table.size[pre]);
  if (table.kind[pre] !== ELEMENT) return;
  const own = new Map(sourceScopes.at(table, pre));
  if (outer.has('') && !own.has('') && hasElementWithoutNamespace(table, pre)) own.set('', '');
  writer.declareNamespaces(declarationsFor(own, outer, mode));
  writer.addRows(table, pre + 1, table.end(pre));
}

function writeWithUsedNamespaces(
  writer: EditWriter,
  table: NodeTable,
  pre: Pre,
  outer: InScopeNamespaces,
  mode: CopyMode,
): void {
  const open = [{ end: table.end(pre), scope: outer }];
  for (let row = pre; row < open[0].end; row++) {
    tick();
    writer.addRow(table.name[row], table.value(row), table.size[row]);
    if (table.kind[row] !== ELEMENT) continue;
    while (open[open.length - 1].end <= row) open.pop();
    const { scope } = open[open.length - 1];
    const declarations = declarationsFor(usedNamespaces(table, row), scope, mode);
    writer.declareNamespaces(declarations);
    open.push({ end: table.end(row), scope: withBindings(scope, declarations) });
  }
}

function usedNamespaces(table: NodeTable, element: Pre): InScopeNamespaces {
  const used = new Map<string, string>();
  const firstChild = table.firstChild(element);
  for (let row = element; row < firstChild; row++) {
    const binding = impliedBinding(table.name[row]);
    if (binding) used.set(binding.prefix, binding.uri);
  }
  return used;
}

/** What an element must declare to have its `own` namespaces, where '' stands for unbound. */
function declarationsFor(
  own: InScopeNamespaces,
  outer: InScopeNamespaces,
  mode: CopyMode,
): NamespaceBinding[] {
  const declarations = [];
  for (const [prefix, uri] of own) {
    if ((outer.get(prefix) ?? '') !== uri) declarations.push({ prefix, uri });
  }
  if (!mode.inheritNamespaces) {
    for (const prefix of outer.keys()) {
      if (!own.has(prefix)) declarations.push({ prefix, uri: '' });
    }
  }
  return declarations;
}

function hasElementWithoutNamespace(table: NodeTable, pre: Pre): boolean {
  const end = table.end(pre);
  for (let row = pre; row < end; row++) {
    if (table.kind[row] === ELEMENT && names.get(table.name[row]).uri === '') return true;
  }
  return false;
}
