import {
  ATTRIBUTE,
  ELEMENT,
  tick,
  type Marks,
  type NameId,
  type NodeKey,
} from '../../interface/index.js';
import { Extent } from './extent.js';
import type { Forest } from './forest.js';
import { NodeSet } from './node-set.js';

/** In the order in which they first occur. */
interface UsedNames {
  readonly elements: NameId[];
  readonly attributes: NameId[];
}

/** What linked views share about one revision of a database. A change to the store replaces it. */
export class Scene {
  readonly scope: Extent;
  /** The nodes that are open in the outline. */
  readonly open = new Set<NodeKey>();
  hits: NodeSet;
  selection: NodeSet;
  #usedNames?: UsedNames;

  constructor(readonly forest: Forest) {
    this.scope = new Extent(forest);
    this.hits = new NodeSet(forest);
    this.selection = new NodeSet(forest);
  }

  get usedNames(): UsedNames {
    return (this.#usedNames ??= namesIn(this.forest));
  }

  marksOf(key: NodeKey, end = this.forest.end(key)): Marks {
    return { hit: this.hits.markOf(key, end), selected: this.selection.markOf(key, end) };
  }

  select(keys: readonly NodeKey[]): void {
    this.selection = new NodeSet(this.forest, keys);
  }
}

function namesIn(forest: Forest): UsedNames {
  const elements = new Set<NameId>();
  const attributes = new Set<NameId>();
  for (const root of forest.roots) {
    const { table, pre } = forest.node(root);
    for (let row = pre, end = table.end(pre); row < end; row++) {
      tick();
      if (table.kind[row] === ELEMENT) elements.add(table.name[row]);
      else if (table.kind[row] === ATTRIBUTE) attributes.add(table.name[row]);
    }
  }
  return { elements: [...elements], attributes: [...attributes] };
}
