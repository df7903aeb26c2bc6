import { nodeId, type Database, type NodeKey } from '../../interface/index.js';
import type { Scene } from './scene.js';

/** Larger sets would make every click and every update slow, so they are not kept. */
const MAX_NODES = 2000;

/** Where the user is in a database, by node ids, which unlike keys survive an update. */
export class Bookmark {
  readonly #database: string;
  readonly #scope: number[];
  readonly #selection: number[];
  readonly #open: number[];

  constructor(database: Database, { forest, scope, selection, open }: Scene) {
    const idsOf = (keys: ArrayLike<NodeKey>): number[] =>
      Array.from(keys.length <= MAX_NODES ? keys : [], (key) => {
        const { table, pre } = forest.node(key);
        return nodeId(table, pre);
      });
    this.#database = database.id;
    this.#scope = scope.isWhole ? [] : idsOf(scope.roots);
    this.#selection = idsOf(selection.keys);
    this.#open = idsOf([...open]);
  }

  /** Goes back to those of its nodes that are still there. */
  restore(database: Database, scene: Scene): void {
    if (database.id !== this.#database) return;
    const keysOf = (ids: number[]): NodeKey[] =>
      ids
        .flatMap((id) => database.nodeById(id) ?? [])
        .map(({ table, pre }) => scene.forest.keyOf(table, pre))
        .sort((left, right) => left - right);
    scene.scope.show(keysOf(this.#scope));
    scene.select(keysOf(this.#selection));
    for (const key of keysOf(this.#open)) scene.open.add(key);
  }
}
