import { tick } from '../../../errors/watchdog.js';
import { pathIndex, type PathIndex } from '../../../indexes/path-index.js';
import type { PathResults } from '../../../indexes/path-results.js';
import { keepsIndex } from '../../../indexes/settings.js';
import type { NodeTable, Pre } from '../../../table/node-table.js';
import { NodeRows, nodesAt } from '../../../xdm/node-rows.js';
import type { XNode } from '../../../xdm/node.js';
import { rowStack } from '../../../xdm/row-stack.js';
import type { RunningProgram } from '../../plan/running-program.js';
import type { PathLink } from './path-link.js';

/** Fewer rows are walked in about the time of a lookup in the path index. */
const LEAST_INDEXED_ROWS = 256;

/** A walk from a smaller node costs too little to keep its result. */
const LEAST_REMEMBERED_ROWS = 512;

/** A large node may have many children, so each part of this size counts as a walk. */
const ROWS_PER_WALK = 64;

/** Follows one path of a query: through the path index where that has it, else by walking. */
export class PathFollower {
  #table: NodeTable | undefined = undefined;
  #version = 0;
  #index: PathIndex | undefined = undefined;
  #results: PathResults | undefined = undefined;
  /** Where the last owner was found. Loops mostly ask for the one after it. */
  #cursor = 0;
  /** Where the path led from large nodes of a table that keeps no index, as constructed ones do not. */
  #walked: Map<Pre, NodeRows | XNode | undefined> | undefined = undefined;

  constructor(
    private readonly path: PathLink,
    private readonly runtime: RunningProgram,
  ) {}

  from(table: NodeTable, pre: Pre): NodeRows | XNode | undefined {
    const isOnlyRoot = pre === 0 && table.size[0] === table.length;
    const results = isOnlyRoot ? this.#resultsFromRoots(table) : this.#resultsAt(table, pre);
    if (!results) return this.#walkFrom(table, pre);
    const entry = this.#entryOf(results, pre);
    if (entry < 0) return undefined;
    const { rows, starts, values } = results;
    return nodesAt(table, rows, starts[entry], starts[entry + 1] - starts[entry], values);
  }

  #walkFrom(table: NodeTable, pre: Pre): NodeRows | XNode | undefined {
    const isRemembered = table.size[pre] >= LEAST_REMEMBERED_ROWS && !this.#index;
    if (isRemembered && this.#walked?.has(pre)) return this.#walked.get(pre);
    const mark = rowStack.top;
    this.path.pushAll(table, pre);
    const nodes = rowStack.take(mark, table);
    if (isRemembered) (this.#walked ??= new Map()).set(pre, nodes);
    return nodes;
  }

  /** Like `from`, onto the row stack. */
  pushFrom(table: NodeTable, pre: Pre): void {
    const results = this.#resultsAt(table, pre);
    if (results) this.#pushResult(results, pre);
    else this.path.pushAll(table, pre);
  }

  leadsAnywhere(table: NodeTable, pre: Pre): boolean {
    const results = this.#resultsAt(table, pre);
    if (results) return this.#entryOf(results, pre) >= 0;
    const mark = rowStack.top;
    const found = this.path.push(table, pre, true);
    rowStack.top = mark;
    return found;
  }

  /** The result from all contexts, in document order. */
  fromAll(contexts: NodeRows): NodeRows {
    const { table, rows, start, length } = contexts;
    const mark = rowStack.top;
    tick(length);
    const results = areMostRoots(contexts)
      ? this.#resultsFromRoots(table)
      : this.#resultsIn(table, length);
    const window = results && this.#windowOn(results, contexts);
    if (window) return window;
    for (let index = start; index < start + length; index++) {
      if (results) this.#pushResult(results, rows[index]);
      else this.path.pushAll(table, rows[index]);
    }
    if (!results?.isOrdered) rowStack.orderFrom(mark);
    return rowStack.takeRun(mark, table);
  }

  /** The result without a copy, if it is an unbroken part of the index. */
  #windowOn(results: PathResults, { table, rows, start, length }: NodeRows): NodeRows | undefined {
    const { owners, starts, values, isOrdered } = results;
    if (!isOrdered) return undefined;
    const first = results.placeOf(rows[start], this.#cursor);
    let next = first;
    for (let index = start; index < start + length && next < owners.length; index++) {
      if (owners[next] < rows[index]) return undefined;
      if (owners[next] === rows[index]) next++;
    }
    this.#cursor = next;
    return new NodeRows(table, results.rows, starts[first], starts[next] - starts[first], values);
  }

  #pushResult(results: PathResults, owner: Pre): void {
    const entry = this.#entryOf(results, owner);
    if (entry >= 0)
      rowStack.pushAll(results.rows, results.starts[entry], results.starts[entry + 1]);
  }

  /** The owner's place in the results, or -1 if the path leads nowhere from it. */
  #entryOf(results: PathResults, owner: Pre): number {
    const { owners } = results;
    const entry = results.placeOf(owner, this.#cursor);
    const isFound = entry < owners.length && owners[entry] === owner;
    this.#cursor = isFound ? entry + 1 : entry;
    return isFound ? entry : -1;
  }

  #resultsAt(table: NodeTable, pre: Pre): PathResults | undefined {
    if (this.#results && table === this.#table && table.version === this.#version)
      return this.#results;
    return this.#resultsIn(table, 1 + Math.floor(table.size[pre] / ROWS_PER_WALK));
  }

  #resultsIn(table: NodeTable, walks: number): PathResults | undefined {
    const index = this.#indexIn(table);
    if (this.#results || !index) return this.#results;
    this.#results = index.fromAnywhere(walks);
    if (this.#results) this.runtime.noteIndex('path index');
    return this.#results;
  }

  #resultsFromRoots(table: NodeTable): PathResults | undefined {
    const results = this.#indexIn(table)?.fromRoots();
    if (results) this.runtime.noteIndex('path index');
    return results;
  }

  #indexIn(table: NodeTable): PathIndex | undefined {
    if (table === this.#table && table.version === this.#version) return this.#index;
    const isIndexed = table.length >= LEAST_INDEXED_ROWS && keepsIndex(table);
    this.#table = table;
    this.#version = table.version;
    this.#index = isIndexed ? pathIndex(table, this.path) : undefined;
    this.#index?.noteUseBy(this.runtime);
    this.#results = undefined;
    this.#walked = undefined;
    return this.#index;
  }
}

/** Whether the contexts are all roots, and their trees at least half of the table. */
function areMostRoots({ table, rows, start, length }: NodeRows): boolean {
  let covered = 0;
  for (let index = start; index < start + length; index++) {
    if (table.parentDistance[rows[index]] !== 0) return false;
    covered += table.size[rows[index]];
  }
  return covered * 2 >= table.length;
}
