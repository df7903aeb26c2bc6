/** Lists a node's children once walking them has cost as much, so that the nth is a look-up. */
import type { NodeTable, Pre } from '../../../table/node-table.js';
import { ATTRIBUTE } from '../../../table/kinds.js';
import { lowerBound } from '../../../table/search.js';
import { NodeRows } from '../../../xdm/node-rows.js';
import { rowStack } from '../../../xdm/row-stack.js';
import { has, HAS_EFFECT } from '../../plan/dependencies.js';
import type { Axis, Expr } from '../../plan/expr.js';
import { Watch } from '../base/cached.js';
import type { Compiler, Condition, Frame } from '../base/compiler.js';
import { tentatively } from '../base/tentatively.js';
import { leadsDown, WALKS } from './axes.js';
import { passesAll } from './predicates.js';
import type { AxisStep } from './staircase.js';

/** A walk over fewer rows costs less than keeping count of it. */
const SHORT_WALK = 64;
/** Descendants overlap, so their lists need a limit, as a multiple of the table's rows. */
const MOST_LISTED = 4;

class TableLists {
  /** By the node whose list it is: the list, or how many rows were walked for want of it. */
  readonly byOwner = new Map<Pre, NodeRows | number>();
  listedRows = 0;

  constructor(readonly version: number) {}
}

export class AxisLists {
  #tables: WeakMap<NodeTable, TableLists> | undefined = undefined;
  readonly #isSideways: boolean;

  private constructor(
    private readonly step: AxisStep,
    private readonly predicates: readonly Condition[],
    private readonly watch: Watch | undefined,
  ) {
    this.#isSideways = isSideways(step.axis);
  }

  /** For a step and those of its predicates, as planned and as compiled, that ignore positions. */
  static of(
    step: AxisStep,
    planned: readonly Expr[],
    predicates: readonly Condition[],
    compiler: Compiler,
  ): AxisLists | undefined {
    if (!isSideways(step.axis) && !leadsDown(step.axis)) return undefined;
    if (planned.some((each) => has(each, HAS_EFFECT) || !compiler.mayKeep(each))) return undefined;
    const watch = planned.length > 0 ? new Watch(planned, undefined, compiler) : undefined;
    return new AxisLists(step, predicates, watch);
  }

  /** The step's rows from `pre` in document order, if they are listed. */
  find(frame: Frame, table: NodeTable, pre: Pre): NodeRows | undefined {
    const lists = this.#tables?.get(table);
    if (lists?.version !== table.version || this.watch?.isUnchanged(frame) === false)
      return undefined;
    const list = lists.byOwner.get(this.#isSideways ? table.parent(pre) : pre);
    if (typeof list !== 'object' || table.kind[pre] === ATTRIBUTE) return undefined;
    if (!this.#isSideways) return list;
    const { rows, start } = list;
    const end = start + list.length;
    if (this.step.axis === 'preceding-sibling')
      return new NodeRows(table, rows, start, lowerBound(rows, pre, start, end) - start);
    const first = lowerBound(rows, pre + 1, start, end);
    return new NodeRows(table, rows, first, end - first);
  }

  /** Notes a walk from `pre` that stopped at a row, or else went to the end of the axis. */
  charge(frame: Frame, table: NodeTable, pre: Pre, stop?: Pre): void {
    const owner = this.#isSideways ? table.parent(pre) : pre;
    if (owner < 0 || table.size[owner] < SHORT_WALK) return;
    const end = this.step.axis === 'preceding-sibling' ? owner : table.end(owner);
    const distance = Math.abs((stop ?? end) - pre);
    if (distance < SHORT_WALK) return;
    const lists = this.#listsFor(frame, table);
    const before = lists.byOwner.get(owner) ?? 0;
    if (typeof before !== 'number') return;
    lists.byOwner.set(owner, before + distance);
    if (before + distance <= 2 * table.size[owner]) return;
    const list = tentatively(frame, () => this.#list(frame, table, owner));
    lists.byOwner.set(owner, list ?? -Infinity);
    lists.listedRows += list?.length ?? 0;
  }

  #listsFor(frame: Frame, table: NodeTable): TableLists {
    if (!this.#tables || this.watch?.isUnchanged(frame) === false) {
      this.#tables = new WeakMap();
      this.watch?.remember(frame);
    }
    const known = this.#tables.get(table);
    if (known?.version === table.version && known.listedRows <= MOST_LISTED * table.length)
      return known;
    const lists = new TableLists(table.version);
    this.#tables.set(table, lists);
    return lists;
  }

  #list(frame: Frame, table: NodeTable, owner: Pre): NodeRows {
    const { step, predicates } = this;
    const mark = rowStack.top;
    const keep = (row: Pre): boolean => {
      if (passesAll(frame, table, row, predicates)) rowStack.push(row);
      return false;
    };
    if (this.#isSideways) WALKS.child(table, owner, step.test, keep);
    else step.walkFrom(table, owner, keep);
    return rowStack.takeRun(mark, table);
  }
}

function isSideways(axis: Axis): boolean {
  return axis.endsWith('-sibling');
}
