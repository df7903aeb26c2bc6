import {
  tick,
  type NodeKey,
  type Plot,
  type PlotPoint,
  type PlotRequest,
  type Rectangle,
} from '../../interface/index.js';
import type { Scene } from '../results/extension.js';
import { scaleOf, type Scale } from './axis.js';
import type { Field } from './field.js';
import type { Records } from './records.js';
import { recordsInScope } from './record-catalog.js';

const MAX_POINTS = 4000;
/** In pixels: points that are closer than this merge. */
const FINEST_GRID = 3;

interface Scales {
  readonly x: Scale;
  readonly y: Scale;
}

export function layOutPlot(scene: Scene, request: PlotRequest): Plot {
  const { rows, ...types } = recordsInScope(scene).choose(request.record, scene.hits.keys.at(0));
  const fields = rows?.fields.map((field) => field.info) ?? [];
  const scales = rows && scalesOf(rows, request);
  if (!scales) return { ...types, fields, points: [], missing: 0 };
  let points: PlotPoint[] | undefined;
  for (let grid = FINEST_GRID; !points; grid *= 1.5) {
    points = merge(scene, rows, scales, request.width / grid, request.height / grid);
  }
  const missing = rows.length - points.reduce((total, point) => total + point.count, 0);
  return { ...types, fields, points, missing, axes: { x: scales.x.axis, y: scales.y.axis } };
}

/** The records in a part of the plot, whose coordinates run from 0 to 1. */
export function recordsIn(scene: Scene, request: PlotRequest, region: Rectangle): NodeKey[] {
  const { rows } = recordsInScope(scene).choose(request.record, scene.hits.keys.at(0));
  const scales = rows && scalesOf(rows, request);
  if (!scales) return [];
  return rows.keys.filter((_, record) => {
    const x = scales.x.positions[record] - region.x;
    const y = scales.y.positions[record] - region.y;
    return x >= 0 && x <= region.width && y >= 0 && y <= region.height;
  });
}

function scalesOf(rows: Records, request: PlotRequest): Scales | undefined {
  const ranked = rows.fields.toSorted((left, right) => meritOf(right) - meritOf(left));
  const chosen = (path?: string): Field | undefined =>
    ranked.find(({ info }) => info.path === path);
  const wantedY = chosen(request.y.path);
  const x = chosen(request.x.path) ?? ranked.find((field) => field !== wantedY) ?? wantedY;
  const y = wantedY ?? ranked.find((field) => field !== x) ?? x;
  if (!x || !y) return undefined;
  return {
    x: scaleOf(x, rows.length, Math.max(2, request.width / 70), request.x.logarithmic),
    y: scaleOf(y, rows.length, Math.max(2, request.height / 40), request.y.logarithmic),
  };
}

/** Measurements that most records have make the best axes; then counts, then categories. */
function meritOf({ info, occurrences, repeats, counts }: Field): number {
  const isMeasurement = info.type === 'number' && !info.path.startsWith('count(');
  const weight = { number: isMeasurement ? 8 : 2, category: 1, text: 0.1 }[info.type];
  const variety = Math.min(counts.size, 12);
  return (weight * variety * occurrences.records.length) / (repeats ? 20 : 1);
}

/** One point for each occupied cell of a grid, or nothing if that makes too many. */
function merge(
  scene: Scene,
  rows: Records,
  scales: Scales,
  columns: number,
  lines: number,
): PlotPoint[] | undefined {
  const cells = new Map<number, PlotPoint>();
  for (const [record, key] of rows.keys.entries()) {
    tick();
    const x = scales.x.positions[record];
    const y = scales.y.positions[record];
    if (Number.isNaN(x + y)) continue;
    const cell = Math.round(y * lines) * Math.ceil(columns + 1) + Math.round(x * columns);
    const point = cells.get(cell) ?? { x, y, key, count: 0, hit: false, selected: false };
    if (cells.set(cell, point).size > MAX_POINTS) return undefined;
    const { hit, selected } = scene.marksOf(key);
    if (hit && !point.hit) point.key = key;
    point.count++;
    point.hit ||= hit !== undefined;
    point.selected ||= selected !== undefined;
  }
  return [...cells.values()].sort((left, right) => left.x - right.x);
}
