import { tick } from '../../../errors/watchdog.js';
import type { IndexablePath } from '../../../indexes/path-index.js';
import { ANY_ELEMENT } from '../../../indexes/selection.js';
import { ATTRIBUTE, ELEMENT } from '../../../table/kinds.js';
import { names } from '../../../table/names.js';
import type { NodeTable, Pre } from '../../../table/node-table.js';
import { RowTest } from '../../../xdm/node-test.js';
import { rowStack } from '../../../xdm/row-stack.js';
import { integerLiteral } from '../../plan/build.js';
import type { Expr } from '../../plan/expr.js';

/** In the place of a position: no predicate, and `[last()]`. */
const ALL = 0;
const LAST = -1;

/** A larger subtree may have enough children to be worth counting as work. */
const WIDE = 256;

/** A child or attribute step by name, perhaps with a fixed position, and the steps after it. */
export class PathLink implements IndexablePath {
  private constructor(
    readonly name: number,
    readonly isAttribute: boolean,
    readonly position: number,
    readonly next: PathLink | undefined,
  ) {}

  /** The link for `expr`, if it is such a step. */
  static of(expr: Expr, next: PathLink | undefined): PathLink | undefined {
    if (expr.kind !== 'step') return undefined;
    const { axis, test, predicates } = expr;
    const isAttribute = axis === 'attribute';
    if (
      isAttribute
        ? test.nodeKind !== ATTRIBUTE || predicates.length > 0 || next
        : axis !== 'child' || test.nodeKind === ATTRIBUTE
    )
      return undefined;
    const position = positionOf(predicates);
    const { name, kind } = new RowTest(test);
    const isAnyElement = kind === ELEMENT;
    if (position === undefined || (name < 0 && !isAnyElement)) return undefined;
    return new PathLink(isAnyElement ? ANY_ELEMENT : name, isAttribute, position, next);
  }

  get key(): string {
    return `/${this.name}[${this.position}]${this.next?.key ?? ''}`;
  }

  pushAll(table: NodeTable, pre: Pre): void {
    this.push(table, pre, false);
  }

  /**
   * Pushes the rows at the end of the path, or with `onlyFirst` one of them, and tells whether it
   * is done early. It goes depth first, so no step's result is stored and each row is near the last.
   */
  push(table: NodeTable, pre: Pre, onlyFirst: boolean): boolean {
    const { kind, size, name } = table;
    const { expanded } = names;
    const { name: wanted, position } = this;
    const end = pre + size[pre];
    if (this.isAttribute) {
      for (let row = pre + 1; row < end && kind[row] === ATTRIBUTE; row++) {
        if (expanded[name[row]] === wanted) return this.#found(table, row, onlyFirst);
      }
      return false;
    }
    if (end - pre > WIDE) tick(WIDE);
    let seen = 0;
    let last = -1;
    for (let row = pre + 1; row < end; row += size[row]) {
      if (wanted === ANY_ELEMENT ? kind[row] !== ELEMENT : expanded[name[row]] !== wanted) continue;
      if (position === LAST) last = row;
      else if (++seen === position) return this.#found(table, row, onlyFirst);
      else if (position === ALL && this.#found(table, row, onlyFirst)) return true;
    }
    return last >= 0 && this.#found(table, last, onlyFirst);
  }

  #found(table: NodeTable, row: Pre, onlyFirst: boolean): boolean {
    if (this.next) return this.next.push(table, row, onlyFirst);
    rowStack.push(row);
    return onlyFirst;
  }
}

function positionOf(predicates: readonly Expr[]): number | undefined {
  if (predicates.length !== 1) return predicates.length === 0 ? ALL : undefined;
  if (predicates[0].kind === 'last') return LAST;
  const position = integerLiteral(predicates[0]);
  return position !== undefined && position > 0 ? position : undefined;
}
