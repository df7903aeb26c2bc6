import {
  DOCUMENT,
  toArray,
  type Database,
  type Destination,
  type NodeKey,
  type ViewStatus,
  type XNode,
} from '../../interface/index.js';
import { Bookmark } from './bookmark.js';
import { captionOf, describe, nameOf } from './describe.js';
import { Forest, hasChildElements } from './forest.js';
import { KeptResult, type Evaluation } from './kept-result.js';
import { NodeSet } from './node-set.js';
import { Scene } from './scene.js';

const TRAIL_LENGTH = 8;

/** What the worker keeps for one set of linked views. */
export class ViewState {
  scene = new Scene(new Forest([]));
  result?: KeptResult;
  /** Counts runs and clearings, so that a slow run cannot replace what came after it. */
  turn = 0;
  #stale = false;
  #bookmark?: Bookmark;
  #shown?: { database: Database | undefined; version: string | undefined };
  #highlighted?: { scene: Scene; result: KeptResult | undefined };

  keep(evaluation: Evaluation | undefined): void {
    this.result = evaluation && new KeptResult(evaluation);
    this.#stale = false;
  }

  /** Drops whatever a change to the store has outdated. Every request starts with this. */
  synchronize(database: Database | undefined, revision: number): void {
    const shown = this.#shown;
    if (!shown || shown.database !== database || shown.version !== database?.version) {
      this.scene = new Scene(new Forest(toArray(database?.documents()) as readonly XNode[]));
      if (database) this.#bookmark?.restore(database, this.scene);
      this.#shown = { database, version: database?.version };
    }
    if (this.result && !this.result.isValidAt(revision)) {
      this.result = undefined;
      this.#stale = true;
    }
    const { scene, result } = this;
    if (this.#highlighted?.scene === scene && this.#highlighted.result === result) return;
    scene.hits = new NodeSet(scene.forest, result?.keysIn(scene.forest));
    this.#highlighted = { scene, result };
  }

  /** Notes where the user is. It must happen before a change, which renumbers the rows. */
  remember(): void {
    const database = this.#shown?.database;
    this.#bookmark = database && new Bookmark(database, this.scene);
  }

  status(): ViewStatus {
    const { forest, scope, hits, selection } = this.scene;
    const isInOne = !scope.isWhole && scope.roots.length === 1;
    const trail = (isInOne ? forest.ancestry(scope.roots[0]) : [])
      .slice(-TRAIL_LENGTH)
      .filter((key, index, all) => forest.kind(key) !== DOCUMENT || index === all.length - 1)
      .map((key) => ({ key, label: captionOf(forest, key).slice(0, 40) || nameOf(forest, key) }));
    return {
      items: this.result?.length,
      stale: this.#stale,
      documents: forest.roots.length,
      hits: hits.size,
      selected: selection.size,
      firstSelected: selection.size > 0 ? describe(forest, selection.keys[0]) : undefined,
      filtered: scope.isWhole ? undefined : scope.roots.length,
      trail,
      canGoBack: scope.canGoBack,
      canGoForward: scope.canGoForward,
    };
  }

  select(key: NodeKey | undefined, toggle: boolean): void {
    const { forest, selection } = this.scene;
    const kept = toggle ? [...selection.keys].filter((other) => other !== key) : [];
    const adds = key !== undefined && forest.has(key) && !(toggle && selection.has(key));
    this.scene.select(adds ? [...kept, key] : kept);
  }

  navigate(to: Destination): void {
    const { forest, scope, hits, selection } = this.scene;
    if (to === 'back') scope.back();
    else if (to === 'forward') scope.forward();
    else if (to === 'up') scope.up();
    else if (to === 'root') scope.show(forest.roots);
    else if (to === 'hits') scope.show(hits.shown);
    else if (to === 'selection') scope.show(selection.shown);
    else if (forest.has(to)) scope.show([this.#container(to)]);
  }

  /** Going into a leaf would leave nothing to see, so it leads to the element around it. */
  #container(key: NodeKey): NodeKey {
    const { forest } = this.scene;
    const { table, pre } = forest.node(key);
    const isLeaf = !hasChildElements(table, pre);
    return isLeaf && forest.parent(key) >= 0 ? forest.parent(key) : key;
  }
}
