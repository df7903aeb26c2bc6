import {
  isFailure,
  tick,
  XNode,
  XyliteError,
  type NodeTable,
  type Pre,
  type Sequence,
} from '../../../interface/index.js';
import type { Accumulator } from '../model/components.js';
import { copyNode } from './built-in-rules.js';
import { RunKey, type Transformation } from './transformation.js';

/** The values of one accumulator in one tree. It walks only as far as it has been asked. */
class Walk {
  /** By the distance of a row from the root. */
  readonly #before = new Map<number, Sequence>();
  readonly #after = new Map<number, Sequence>();
  readonly #rules;
  readonly #open: Pre[] = [];
  #next: Pre;
  #value: Sequence = undefined;
  #isWalking = false;
  /** An error counts only for those who ask for a value that follows it. */
  #error: XyliteError | undefined = undefined;

  constructor(
    private readonly run: Transformation,
    private readonly accumulator: Accumulator,
    private readonly root: XNode,
  ) {
    this.#next = root.pre;
    this.#rules = accumulator.rules.map(({ pattern, isAtEnd, value }) => ({
      isAtEnd,
      matches: run.rowMatcherOf(pattern),
      evaluate: run.evaluatorOf(value),
    }));
  }

  valueAt(row: Pre, isAtEnd: boolean): Sequence {
    const values = isAtEnd ? this.#after : this.#before;
    const place = row - this.root.pre;
    if (values.has(place)) return values.get(place);
    if (this.#error) throw this.#error;
    if (this.#isWalking)
      throw new XyliteError(
        'XTDE3400',
        `The accumulator ${this.accumulator.name} depends on itself.`,
      );

    this.#isWalking = true;
    try {
      while (!values.has(place)) this.#step();
    } catch (error) {
      if (isFailure(error)) this.#error = error;
      throw error;
    } finally {
      this.#isWalking = false;
    }
    return values.get(place);
  }

  #step(): void {
    const { table, pre } = this.root;
    const { initial } = this.accumulator;
    tick();
    if (this.#before.size === 0 && initial) this.#value = this.run.evaluatorOf(initial)(this.root);
    const innermost = this.#open.at(-1);
    const isAtEnd = innermost !== undefined && this.#next === table.end(innermost);
    const row = isAtEnd ? innermost : this.#next;
    const rule = this.#rules.find((each) => each.isAtEnd === isAtEnd && each.matches(table, row));
    if (rule) this.#value = rule.evaluate(new XNode(table, row), this.#value);

    (isAtEnd ? this.#after : this.#before).set(row - pre, this.#value);
    if (isAtEnd) {
      this.#open.pop();
    } else {
      this.#open.push(row);
      this.#next = table.firstChild(row);
    }
  }
}

interface Tree {
  readonly walks: Map<Accumulator, Walk>;
  /** Absent if all apply. */
  applicable?: ReadonlySet<Accumulator>;
  /** For a copy that has the values of its original. */
  originalOf?: (row: Pre) => XNode;
}

export class Accumulators {
  readonly #trees = new WeakMap<NodeTable, Map<Pre, Tree>>();

  constructor(private readonly run: Transformation) {}

  /** Lets only these apply to the tree of the node, beside any that were let before. */
  restrict(node: XNode, accumulators: ReadonlySet<Accumulator>): void {
    const tree = this.#treeOf(node.root());
    tree.applicable = new Set([...(tree.applicable ?? []), ...accumulators]);
  }

  /** Gives a new tree the values of the nodes that it was copied from. */
  noteCopy(root: XNode, originalOf: (row: Pre) => XNode): void {
    this.#treeOf(root).originalOf = originalOf;
  }

  valueAt(accumulator: Accumulator, node: XNode, isAtEnd: boolean): Sequence {
    const root = node.root();
    const { walks, applicable, originalOf } = this.#treeOf(root);
    if (originalOf) return this.valueAt(accumulator, originalOf(node.pre), isAtEnd);
    if (applicable && !applicable.has(accumulator)) {
      const message = `The accumulator ${accumulator.name} does not apply to this document. Name it in use-accumulators.`;
      throw new XyliteError('XTDE3362', message);
    }
    const walk = walks.get(accumulator) ?? new Walk(this.run, accumulator, root);
    walks.set(accumulator, walk);
    return walk.valueAt(node.pre, isAtEnd);
  }

  #treeOf({ table, pre }: XNode): Tree {
    const byRoot = this.#trees.get(table) ?? new Map<Pre, Tree>();
    const tree = byRoot.get(pre) ?? { walks: new Map<Accumulator, Walk>() };
    this.#trees.set(table, byRoot.set(pre, tree));
    return tree;
  }
}

export const ACCUMULATORS = new RunKey((run) => new Accumulators(run));

/** A deep copy without a parent, whose accumulators have the values of the original. */
export function copyWithAccumulators(
  run: Transformation,
  node: XNode,
  keepsNamespaces: boolean,
  baseUri: string | undefined,
): XNode {
  const copy = run.trees.collect((out) => copyNode(node, out, keepsNamespaces, baseUri)) as XNode;
  run.part(ACCUMULATORS).noteCopy(copy, (row) => new XNode(node.table, node.pre + row - copy.pre));
  return copy;
}
