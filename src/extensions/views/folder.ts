import {
  DOCUMENT,
  ELEMENT,
  lowerBound,
  TEXT,
  tick,
  type FolderPage,
  type FolderRequest,
  type FolderRow,
  type NodeKey,
} from '../../interface/index.js';
import { excerpt, hasChildElements, nameOf, type Scene } from '../results/extension.js';
import { onceForEach } from './once-for-each.js';

const MAX_ATTRIBUTES = 12;

/** The outline of the scope: which nodes are open, and the rows that result. */
class Folder {
  readonly #scene: Scene;
  #roots?: readonly NodeKey[];
  #rows?: { keys: NodeKey[]; depths: number[] };

  constructor(scene: Scene) {
    this.#scene = scene;
  }

  page({ start, count, toggle, reveal }: FolderRequest): FolderPage {
    const { forest, scope, selection, hits } = this.#scene;
    if (this.#roots !== scope.roots) this.#enter(scope.roots);
    if (toggle !== undefined && forest.has(toggle))
      this.#setOpen(toggle, !this.#scene.open.has(toggle));
    const target = reveal && (reveal === 'hits' ? hits : selection).shown.at(0);
    if (target !== undefined) {
      for (const key of forest.ancestry(target).slice(0, -1)) this.#setOpen(key, true);
    }
    const { keys, depths } = (this.#rows ??= this.#flatten(scope.roots));
    const found = target === undefined ? -1 : lowerBound(keys, target);
    return {
      total: keys.length,
      start,
      rows: keys.slice(start, start + count).map((key, at) => {
        const depth = depths[start + at];
        const parentRow = depth === 0 ? start + at : lowerBound(keys, forest.parent(key));
        return { ...this.#row(key), depth, parentRow };
      }),
      revealed: found >= 0 && keys[found] === target ? found : undefined,
    };
  }

  /** Opens the way down to the first level that offers a choice. */
  #enter(roots: readonly NodeKey[]): void {
    this.#roots = roots;
    this.#rows = undefined;
    for (let level = roots; level.length === 1; level = this.#scene.forest.parts(level[0])) {
      tick();
      this.#scene.open.add(level[0]);
    }
  }

  #setOpen(key: NodeKey, open: boolean): void {
    if (this.#scene.open.has(key) === open) return;
    if (open) this.#scene.open.add(key);
    else this.#scene.open.delete(key);
    this.#rows = undefined;
  }

  #canOpen(key: NodeKey): boolean {
    const { table, pre } = this.#scene.forest.node(key);
    return hasChildElements(table, pre);
  }

  #flatten(roots: readonly NodeKey[]): { keys: NodeKey[]; depths: number[] } {
    const keys = [];
    const depths = [];
    const levels = [roots.values()];
    while (levels.length > 0) {
      tick();
      const { value: key, done } = levels[levels.length - 1].next();
      if (done) {
        levels.pop();
        continue;
      }
      keys.push(key);
      depths.push(levels.length - 1);
      if (this.#scene.open.has(key) && this.#canOpen(key)) {
        levels.push(this.#scene.forest.children(key).values());
      }
    }
    return { keys, depths };
  }

  #row(key: NodeKey): Omit<FolderRow, 'depth' | 'parentRow'> {
    const { forest } = this.#scene;
    const node = forest.node(key);
    const canOpen = this.#canOpen(key);
    const kinds = { [DOCUMENT]: 'document', [ELEMENT]: 'element', [TEXT]: 'text' } as const;
    return {
      ...this.#scene.marksOf(key),
      key,
      kind: kinds[node.kind as keyof typeof kinds] ?? 'comment',
      name: nameOf(forest, key),
      attributes: node
        .attributes()
        .slice(0, MAX_ATTRIBUTES)
        .map((attribute) => [attribute.name.lexical, excerpt(attribute, 60)]),
      text: canOpen && this.#scene.open.has(key) ? '' : excerpt(node, canOpen ? 80 : 200),
      open: canOpen ? this.#scene.open.has(key) : undefined,
    };
  }
}

export const folderOf = onceForEach((scene: Scene) => new Folder(scene));
