import type { NamespaceBinding, NodeTable, Pre } from '../../table/node-table.js';

/** The namespaces in scope on an element, by prefix and without `xml`. */
export type InScopeNamespaces = ReadonlyMap<string, string>;

export const NO_NAMESPACES: InScopeNamespaces = new Map();

export function withBindings(
  scope: InScopeNamespaces,
  bindings: readonly NamespaceBinding[] | undefined,
): InScopeNamespaces {
  if (!bindings?.length) return scope;
  const extended = new Map(scope);
  for (const { prefix, uri } of bindings) {
    if (uri === '') extended.delete(prefix);
    else extended.set(prefix, uri);
  }
  return extended;
}

/** Finds scopes in one table. It looks at each ancestor once, however many nodes lie below. */
export class NamespaceFinder {
  /** Declarations that stand in for the table's own. Set them before asking at or below them. */
  readonly replaced = new Map<Pre, readonly NamespaceBinding[]>();
  readonly #table: NodeTable;
  readonly #known = new Map<Pre, InScopeNamespaces>();

  constructor(table: NodeTable) {
    this.#table = table;
  }

  declaredOn(pre: Pre): readonly NamespaceBinding[] {
    return this.replaced.get(pre) ?? this.#table.namespaces.get(pre) ?? [];
  }

  /** The scope of a row; -1 stands for the parent of a root. */
  at(pre: Pre): InScopeNamespaces {
    const table = this.#table;
    if (table.namespaces.isEmpty && this.replaced.size === 0) return NO_NAMESPACES;
    const unknown = [];
    let row = pre;
    for (; row >= 0 && !this.#known.has(row); row = table.parent(row)) unknown.push(row);
    let scope = this.#known.get(row) ?? NO_NAMESPACES;
    for (const element of unknown.reverse()) {
      scope = withBindings(scope, this.declaredOn(element));
      this.#known.set(element, scope);
    }
    return scope;
  }
}

/** The scopes of nodes in any table, as they are before the updates. */
export class NamespacesByTable {
  readonly #scopes = new Map<NodeTable, NamespaceFinder>();

  at(table: NodeTable, pre: Pre): InScopeNamespaces {
    if (table.namespaces.isEmpty) return NO_NAMESPACES;
    let scopes = this.#scopes.get(table);
    if (!scopes) {
      scopes = new NamespaceFinder(table);
      this.#scopes.set(table, scopes);
    }
    return scopes.at(pre);
  }
}
