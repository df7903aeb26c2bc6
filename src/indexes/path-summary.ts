import { tick } from '../errors/watchdog.js';
import { ATTRIBUTE, ELEMENT, TEXT, type NodeKind } from '../table/kinds.js';
import { DOCUMENT_NAME, names, type NameId } from '../table/names.js';
import type { NodeTable } from '../table/node-table.js';
import { keepsIndex } from './settings.js';
import { categoryLimits, ValueStatistics, type CategoryLimits } from './value-statistics.js';

/** All nodes that have the same names on their way from the root. Prefixes count. */
export class Path {
  count = 0;
  /** In the order of their first occurrence. */
  readonly children = new Map<NameId, Path>();

  constructor(
    readonly name: NameId,
    readonly parent: Path | undefined,
    /** Of the nodes' own values. An element's text is on the path of its text nodes. */
    readonly values: ValueStatistics,
  ) {}

  get kind(): NodeKind {
    return names.get(this.name).kind;
  }
}

/** The distinct paths in some documents, with their counts and values. */
export class PathSummary {
  /** The path of the document nodes. A root of another kind counts as its child. */
  readonly root: Path;
  /** All paths, each after its parent. */
  readonly paths: Path[];

  constructor(readonly limits: CategoryLimits) {
    this.root = new Path(DOCUMENT_NAME, undefined, new ValueStatistics(limits));
    this.paths = [this.root];
  }

  addTable(table: NodeTable): void {
    const { kind, name, size } = table;
    const ends: number[] = [];
    let parent = this.root;
    for (let row = 0; row < table.length; row++) {
      tick();
      while (ends.length > 0 && ends[ends.length - 1] <= row) {
        ends.pop();
        parent = parent.parent ?? this.root;
      }
      const path = name[row] === DOCUMENT_NAME ? this.root : this.#child(parent, name[row]);
      path.count++;
      if (kind[row] > ELEMENT) {
        if (path.values.isSettled) path.values.count++;
        else path.values.add(table.value(row));
      } else if (size[row] > 1) {
        ends.push(row + size[row]);
        parent = path;
      }
    }
  }

  merge(other: PathSummary): void {
    const counterparts = new Map<Path | undefined, Path>();
    for (const path of other.paths) {
      tick();
      const parent = counterparts.get(path.parent);
      const own = parent ? this.#child(parent, path.name) : this.root;
      own.count += path.count;
      own.values.merge(path.values);
      counterparts.set(path, own);
    }
  }

  /** The paths in the order of a walk through their tree, with the root at depth 0. */
  *walk(): Generator<{ path: Path; depth: number }> {
    const waiting = [{ path: this.root, depth: 0 }];
    for (let next = waiting.pop(); next; next = waiting.pop()) {
      tick();
      yield next;
      for (const path of Array.from(next.path.children.values()).reverse()) {
        waiting.push({ path, depth: next.depth + 1 });
      }
    }
  }

  /** The elements or attributes by lexical name, whatever their path. */
  byName(kind: NodeKind): Map<string, NameStatistics> {
    const byName = new Map<string, NameStatistics>();
    for (const path of this.paths) {
      if (path.kind !== kind) continue;
      const { lexical } = names.get(path.name);
      const entry = byName.get(lexical) ?? {
        count: 0,
        values: new ValueStatistics(this.limits),
        isLeaf: true,
      };
      byName.set(lexical, entry);
      entry.count += path.count;
      entry.isLeaf &&= isLeaf(path);
      entry.values.merge(path.values);
      for (const child of path.children.values()) {
        if (child.kind === TEXT) entry.values.merge(child.values);
      }
    }
    return byName;
  }

  #child(parent: Path, name: NameId): Path {
    let child = parent.children.get(name);
    if (!child) {
      child = new Path(name, parent, new ValueStatistics(this.limits));
      parent.children.set(name, child);
      this.paths.push(child);
    }
    return child;
  }
}

export interface NameStatistics {
  count: number;
  /** For elements, the values of their text children. */
  readonly values: ValueStatistics;
  isLeaf: boolean;
}

/** Whether the nodes have no children but text. */
export function isLeaf(path: Path): boolean {
  return Array.from(path.children.values()).every(
    ({ kind }) => kind === TEXT || kind === ATTRIBUTE,
  );
}

const summaries = new WeakMap<NodeTable, { version: number; summary: PathSummary }>();

/**
 * The summary of the tables as they are now; do not change it. A minimum or a list of values
 * cannot be corrected for a deleted node, so an edited table is read again when next asked.
 */
export function pathSummary(tables: readonly NodeTable[]): PathSummary {
  if (tables.length === 1) return summaryOf(tables[0]);
  const summary = new PathSummary(categoryLimits(tables.at(0)));
  for (const table of tables) summary.merge(summaryOf(table));
  return summary;
}

function summaryOf(table: NodeTable): PathSummary {
  const known = summaries.get(table);
  const limits = categoryLimits(table);
  if (known?.version === table.version) {
    const { count, length } = known.summary.limits;
    if (count === limits.count && length === limits.length) return known.summary;
  }
  const summary = new PathSummary(limits);
  summary.addTable(table);
  if (keepsIndex(table)) summaries.set(table, { version: table.version, summary });
  return summary;
}
