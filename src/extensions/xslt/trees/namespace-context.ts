import {
  inScopeBindings,
  names,
  tick,
  XML_NAMESPACE,
  type NameId,
  type NamespaceBinding,
  type NodeTable,
  type Pre,
} from '../../../interface/index.js';

export const NO_BINDINGS: readonly NamespaceBinding[] = [];

/** One that an element has only for its own name, and that so gives way to a namespace node. */
export function bindingForName(prefix: string, uri: string): NamespaceBinding & { yields: true } {
  return { prefix, uri, yields: true };
}

export interface Entered {
  readonly context: NamespaceContext;
  /** What the element must declare. */
  readonly declared: readonly NamespaceBinding[];
}

/**
 * The namespaces in scope at a place in a tree under construction. It never changes, and remembers
 * where each list of bindings leads, so that an element usually costs one look-up.
 */
export class NamespaceContext {
  readonly defaultUri: string;
  readonly withholds: boolean;
  readonly #entered = new Map<readonly NamespaceBinding[], Entered>();
  readonly #withholding = new WeakMap<readonly NamespaceBinding[], NamespaceContext>();

  constructor(
    private readonly uris: ReadonlyMap<string, string> = new Map(),
    /** The prefixes that children do not inherit, if the element withholds its own. */
    private readonly withheld?: readonly string[],
  ) {
    this.withholds = withheld !== undefined;
    this.defaultUri = uris.get('') ?? '';
  }

  uriOf(prefix: string): string {
    if (prefix === '') return this.defaultUri;
    return prefix === 'xml' ? XML_NAMESPACE : (this.uris.get(prefix) ?? '');
  }

  prefixOf(uri: string): string | undefined {
    for (const [prefix, bound] of this.uris) if (bound === uri && prefix !== '') return prefix;
    return undefined;
  }

  /** For a child element that has these bindings. An empty URI takes a prefix out of scope. */
  enter(bindings: readonly NamespaceBinding[]): Entered {
    let entered = this.#entered.get(bindings);
    if (!entered) {
      const wanted = new Map<string, string>();
      for (const prefix of this.withheld ?? []) wanted.set(prefix, '');
      for (const { prefix, uri } of bindings) wanted.set(prefix, uri);
      const declared = Array.from(wanted, ([prefix, uri]) => ({ prefix, uri })).filter(
        ({ prefix, uri }) => this.uriOf(prefix) !== uri,
      );
      const isSame = declared.length === 0 && !this.withholds;
      entered = { context: isSame ? this : this.#with(declared), declared };
      this.#entered.set(bindings, entered);
    }
    return entered;
  }

  /** The same element, with one more binding. */
  binding(prefix: string, uri: string): NamespaceContext {
    return this.#with([{ prefix, uri }], this.withheld && [...this.withheld, prefix]);
  }

  /** What the element has only from its ancestors still reaches its children. */
  withholding(own: readonly NamespaceBinding[]): NamespaceContext {
    const context =
      this.#withholding.get(own) ??
      new NamespaceContext(
        this.uris,
        own.map(({ prefix }) => prefix),
      );
    this.#withholding.set(own, context);
    return context;
  }

  #with(bindings: readonly NamespaceBinding[], withheld?: readonly string[]): NamespaceContext {
    const uris = new Map(this.uris);
    tick(uris.size);
    for (const { prefix, uri } of bindings) {
      if (uri === '') uris.delete(prefix);
      else uris.set(prefix, uri);
    }
    return new NamespaceContext(uris, withheld);
  }
}

/** Gives the same list for all the elements below one declaration, as `enter` needs. */
export class InScopeBindings {
  readonly #byTable = new WeakMap<NodeTable, Map<Pre, readonly NamespaceBinding[]>>();
  readonly #ofNames = new Map<NameId, readonly NamespaceBinding[]>();

  /** The one binding that a name needs. */
  ofName(name: NameId): readonly NamespaceBinding[] {
    let bindings = this.#ofNames.get(name);
    if (!bindings) {
      const { prefix, uri } = names.get(name);
      bindings = uri === '' ? NO_BINDINGS : [bindingForName(prefix, uri)];
      this.#ofNames.set(name, bindings);
    }
    return bindings;
  }

  ofElement(table: NodeTable, pre: Pre): readonly NamespaceBinding[] {
    const row = table.namespaces.isEmpty ? -1 : declaringRow(table, pre);
    if (row < 0) return NO_BINDINGS;
    let byRow = this.#byTable.get(table);
    if (!byRow) this.#byTable.set(table, (byRow = new Map<Pre, readonly NamespaceBinding[]>()));
    let bindings = byRow.get(row);
    if (!bindings) byRow.set(row, (bindings = inScopeBindings(table, row)));
    return bindings;
  }
}

/** The nearest element around `pre`, or itself, that declares a namespace; else -1. */
function declaringRow(table: NodeTable, pre: Pre): Pre {
  const { namespaces } = table;
  for (let row = pre; row >= 0;) {
    const index = namespaces.indexFrom(row + 1) - 1;
    if (index < 0) break;
    const candidate = namespaces.rows[index];
    if (table.end(candidate) > pre) return candidate;
    while (row > candidate) row = table.parent(row);
  }
  return -1;
}
