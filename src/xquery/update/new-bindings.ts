import { tick } from '../../errors/watchdog.js';
import { ELEMENT } from '../../table/kinds.js';
import type { NodeTable, Pre } from '../../table/node-table.js';
import { NamespaceFinder, type NamespacesByTable } from './in-scope-namespaces.js';
import { updatesAt, type TableUpdates } from './node-updates.js';

/**
 * Declares the namespaces that new names bring to old elements, and returns the resulting scopes.
 * Children that must not inherit a new binding become targets too.
 */
export function declareNewBindings(
  table: NodeTable,
  updates: TableUpdates,
  oldScopes: NamespacesByTable,
): NamespaceFinder {
  const scopes = new NamespaceFinder(table);
  const elements = [];
  for (const [pre, { bindings }] of updates) if (bindings) elements.push({ pre, bindings });

  for (const { pre, bindings } of elements.sort((left, right) => left.pre - right.pre)) {
    for (const [prefix, { uri, origin }] of bindings) {
      tick();
      if (uri === '' || oldScopes.at(table, pre).has(prefix)) continue;
      const declarations = scopes.declaredOn(pre).filter((binding) => binding.prefix !== prefix);
      if (scopes.at(table.parent(pre)).get(prefix) !== uri) declarations.push({ prefix, uri });
      scopes.replaced.set(pre, declarations);
      // A new default namespace would change what the names of the descendants mean.
      if (prefix === '' || !origin.inheritNamespaces) hideFromChildren(pre, prefix);
    }
  }
  return scopes;

  function hideFromChildren(element: Pre, prefix: string): void {
    const end = table.end(element);
    for (let child = element + 1; child < end; child = table.end(child)) {
      if (table.kind[child] !== ELEMENT) continue;
      const declarations = scopes.declaredOn(child);
      if (declarations.some((binding) => binding.prefix === prefix)) continue;
      scopes.replaced.set(child, [...declarations, { prefix, uri: '' }]);
      updatesAt(updates, child);
    }
  }
}
