import { tick, type Box, type Mark, type NodeKey, type Rectangle } from '../../interface/index.js';
import { captionOf, isText, nameOf, type NodeSet, type Scene } from '../results/extension.js';

/** One node, or neighbours that are drawn as one because each would be too small to see. */
export interface Run {
  readonly keys: NodeKey[];
  weight: number;
}

/** Bundles the nodes that weigh less than `least`, which bounds the runs by the screen's size. */
export function runsOf(keys: readonly NodeKey[], weights: number[], least: number): Run[] {
  const runs: Run[] = [];
  let open: Run | undefined;
  keys.forEach((key, index) => {
    tick();
    const weight = weights[index];
    if (!open || open.weight >= least || weight >= least) {
      open = { keys: [], weight: 0 };
      runs.push(open);
    }
    open.keys.push(key);
    open.weight += weight;
  });
  return runs;
}

export function sum(numbers: readonly number[]): number {
  return numbers.reduce((total, number) => total + number, 0);
}

function markOfRun(nodes: NodeSet, keys: readonly NodeKey[], end: NodeKey): Mark {
  const mark = nodes.markOf(keys[0], end);
  const hasMember = mark === 'inside' && keys.some((key) => nodes.markOf(key, key) === 'self');
  return hasMember ? 'self' : mark;
}

export function boxOf(
  scene: Scene,
  { keys }: Run,
  place: Rectangle & Pick<Box, 'depth' | 'parent'>,
): Box {
  const { forest } = scene;
  const [key] = keys;
  const end = forest.end(keys[keys.length - 1]);
  const hasRoom = keys.length === 1 && place.width >= 24 && place.height >= 12;
  return {
    ...place,
    hit: markOfRun(scene.hits, keys, end),
    selected: markOfRun(scene.selection, keys, end),
    key,
    count: keys.length,
    name: nameOf(forest, keys[keys.length >> 1]),
    isText: isText(forest.node(key)),
    caption: hasRoom ? captionOf(forest, key) : '',
  };
}
