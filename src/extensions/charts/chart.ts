/** Lays out rows as bars, lines or points, and gives no more of them than the screen can show. */
import {
  tick,
  type Axis,
  type Chart,
  type ChartPoint,
  type ChartRequest,
} from '../../interface/index.js';
import { isTemporal, numberScale, scaleOf, type Field, type Rows } from '../views/extension.js';
import { choose, type Choices } from './choices.js';
import { thinLine, thinPoints } from './thinning.js';

/** In pixels. */
const NARROWEST_BAR = 4;
const LABEL_LENGTH = 40;

/** The rows that share a bar or a point, by the text of their x. */
interface Group {
  readonly label: string;
  readonly rows: number[];
}

export function layOutChart(rows: Rows, request: ChartRequest): Chart {
  const choices = choose(rows, request);
  const { kind, y } = choices;
  const all = groupsOf(rows, choices);
  const room = Math.max(1, Math.floor(request.width / NARROWEST_BAR / Math.max(1, y.length)));
  const groups = kind === 'bars' ? all.slice(0, room) : all;
  const columns = y.length > 0 ? y.map((field) => sumsOf(field, rows, groups)) : [countsOf(groups)];
  const summary = {
    kind,
    fields: rows.fields.map(({ info }) => info),
    groups: all.length,
    shown: groups.length,
    isSummed: y.length > 0 && groups.some((group) => group.rows.length > 1),
  };
  // A bar's length means something only from zero.
  const values = Float64Array.from([...columns.flat(), kind === 'bars' ? 0 : NaN]);
  if (!columns.flat().some(Number.isFinite)) return { ...summary, series: [], zero: 0 };

  const across = placeAcross(rows, choices, groups, Math.max(2, request.width / 80));
  const up = numberScale(values, Math.max(2, request.height / 40), false);
  const series = columns.map((column, index) => {
    const { path, label } = y.at(index)?.info ?? { path: '', label: 'count' };
    const heights = up.positions.subarray(index * groups.length);
    const points = groups
      .map(({ label: name }, group): ChartPoint => {
        return { x: across.positions[group], y: heights[group], label: name, value: column[group] };
      })
      .filter((point) => !Number.isNaN(point.x + point.y));
    const thinned = { bars: () => points, line: thinLine, points: thinPoints }[kind];
    return { path, label, points: thinned(points, request) };
  });
  const label = series.map((each) => each.label).join(', ');
  const axes = { x: across.axis, y: { path: series[0].path, label, ticks: up.ticks } };
  return { ...summary, axes, series, zero: kind === 'bars' ? (up.positions.at(-1) ?? 0) : 0 };
}

/** In the result's order, which the query may have chosen. Points are never grouped. */
function groupsOf(rows: Rows, { kind, x }: Choices): Group[] {
  const labels = x?.firstValues(rows.length);
  const groups = new Map<string | number, Group>();
  for (let row = 0; row < rows.length; row++) {
    tick();
    const label = labels ? labels[row] : String(row + 1);
    const key = kind === 'points' ? row : label;
    const group = groups.get(key) ?? { label: label.slice(0, LABEL_LENGTH) || '(none)', rows: [] };
    group.rows.push(row);
    groups.set(key, group);
  }
  return [...groups.values()];
}

/** NaN for a group without a value, which is not the same as zero. */
function sumsOf(field: Field, rows: Rows, groups: readonly Group[]): number[] {
  const values = field.firstValues(rows.length);
  return groups.map((group) => {
    const present = group.rows.filter((row) => values[row] !== '');
    const sum = present.reduce((total, row) => total + Number(values[row]), 0);
    return present.length > 0 && Number.isFinite(sum) ? sum : NaN;
  });
}

function countsOf(groups: readonly Group[]): number[] {
  return groups.map((group) => group.rows.length);
}

function placeAcross(
  rows: Rows,
  { kind, x }: Choices,
  groups: readonly Group[],
  tickCount: number,
): { axis: Axis; positions: ArrayLike<number> } {
  const { path, label } = x?.info ?? { path: '', label: 'position' };
  const isContinuous = !x || x.info.type === 'number' || isTemporal(x);
  if (x && (kind === 'points' || (kind === 'line' && isContinuous))) {
    const { axis, positions } = scaleOf(x, rows.length, tickCount, false);
    return { axis, positions: groups.map((group) => positions[group.rows[0]]) };
  }
  if (!x && kind !== 'bars') {
    const numbers = Float64Array.from(groups, (_, index) => index + 1);
    const { positions, ticks } = numberScale(
      numbers,
      Math.min(tickCount, groups.length - 1),
      false,
    );
    return { axis: { path, label, ticks }, positions };
  }
  const positions = groups.map((_, index) => (index + 0.5) / groups.length);
  const every = Math.ceil(groups.length / (tickCount * 6));
  const ticks = groups.flatMap((group, index) =>
    index % every === 0 ? { at: positions[index], label: group.label } : [],
  );
  return { axis: { path, label, ticks }, positions };
}
