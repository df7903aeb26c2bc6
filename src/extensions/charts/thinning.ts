/** Leaves out the points that would only cover others. */
import { tick, type ChartPoint, type Size } from '../../interface/index.js';

const MAX_POINTS = 1500;

/** From left to right. Each column of pixels keeps its lowest and its highest, so no spike is lost. */
export function thinLine(points: readonly ChartPoint[], { width }: Size): ChartPoint[] {
  const columns = new Map<number, { low: ChartPoint; high: ChartPoint }>();
  for (const point of points) {
    tick();
    const index = Math.round((point.x * width) / 2);
    const column = columns.get(index) ?? { low: point, high: point };
    if (point.y < column.low.y) column.low = point;
    if (point.y > column.high.y) column.high = point;
    columns.set(index, column);
  }
  const kept = new Set([...columns.values()].flatMap(({ low, high }) => [low, high]));
  return [...kept].sort((left, right) => left.x - right.x);
}

/** One for each occupied cell of the finest grid that leaves few enough. */
export function thinPoints(points: readonly ChartPoint[], { width, height }: Size): ChartPoint[] {
  let kept = [...points];
  for (let grid = 2; kept.length > MAX_POINTS; grid *= 1.5) {
    const cellOf = ({ x, y }: ChartPoint): number =>
      Math.round((x * width) / grid) * Math.ceil(height + 1) + Math.round((y * height) / grid);
    tick(kept.length);
    kept = [...new Map(kept.map((point) => [cellOf(point), point])).values()];
  }
  return kept.sort((left, right) => left.x - right.x);
}
