import { tick } from '../../errors/watchdog.js';
import { captionOf, nameOf } from './describe.js';
import type { Box, NodeKey, Rectangle } from './protocol.js';
import type { Scene } from './scene.js';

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

export function boxOf(
  scene: Scene,
  { keys }: Run,
  place: Rectangle & Pick<Box, 'depth' | 'parent'>,
): Box {
  const { forest } = scene;
  const [key] = keys;
  const hasRoom = keys.length === 1 && place.width >= 24 && place.height >= 12;
  return {
    ...place,
    ...scene.marksOf(key, forest.end(keys[keys.length - 1])),
    key,
    count: keys.length,
    name: nameOf(forest, key),
    caption: hasRoom ? captionOf(forest, key) : '',
  };
}
