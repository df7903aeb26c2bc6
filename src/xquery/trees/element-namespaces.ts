import { tick } from '../../errors/watchdog.js';
import { XyliteError } from '../../errors/xylite-error.js';
import { names, type NameId } from '../../table/names.js';
import { NamespaceScope } from '../../table/namespaces.js';
import type { NamespaceBinding } from '../../table/node-table.js';
import type { TreeBuilder } from '../../table/tree-builder.js';

/**
 * The namespaces that an element takes from its parent. A directly nested constructor gets only the
 * `outer` ones: not those that the parent has merely for its own names.
 */
export type Inheritance = 'all' | 'outer' | 'none';

/** Namespace fixup: keeps every name under construction bound to its namespace. */
export class ElementNamespaces {
  readonly #scope = new NamespaceScope();
  /** The bindings that the query asked for on the open element; names give way to them. */
  #explicit: readonly NamespaceBinding[] = [];

  constructor(private readonly builder: TreeBuilder) {}

  uriOf(prefix: string): string {
    return this.#scope.uriOf(prefix);
  }

  /** Sets up the element that has just been started. */
  enter(name: NameId, declared: readonly NamespaceBinding[], inherits: Inheritance): void {
    const scope = this.#scope;
    const { prefix, uri } = names.get(name);
    this.#explicit = declared;
    if (scope.isEmpty && uri === '' && declared.length === 0) return;
    for (const each of this.#withheld(inherits)) {
      if (each !== prefix && !declared.some((binding) => binding.prefix === each))
        this.#bind(each, '');
    }
    for (const binding of declared) this.#bind(binding.prefix, binding.uri);
    this.#bind(prefix, uri);
  }

  /** Call before the open element ends. Rows ascend with depth, so a row serves as a depth. */
  leave(): void {
    this.#scope.leave(this.builder.open);
  }

  /** The name for an attribute of the open element: with another prefix, if its own is taken. */
  attributeName(name: NameId): NameId {
    const { prefix, uri } = names.get(name);
    if (prefix === '' || this.uriOf(prefix) === uri) return name;
    const isTaken =
      this.#explicit.some((each) => each.prefix === prefix) || this.#rowsUsing(prefix).length > 0;
    if (isTaken) return this.#withFreePrefix(name);
    this.#bind(prefix, uri);
    return name;
  }

  /** Adds a namespace node to the open element. */
  add(prefix: string, uri: string): void {
    const { table, open } = this.builder;
    const isTaken = this.#explicit.some((each) => each.prefix === prefix && each.uri !== uri);
    if (isTaken || (prefix === '' && names.get(table.name[open]).uri === '')) {
      const what = prefix === '' ? 'The default namespace' : `The prefix ${prefix}`;
      throw new XyliteError(
        'XQDY0102',
        `${what} cannot be bound to ${uri}: this element binds it otherwise.`,
      );
    }
    const displaced = this.uriOf(prefix) === uri ? [] : this.#rowsUsing(prefix);
    this.#bind(prefix, uri);
    this.#explicit = [...this.#explicit, { prefix, uri }];
    for (const row of displaced) table.name[row] = this.#withFreePrefix(table.name[row]);
  }

  #withheld(inherits: Inheritance): readonly string[] {
    if (inherits !== 'outer') return inherits === 'all' ? [] : [...this.#scope.prefixes()];
    const { table, open } = this.builder;
    return table.namespaces.get(table.parent(open))?.map(({ prefix }) => prefix) ?? [];
  }

  /** The open element and those of its attributes that have the prefix. */
  #rowsUsing(prefix: string): number[] {
    const { table, open } = this.builder;
    const end = prefix === '' ? open + 1 : table.length;
    const rows = [];
    for (let row = open; row < end; row++) {
      if (names.get(table.name[row]).prefix === prefix) rows.push(row);
    }
    return rows;
  }

  #withFreePrefix(name: NameId): NameId {
    const { kind, local, uri, prefix } = names.get(name);
    for (let number = 1; ; number++) {
      const free = `${prefix || 'ns'}_${number}`;
      if (this.uriOf(free) !== '' && this.uriOf(free) !== uri) continue;
      this.#bind(free, uri);
      return names.intern(kind, local, uri, free);
    }
  }

  #bind(prefix: string, uri: string): void {
    if (prefix === 'xml' || this.uriOf(prefix) === uri) return;
    const { table, open } = this.builder;
    const others = table.namespaces.get(open)?.filter((each) => each.prefix !== prefix) ?? [];
    tick(others.length);
    this.builder.declareNamespaces([...others, { prefix, uri }]);
    this.#scope.bind(open, prefix, uri);
  }
}
