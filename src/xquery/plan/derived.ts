import type { SequenceType } from '../../xdm/sequence-type.js';
import type { Variable } from './declarations.js';

export interface Dependencies {
  readonly flags: number;
  readonly variables: ReadonlySet<Variable>;
  /** The number of plan nodes. */
  readonly size: number;
  /** The number of plan nodes on the longest way down. */
  readonly depth: number;
}

/** What has been worked out about one node of a plan. */
export class Derived {
  type: SequenceType | undefined;
  dependencies: Dependencies | undefined;
  updating: boolean | undefined;
  callHeight: number | undefined;
  /** The last set of rules of which none applies to the node or to anything in it. */
  settledUnder: object | undefined;

  constructor(readonly node: object) {}
}

/**
 * It is kept on the node, as weak maps of this size took a third of the time of compiling. A copy
 * of a node comes with its original's, which does not count.
 */
export function derivedOf(node: { derived?: Derived }): Derived {
  const { derived } = node;
  return derived?.node === node ? derived : (node.derived = new Derived(node));
}
