import type { NodeTable } from '../../table/node-table.js';
import type { XNode } from '../../xdm/node.js';
import { ContextKey } from '../../xquery/context/dynamic-context.js';
import type { Journal } from '../../xquery/context/journal/journal.js';

/** The ids of `fn:generate-id`. Each attempt at a query makes new tables, which get the old ids. */
class GeneratedIds {
  readonly #prefixes = new WeakMap<NodeTable, string>();
  readonly #taken = new Set<string>();

  constructor(private readonly journal: Journal) {}

  of({ table, pre }: XNode): string {
    return `${this.#prefixes.get(table) ?? this.#prefixFor(table)}n${pre}`;
  }

  #prefixFor(table: NodeTable): string {
    let prefix = this.journal.recall('fn:generate-id', () => `t${table.order}`.replace(/\W/g, 'd'));
    // An attempt that meets the tables in another order may have given this one's id away.
    while (this.#taken.has(prefix)) prefix += 'x';
    this.#taken.add(prefix);
    this.#prefixes.set(table, prefix);
    return prefix;
  }
}

export const generatedIds = new ContextKey(({ journal }) => new GeneratedIds(journal));
