/** The timing method, the same for every engine. It runs in Node and on the page. */

export function median(values: number[]): number {
  const sorted = [...values].sort((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

export function geometricMean(values: number[]): number {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

/** In milliseconds. */
export async function timed(job: () => unknown): Promise<number> {
  const start = performance.now();
  await job();
  return performance.now() - start;
}

async function repeat(run: () => Promise<number>, runs: number, duration: number) {
  const times: number[] = [];
  const end = performance.now() + duration;
  while (times.length < runs || performance.now() < end) times.push(await run());
  return times;
}

/** Work that takes this long warms its engine up within one run. */
const SLOW = 1000;

/**
 * The median of the milliseconds that `run` reports, once warm. Warming up and measuring each
 * take `budget` milliseconds, and at least two and five runs. Slow work runs twice in all.
 */
export async function warmMedian(run: () => Promise<number>, budget = 400): Promise<number> {
  const first = await run();
  if (first > SLOW) {
    const second = await run();
    if (second > SLOW) return Math.min(first, second);
  }
  await repeat(run, 1, budget);
  return median(await repeat(run, 5, budget));
}

/** The best of the runs that fill `budget` milliseconds: at least three, or one of slow work. */
export async function bestOf(run: () => Promise<number>, budget: number): Promise<number> {
  const first = await run();
  if (first > SLOW && first > budget) return first;
  return Math.min(first, ...(await repeat(run, 2, budget - first)));
}
