import { ELEMENT } from '../../table/kinds.js';
import { inScopeBindings, NamespaceScope } from '../../table/namespaces.js';
import type { NamespaceBinding, NodeTable, Pre } from '../../table/node-table.js';
import { escapeAttribute } from './escape.js';

const NONE: readonly NamespaceBinding[] = [];

/** With its leading space. */
export function namespaceAttribute(prefix: string, uri: string): string {
  return ` xmlns${prefix === '' ? '' : ':'}${prefix}="${escapeAttribute(uri)}"`;
}

export function declarationMarkup(bindings: readonly NamespaceBinding[]): string {
  let markup = '';
  for (const { prefix, uri } of bindings) markup += namespaceAttribute(prefix, uri);
  return markup;
}

/** Those of an element's bindings that must be written, given the ones `written` around it. */
export function declare(
  written: NamespaceScope,
  depth: number,
  bindings: readonly NamespaceBinding[],
  undeclaresPrefixes: boolean,
): readonly NamespaceBinding[] {
  const needed = bindings.filter(
    ({ prefix, uri }) =>
      written.uriOf(prefix) !== uri && (uri !== '' || prefix === '' || undeclaresPrefixes),
  );
  for (const { prefix, uri } of needed) written.bind(depth, prefix, uri);
  return needed;
}

/** Says which namespaces each element of a subtree must declare. Ask in document order. */
export class NamespaceDeclarations {
  readonly #table: NodeTable;
  readonly #root: Pre;
  readonly #undeclaresPrefixes: boolean;
  readonly #scope = new NamespaceScope();
  /** Where the open elements with declarations end. */
  readonly #ends: Pre[] = [];
  /** The next entry of the table's side column. */
  #index: number;

  constructor(table: NodeTable, root: Pre, undeclaresPrefixes = false) {
    this.#table = table;
    this.#root = root;
    this.#undeclaresPrefixes = undeclaresPrefixes;
    this.#index = table.namespaces.indexFrom(root + 1);
  }

  at(element: Pre): readonly NamespaceBinding[] {
    const table = this.#table;
    if (element === this.#root && table.kind[element] === ELEMENT) {
      return this.#declare(element, inScopeBindings(table, element));
    }
    const { rows, values } = table.namespaces;
    while (this.#index < rows.length && rows[this.#index] < element) this.#index++;
    if (this.#index === rows.length || rows[this.#index] !== element) return NONE;
    return this.#declare(element, values[this.#index]);
  }

  markupAt(element: Pre): string {
    return declarationMarkup(this.at(element));
  }

  #declare(element: Pre, bindings: readonly NamespaceBinding[]): readonly NamespaceBinding[] {
    const ends = this.#ends;
    while (ends.length > 0 && ends[ends.length - 1] <= element) ends.pop();
    this.#scope.leave(ends.length);
    const needed = declare(this.#scope, ends.length, bindings, this.#undeclaresPrefixes);
    ends.push(this.#table.end(element));
    return needed;
  }
}
