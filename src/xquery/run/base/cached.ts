import { tick } from '../../../errors/watchdog.js';
import { XNode } from '../../../xdm/node.js';
import { appendItems, type Item, type Sequence } from '../../../xdm/sequence.js';
import type { Access, Permission } from '../../context/access.js';
import { freeVariables, has, readsItemItself, USES_ITEM } from '../../plan/dependencies.js';
import type { Cached, Expr } from '../../plan/expr.js';
import type { Compiler, Evaluator, Frame, Producer, Sink } from './compiler.js';
import { tentatively } from './tentatively.js';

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

/** What is known of a value that has been asked for item by item. */
interface Beginning {
  readonly items: Item[];
  isWhole: boolean;
  runs: number;
}

/** A producer cannot be resumed, so after so many runs each computes twice what is known. */
const EXACT_RUNS = 4;

/** Keeps the items that have been asked for, and computes no others until they are. */
export function produceCached({ operand }: Cached, compiler: Compiler): Producer {
  const produce = compiler.producer(operand);
  const watch = new Watch([operand], operand, compiler);
  let known: Beginning | undefined;
  /** Hands over what follows the first `given` items. */
  const extend = (frame: Frame, beginning: Beginning, given: number, sink: Sink): boolean => {
    let seen = 0;
    const hasStopped = produce(frame, (item) => {
      if (seen === beginning.items.length) appendItems(beginning.items, item);
      return ++seen > given && sink(item);
    });
    beginning.isWhole ||= !hasStopped;
    return hasStopped;
  };
  return (frame, sink) => {
    if (!known || !watch.isUnchanged(frame)) {
      known = { items: [], isWhole: false, runs: 0 };
      watch.remember(frame);
    }
    const beginning = known;
    const { items } = beginning;
    let given = 0;
    while (given < items.length) {
      tick();
      if (sink(items[given++])) return true;
    }
    if (beginning.isWhole || !extend(frame, beginning, given, sink)) return false;
    if (++beginning.runs > EXACT_RUNS)
      tentatively(frame, () => extend(frame, beginning, 2 * items.length, () => true));
    return true;
  };
}
