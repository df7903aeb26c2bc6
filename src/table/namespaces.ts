import { XML_NAMESPACE } from './names.js';
import type { NamespaceBinding, NodeTable, Pre } from './node-table.js';

/** Prefix to URI for the element at `pre`, outermost declarations first, without `xml`. */
export function inScopeNamespaces(table: NodeTable, pre: Pre): Map<string, string> {
  const inScope = new Map<string, string>();
  if (table.namespaces.isEmpty) return inScope;
  const declarations = [];
  for (let row = pre; row >= 0; row = table.parent(row)) {
    const bindings = table.namespaces.get(row);
    if (bindings) declarations.push(bindings);
  }
  for (const bindings of declarations.reverse()) {
    for (const { prefix, uri } of bindings) {
      if (uri === '') inScope.delete(prefix);
      else inScope.set(prefix, uri);
    }
  }
  return inScope;
}

/** The same, as the declarations that a copy of the element needs. */
export function inScopeBindings(table: NodeTable, pre: Pre): NamespaceBinding[] {
  return Array.from(inScopeNamespaces(table, pre), ([prefix, uri]) => ({ prefix, uri }));
}

/** The namespaces in scope during a walk through a tree. Its cost does not depend on the depth. */
export class NamespaceScope {
  readonly #uris = new Map<string, string>([['xml', XML_NAMESPACE]]);
  readonly #shadowed: { depth: number; prefix: string; uri: string }[] = [];

  /** Whether only `xml` is bound. */
  get isEmpty(): boolean {
    return this.#shadowed.length === 0;
  }

  /** The URI bound to `prefix`, or the empty string. */
  uriOf(prefix: string): string {
    return this.#uris.get(prefix) ?? '';
  }

  prefixes(): Iterable<string> {
    return this.#uris.keys();
  }

  /** Binds a prefix until `leave(depth)`. */
  bind(depth: number, prefix: string, uri: string): void {
    this.#shadowed.push({ depth, prefix, uri: this.uriOf(prefix) });
    this.#set(prefix, uri);
  }

  /** Undoes the bindings made at `depth` and deeper. */
  leave(depth: number): void {
    const shadowed = this.#shadowed;
    while (shadowed.length > 0 && shadowed[shadowed.length - 1].depth >= depth) {
      const { prefix, uri } = shadowed[shadowed.length - 1];
      shadowed.pop();
      this.#set(prefix, uri);
    }
  }

  #set(prefix: string, uri: string): void {
    if (uri === '') this.#uris.delete(prefix);
    else this.#uris.set(prefix, uri);
  }
}
