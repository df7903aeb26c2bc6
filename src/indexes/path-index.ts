/** The results of paths of child and attribute steps. An edit drops them all. */
import type { NameId } from '../table/names.js';
import type { NodeTable, Pre } from '../table/node-table.js';
import { rowStack } from '../xdm/row-stack.js';
import { rowsNamed } from './name-index.js';
import { PathResults } from './path-results.js';
import { popRows } from './selection.js';

export interface IndexablePath {
  /** The same for equal paths, and for no others. */
  readonly key: string;
  /** The expanded name in the first step, or a negative number for a wildcard. */
  readonly name: NameId;
  /** Puts the rows that the path leads to on the row stack. */
  pushAll(table: NodeTable, pre: Pre): void;
}

/** Beyond these, the paths that were used longest ago are dropped. */
const MOST_PATHS = 256;
const TABLE_ROWS_PER_ENTRY = 8;
const LEAST_ENTRIES_ALLOWED = 4096;

/** A scan of one column passes so many rows in the time of one walk. */
const ROWS_PER_WALK = 256;
/** Most queries run once, so a path that only one run has used takes so many times the walks. */
const FIRST_RUN_PATIENCE = 4;

/** One path in one version of a table. */
export class PathIndex {
  #fromRoots: PathResults | undefined = undefined;
  #fromAnywhere: PathResults | undefined = undefined;
  #walks = 0;
  #walksBeforeBuilding: number;
  #firstRun: WeakRef<object> | undefined = undefined;
  #patience = FIRST_RUN_PATIENCE;

  constructor(
    private readonly table: NodeTable,
    private readonly path: IndexablePath,
    private readonly paths: TablePaths,
  ) {
    this.#walksBeforeBuilding = path.name < 0 ? Infinity : table.length / ROWS_PER_WALK;
  }

  get entries(): number {
    return (this.#fromRoots?.rows.length ?? 0) + (this.#fromAnywhere?.rows.length ?? 0);
  }

  /** `run` stands for one run of a query. */
  noteUseBy(run: object): void {
    if (this.#patience === 1) return;
    this.#firstRun ??= new WeakRef(run);
    if (this.#firstRun.deref() !== run) this.#patience = 1;
  }

  /** For paths such as `/site/people/person`. Building it costs no more than one walk. */
  fromRoots(): PathResults {
    const { table } = this;
    if (this.#fromRoots) return this.#fromRoots;
    const mark = rowStack.top;
    for (let root = 0; root < table.length; root = table.end(root)) rowStack.push(root);
    this.#fromRoots = this.#resultsFrom(popRows(mark));
    this.paths.makeRoom(this);
    return this.#fromRoots;
  }

  /**
   * For paths such as `$person/address/city`, of which the caller is about to walk `walks`. It is
   * built once the walks so far have cost as much as building, so one pass seldom pays for it.
   */
  fromAnywhere(walks: number): PathResults | undefined {
    if (!this.#fromAnywhere && this.#isPaidFor) this.#buildIfPaidFor();
    this.#walks += walks;
    return this.#fromAnywhere;
  }

  get #isPaidFor(): boolean {
    return this.#walks > this.#walksBeforeBuilding * this.#patience;
  }

  #buildIfPaidFor(): void {
    const { table, paths } = this;
    const named = rowsNamed(table, this.path.name);
    this.#walksBeforeBuilding = named.length > paths.mostEntries ? Infinity : named.length;
    if (!this.#isPaidFor) return;
    const mark = rowStack.top;
    for (const row of named) {
      if (table.parent(row) >= 0) rowStack.push(table.parent(row));
    }
    rowStack.orderFrom(mark);
    const results = this.#resultsFrom(popRows(mark));
    if (results.rows.length > paths.mostEntries) {
      this.#walksBeforeBuilding = Infinity;
      return;
    }
    results.readValues(table);
    this.#fromAnywhere = results;
    paths.makeRoom(this);
  }

  #resultsFrom(owners: Int32Array): PathResults {
    return new PathResults(owners, (owner) => this.path.pushAll(this.table, owner));
  }
}

class TablePaths {
  readonly version: number;
  readonly mostEntries: number;
  /** In the order of their last use. */
  readonly #indexes = new Map<string, PathIndex>();

  constructor(private readonly table: NodeTable) {
    this.version = table.version;
    this.mostEntries = Math.max(table.length / TABLE_ROWS_PER_ENTRY, LEAST_ENTRIES_ALLOWED);
  }

  indexOf(path: IndexablePath): PathIndex {
    const indexes = this.#indexes;
    const index = indexes.get(path.key) ?? new PathIndex(this.table, path, this);
    indexes.delete(path.key);
    indexes.set(path.key, index);
    if (indexes.size > MOST_PATHS) indexes.delete(indexes.keys().next().value as string);
    return index;
  }

  makeRoom(newest: PathIndex): void {
    let entries = 0;
    for (const index of this.#indexes.values()) entries += index.entries;
    for (const [key, index] of this.#indexes) {
      if (entries <= this.mostEntries) return;
      if (index === newest || index.entries === 0) continue;
      entries -= index.entries;
      this.#indexes.delete(key);
    }
  }
}

const pathsByTable = new WeakMap<NodeTable, TablePaths>();

/** It is good until the table's version changes. */
export function pathIndex(table: NodeTable, path: IndexablePath): PathIndex {
  let paths = pathsByTable.get(table);
  if (paths?.version !== table.version) {
    paths = new TablePaths(table);
    pathsByTable.set(table, paths);
  }
  return paths.indexOf(path);
}
