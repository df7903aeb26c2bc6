/** Paths such as `$person/address/@zip`: the commonest expression, so it gets a loop of its own. */
import { tick } from '../../errors/watchdog.js';
import { ATTRIBUTE } from '../../table/kinds.js';
import { names, type NameId } from '../../table/names.js';
import type { NodeTable, Pre } from '../../table/node-table.js';
import type { NodeRows } from '../../xdm/node-rows.js';
import { RowTest } from '../../xdm/node-test.js';
import { XNode } from '../../xdm/node.js';
import { rowStack } from '../../xdm/row-stack.js';
import type { Expr, Step } from '../plan/expr.js';
import type { Compiler, Evaluator } from './compiler.js';
import { Operand } from './operand.js';
import { mapRuns } from './steps.js';

/** A child or attribute step by name, and those after it. */
class Link {
  constructor(
    readonly name: NameId,
    readonly isAttribute: boolean,
    readonly next: Link | undefined,
  ) {}

  /** Goes down depth first, so that no step's result is stored and each row is near the last. */
  push(table: NodeTable, pre: Pre): void {
    const { size, name } = table;
    const { expanded } = names;
    const { name: wanted, next } = this;
    const end = pre + size[pre];
    if (this.isAttribute) {
      const { kind } = table;
      for (let row = pre + 1; row < end && kind[row] === ATTRIBUTE; row++) {
        if (expanded[name[row]] === wanted && next === undefined) rowStack.push(row);
      }
      return;
    }
    if (end - pre > WIDE) tick(WIDE);
    for (let row = pre + 1; row < end; row += size[row]) {
      if (expanded[name[row]] !== wanted) continue;
      if (next === undefined) rowStack.push(row);
      else next.push(table, row);
    }
  }
}

/** A larger subtree may have enough children to be worth counting as work. */
const WIDE = 256;

function linkFor(expr: Expr, next: Link | undefined): Link | undefined {
  if (expr.kind !== 'step' || expr.predicates.length > 0) return undefined;
  const isAttribute = expr.axis === 'attribute';
  if ((!isAttribute && expr.axis !== 'child') || isAttribute !== (expr.test.nodeKind === ATTRIBUTE))
    return undefined;
  const { name } = new RowTest(expr.test);
  return name < 0 ? undefined : new Link(name, isAttribute, next);
}

export function compilePlainPath(expr: Step, compiler: Compiler): Evaluator | undefined {
  let firstStep = expr;
  let first = linkFor(expr, undefined);
  if (!first) return undefined;
  for (let link = linkFor(expr.input, first); link; link = linkFor(firstStep.input, link)) {
    first = link;
    firstStep = firstStep.input as Step;
  }
  const path = first;
  const input = new Operand(firstStep.input, compiler);
  const pushFromAll = ({ table, rows, start, length }: NodeRows): void => {
    const mark = rowStack.top;
    tick(length);
    for (let index = start; index < start + length; index++) path.push(table, rows[index]);
    rowStack.orderFrom(mark);
  };
  return (frame) => {
    const contexts = input.get(frame);
    if (!(contexts instanceof XNode)) return mapRuns(contexts, firstStep, pushFromAll);
    const mark = rowStack.top;
    path.push(contexts.table, contexts.pre);
    return rowStack.take(mark, contexts.table);
  };
}
