import { XNode } from '../../../xdm/node.js';
import type { Sequence } from '../../../xdm/sequence.js';
import type { Access, Permission } from '../../context/access.js';
import { freeVariables, has, readsItemItself, USES_ITEM } from '../../plan/dependencies.js';
import type { Cached, Expr } from '../../plan/expr.js';
import type { Compiler, Evaluator, Frame } from './compiler.js';

/**
 * Tells whether what some expressions read has changed. Values are immutable, so comparing them by
 * identity is enough; that works across loops and function calls alike, with no scope to reset.
 */
export class Watch {
  readonly #slots: readonly number[];
  readonly #focus: 'none' | 'root' | 'item';
  readonly #seen: Sequence[] = [];
  readonly #versions: number[] = [];
  readonly #access: Access;
  /** That under which the values were seen, if they have been. Another may give another outcome. */
  #permission: Permission | undefined;

  constructor(variables: Iterable<Expr>, focusOf: Expr | undefined, compiler: Compiler) {
    const free = new Set([...variables].flatMap((expr) => [...freeVariables(expr)]));
    this.#access = compiler.dynamic.access;
    this.#slots = [...free].map((variable) => compiler.slotOf(variable));
    if (!focusOf || !has(focusOf, USES_ITEM)) this.#focus = 'none';
    else this.#focus = readsItemItself(focusOf) ? 'item' : 'root';
  }

  isUnchanged(frame: Frame): boolean {
    if (this.#permission !== this.#access.permission) return false;
    const slots = this.#slots;
    for (let index = 0; index < slots.length; index++) {
      if (!this.#isSame(index, frame.slots[slots[index]])) return false;
    }
    return this.#focus === 'none' || this.#isSame(slots.length, this.#focusValue(frame));
  }

  remember(frame: Frame): void {
    const slots = this.#slots;
    for (let index = 0; index < slots.length; index++) this.#set(index, frame.slots[slots[index]]);
    if (this.#focus !== 'none') this.#set(slots.length, this.#focusValue(frame));
    this.#permission = this.#access.permission;
  }

  #focusValue({ item }: Frame): Sequence {
    return this.#focus === 'root' && item instanceof XNode ? item.root() : item;
  }

  #set(index: number, value: Sequence): void {
    this.#seen[index] = value;
    this.#versions[index] = value instanceof XNode ? value.table.version : 0;
  }

  #isSame(index: number, value: Sequence): boolean {
    const seen = this.#seen[index];
    if (!(value instanceof XNode)) return value === seen;
    // A copy keeps its identity through a modify clause.
    return seen instanceof XNode && value.is(seen) && value.table.version === this.#versions[index];
  }
}

export function compileCached({ operand }: Cached, compiler: Compiler): Evaluator {
  const evaluate = compiler.value(operand);
  const watch = new Watch([operand], operand, compiler);
  let last: Sequence;
  return (frame) => {
    if (!watch.isUnchanged(frame)) {
      last = evaluate(frame);
      watch.remember(frame);
    }
    return last;
  };
}
