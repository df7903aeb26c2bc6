import {
  FunctionItem,
  IntegerRange,
  itemAt,
  lengthOf,
  tick,
  XNode,
  type CompiledQuery,
  type Item,
  type NodeKey,
  type Sequence,
} from '../../interface/index.js';
import type { Forest } from './forest.js';
import type { MatchFinder } from './node-printer.js';

/** What a run left. The output of commands is one string without a query. */
export interface Evaluation {
  readonly value: Sequence;
  /** The store's revision while the query ran. */
  readonly revision: number;
  readonly query?: { readonly text: string; readonly compiled: CompiledQuery };
  readonly matches?: MatchFinder;
  /** The whole result as `serialize` would give it. */
  serialize(): string;
}

/** A result that stays in the worker, from which the views take a little at a time. */
export class KeptResult {
  readonly length: number;
  #serialized?: string;
  #holdsStoredNodes?: boolean;

  constructor(readonly evaluation: Evaluation) {
    this.length = lengthOf(evaluation.value);
  }

  /** The output method, if the query says how it wants to be serialized. */
  get method(): string | undefined {
    const parameters = this.evaluation.query?.compiled.outputParameters;
    if (!parameters) return 'text';
    return parameters.size > 0 ? (parameters.get('method') ?? 'basex') : undefined;
  }

  get serialized(): string {
    return (this.#serialized ??= this.evaluation.serialize());
  }

  /** Updates renumber rows in place, so stored nodes mean nothing at another revision. */
  isValidAt(revision: number): boolean {
    if (revision === this.evaluation.revision) return true;
    this.#holdsStoredNodes ??=
      this.#findIndex(
        (item) => item instanceof FunctionItem || (item instanceof XNode && !!item.table.owner),
      ) >= 0;
    return !this.#holdsStoredNodes;
  }

  /** The keys of the items that are nodes of the forest. */
  keysIn(forest: Forest): NodeKey[] {
    const keys: NodeKey[] = [];
    this.#findIndex((item) => {
      const key = item instanceof XNode ? forest.keyOf(item.table, item.pre) : -1;
      if (key >= 0) keys.push(key);
      return false;
    });
    return keys;
  }

  /** The first item that is the node or one of its ancestors, or -1. */
  indexOfItemAround({ table, pre }: XNode): number {
    return this.#findIndex(
      (item) =>
        item instanceof XNode &&
        item.table === table &&
        item.pre <= pre &&
        pre < table.end(item.pre),
    );
  }

  /** Passes over a range, which has only integers and may have billions. */
  #findIndex(test: (item: Item) => boolean): number {
    const { value } = this.evaluation;
    if (value instanceof IntegerRange) return -1;
    for (let index = 0; index < this.length; index++) {
      tick();
      if (test(itemAt(value, index))) return index;
    }
    return -1;
  }
}
