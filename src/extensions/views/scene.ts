import type { Marks, NodeKey } from '../../interface/index.js';
import { Folder } from './folder.js';
import type { Forest } from './forest.js';
import { NodeSet } from './node-set.js';
import { RecordCatalog } from './record-catalog.js';
import { Extent } from './extent.js';

/** What linked views share about one revision of a database. A change to the store replaces it. */
export class Scene {
  readonly scope: Extent;
  readonly folder: Folder;
  hits: NodeSet;
  selection: NodeSet;
  #whole?: RecordCatalog;
  #scoped?: RecordCatalog;

  constructor(readonly forest: Forest) {
    this.scope = new Extent(forest);
    this.folder = new Folder(this);
    this.hits = new NodeSet(forest);
    this.selection = new NodeSet(forest);
  }

  /** The record types of the whole database. */
  get allRecords(): RecordCatalog {
    this.#whole ??= new RecordCatalog(this.forest, this.forest.roots);
    return this.#whole;
  }

  /** The record types of what the views are limited to. */
  get records(): RecordCatalog {
    const { roots, isWhole } = this.scope;
    if (isWhole) return this.allRecords;
    if (this.#scoped?.roots !== roots) this.#scoped = new RecordCatalog(this.forest, roots);
    return this.#scoped;
  }

  marksOf(key: NodeKey, end = this.forest.end(key)): Marks {
    return { hit: this.hits.markOf(key, end), selected: this.selection.markOf(key, end) };
  }

  select(keys: readonly NodeKey[]): void {
    this.selection = new NodeSet(this.forest, keys);
  }
}
