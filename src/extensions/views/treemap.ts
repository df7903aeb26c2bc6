import {
  treemapBinary,
  treemapDice,
  treemapSlice,
  treemapSquarify,
  type HierarchyRectangularNode,
} from 'd3-hierarchy';
import type {
  Box,
  NodeKey,
  Rectangle,
  TreemapLayout,
  TreemapRequest,
} from '../../interface/index.js';
import type { Forest, Scene } from '../results/extension.js';
import { boxOf, runsOf, sum } from './runs.js';

const MAX_BOXES = 3000;
/** In square pixels: smaller nodes are bundled. */
const LEAST_AREA = 150;
/** A box is divided only if its parts get this much room on average, or if it is large. */
const ROOM_PER_PART = 420;
const LARGE_AREA = 7000;
const LEAST_TO_CLUSTER = 30;
const HEADER = 19;
const PADDING = 3;
/** Tiles are made square in a taller space, so that they come out wide, as labels are. */
const STRETCH = 2;

type Tile = { value: number; name: string; x0: number; y0: number; x1: number; y1: number };
const UNPLACED = { x0: 0, y0: 0, x1: 0, y1: 0 };
type Tiling = (tiles: Tile[], area: Rectangle, depth: number) => void;

function byD3(tile: typeof treemapBinary, tiles: Tile[], area: Rectangle): void {
  // A tiling function reads only the children of a node and their values.
  const parent = { children: tiles, value: sum(tiles.map(({ value }) => value)) };
  const node = parent as unknown as HierarchyRectangularNode<unknown>;
  tile(node, area.x, area.y, area.x + area.width, area.y + area.height);
}

/** Rows of about equal height, filled in document order. */
function strips(tiles: Tile[], area: Rectangle): void {
  const total = sum(tiles.map(({ value }) => value));
  const rows = Math.max(1, Math.round(Math.sqrt((tiles.length * area.height) / area.width)));
  let { y } = area;
  let row: Tile[] = [];
  let weight = 0;
  tiles.forEach((tile, index) => {
    row.push(tile);
    weight += tile.value;
    if (weight < total / rows && index < tiles.length - 1) return;
    const height = (area.height * weight) / total;
    byD3(treemapDice, row, { ...area, y, height });
    y += height;
    row = [];
    weight = 0;
  });
}

function squarify(tiles: Tile[], area: Rectangle): void {
  const largestFirst = tiles.toSorted((left, right) => right.value - left.value);
  byD3(treemapSquarify.ratio(1), largestFirst, area);
}

/** Among many tiles, keeps those of one element name together. */
function squarifyByName(tiles: Tile[], area: Rectangle): void {
  if (tiles.length < LEAST_TO_CLUSTER) return squarify(tiles, area);
  const clusters = [...new Set(tiles.map(({ name }) => name))].map((name) => {
    const members = tiles.filter((tile) => tile.name === name);
    return { ...UNPLACED, name, members, value: sum(members.map(({ value }) => value)) };
  });
  squarify(clusters, area);
  for (const { members, x0, y0, x1, y1 } of clusters) {
    squarify(members, { x: x0, y: y0, width: x1 - x0, height: y1 - y0 });
  }
}

const TILINGS: Record<TreemapLayout, Tiling> = {
  squarified: squarifyByName,
  split: (tiles, area) => byD3(treemapBinary, tiles, area),
  strips,
  slices: (tiles, area, depth) => byD3(depth % 2 === 1 ? treemapDice : treemapSlice, tiles, area),
};

/** Lays the scope out level by level, and stops where boxes would get too small to read. */
export function layOutTreemap(scene: Scene, request: TreemapRequest): Box[] {
  const { forest } = scene;
  const { width, height } = request;
  const leastArea = Math.max(LEAST_AREA, (width * height) / MAX_BOXES);
  const boxes: Box[] = [];

  function divide(keys: NodeKey[], area: Rectangle, parent: number, depth: number): void {
    const weights = keys.map((key) => weightOf(forest, key, request.weight));
    const least = (sum(weights) * leastArea) / (area.width * area.height);
    const tiles = runsOf(keys, weights, least).map((run) => {
      return { ...UNPLACED, run, value: run.weight, name: forest.name(run.keys[0]).lexical };
    });
    TILINGS[request.layout](
      tiles,
      { ...area, y: area.y * STRETCH, height: area.height * STRETCH },
      depth,
    );
    for (const { run, x0, y0, x1, y1 } of tiles) {
      const place = {
        x: x0,
        y: y0 / STRETCH,
        width: x1 - x0,
        height: (y1 - y0) / STRETCH,
        depth,
        parent,
      };
      boxes.push(boxOf(scene, run, place));
    }
  }

  const roots = forest.withoutDocuments(scene.scope.roots);
  if (roots.length === 0 || width <= 0 || height <= 0) return boxes;
  divide(roots, { x: 0, y: 0, width, height }, -1, 0);
  for (let index = 0; index < boxes.length && boxes.length < MAX_BOXES; index++) {
    const box = boxes[index];
    const inner = insideOf(box);
    if (box.count > 1 || inner.width < 34 || inner.height < 18) continue;
    const parts = forest.parts(box.key);
    const room = inner.width * inner.height;
    const fits = room >= LARGE_AREA || room >= parts.length * ROOM_PER_PART;
    if (parts.length > 0 && fits) divide(parts, inner, index, box.depth + 1);
  }
  return boxes;
}

function insideOf({ x, y, width, height }: Rectangle): Rectangle {
  return {
    x: x + PADDING,
    y: y + HEADER,
    width: width - 2 * PADDING,
    height: height - HEADER - PADDING,
  };
}

function weightOf(forest: Forest, key: NodeKey, weight: TreemapRequest['weight']): number {
  const { table, pre } = forest.node(key);
  if (weight === 'nodes') return table.size[pre];
  return 1 + table.textStart[table.end(pre)] - table.textStart[pre];
}
