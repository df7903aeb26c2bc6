import {
  ELEMENT,
  lowerBound,
  names,
  tick,
  type Box,
  type NameId,
  type NodeKey,
  type NodeTable,
  type Pre,
  type TreeDrawing,
  type TreeRequest,
} from '../../interface/index.js';
import { nameOf, type NodeSet, type Scene } from '../results/extension.js';
import { boxOf, runsOf, sum, type Run } from './runs.js';

const LEAST_WIDTH = 7;
const BOX_HEIGHT = 22;
const LEAST_LEVEL_HEIGHT = 52;
const MOST_LEVEL_HEIGHT = 96;
const MARGIN = 14;
const NAMES_PER_LEVEL = 10;

type Span = Pick<Box, 'x' | 'width' | 'depth' | 'parent'>;

/** A top-down tree in which each node is as wide as its share of the parent's subtree. */
export function layOutTree(scene: Scene, request: TreeRequest): TreeDrawing {
  const { forest } = scene;
  const room = request.height - 2 * MARGIN - BOX_HEIGHT;
  const maxDepth = Math.max(1, Math.floor(room / LEAST_LEVEL_HEIGHT));
  const boxes: Box[] = [];
  const pending: { index: number; run: Run }[] = [];
  let cut = false;

  /** For each depth, how many rows the elements of each name take. */
  const tallies: Map<NameId, number>[] = [];

  function note(depth: number, { name, size }: NodeTable, pre: Pre): void {
    if (depth > maxDepth) return;
    const tally = (tallies[depth] ??= new Map());
    tally.set(name[pre], (tally.get(name[pre]) ?? 0) + size[pre]);
  }

  function spread(keys: NodeKey[], { x, width, depth, parent }: Span): void {
    const weights = keys.map((key) => forest.end(key) - key);
    const scale = width / sum(weights);
    let left = x;
    for (const run of runsOf(keys, weights, LEAST_WIDTH / scale)) {
      const place = { x: left, y: 0, width: run.weight * scale, height: BOX_HEIGHT, depth, parent };
      left += place.width;
      if (left < 0 || place.x > request.width) continue;
      pending.push({ index: boxes.length, run });
      boxes.push(boxOf(scene, run, place));
    }
  }

  const whole = { x: MARGIN - request.offset, width: request.width * request.zoom - 2 * MARGIN };
  spread(forest.withoutDocuments(scene.scope.roots), { ...whole, depth: 0, parent: -1 });
  for (const { index, run } of pending) {
    const box = boxes[index];
    for (const key of run.keys) {
      const { table, pre } = forest.node(key);
      note(box.depth, table, pre);
    }
    if (run.keys.length > 1 || box.width < 2 * LEAST_WIDTH) {
      const levels = levelsBelow(scene, run, (steps, table, pre) =>
        note(box.depth + steps, table, pre),
      );
      cut ||= box.depth + levels.length > maxDepth;
      levels.slice(0, maxDepth - box.depth).forEach((level, step) => {
        const parent = step === 0 ? index : boxes.length - 1;
        const name = nameOf(forest, level.key);
        boxes.push({ ...box, ...level, name, caption: '', depth: box.depth + step + 1, parent });
      });
      continue;
    }
    const parts = forest.parts(box.key);
    if (parts.length === 0) continue;
    if (box.depth === maxDepth) cut = true;
    else spread(parts, { ...box, depth: box.depth + 1, parent: index });
  }

  const deepest = boxes.reduce((most, box) => Math.max(most, box.depth), 1);
  const levelHeight = Math.min(MOST_LEVEL_HEIGHT, room / deepest);
  const placed = boxes.map((box) => ({ ...box, y: MARGIN + box.depth * levelHeight }));
  return { boxes: placed, levels: tallies.map(mainNames), cut };
}

function mainNames(tally: Map<NameId, number>): string[] {
  const largestFirst = [...tally].sort((left, right) => right[1] - left[1]);
  return largestFirst.slice(0, NAMES_PER_LEVEL).map(([id]) => names.get(id).lexical);
}

type Level = { -readonly [Name in 'key' | 'count' | 'hit' | 'selected']: Box[Name] };

/** Sums up what lies below a narrow run: one entry for each level, from one scan of its rows. */
function levelsBelow(
  { forest, hits, selection }: Scene,
  run: Run,
  note: (steps: number, table: NodeTable, pre: Pre) => void,
): Level[] {
  const levels: Level[] = [];
  const isHit = ascendingTest(hits, run.keys[0]);
  const isSelected = ascendingTest(selection, run.keys[0]);
  for (const top of run.keys) {
    const { table, pre } = forest.node(top);
    const ends = [table.end(pre)];
    tick(table.size[pre]);
    for (let row = pre + 1; row < ends[0]; row++) {
      if (table.kind[row] !== ELEMENT) continue;
      while (row >= ends[ends.length - 1]) ends.pop();
      const key = top + row - pre;
      const level = (levels[ends.length - 1] ??= { key, count: 0, ...NO_MARKS });
      level.count++;
      note(ends.length, table, row);
      if (isHit(key)) level.hit = 'self';
      if (isSelected(key)) level.selected = 'self';
      ends.push(table.end(row));
    }
  }
  return levels;
}

const NO_MARKS = { hit: undefined, selected: undefined };

/** Membership for keys that come in ascending order, without a search for each. */
function ascendingTest({ shown }: NodeSet, first: NodeKey): (key: NodeKey) => boolean {
  let index = lowerBound(shown, first);
  return (key) => {
    while (index < shown.length && shown[index] < key) index++;
    return index < shown.length && shown[index] === key;
  };
}
