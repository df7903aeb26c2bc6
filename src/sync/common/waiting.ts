/** Rejects with the signal's reason as soon as it is aborted. */
export function pause(milliseconds: number, signal: AbortSignal): Promise<void> {
  return new Promise((resolve, reject) => {
    signal.throwIfAborted();
    const timer = Number.isFinite(milliseconds) ? setTimeout(end, milliseconds) : undefined;
    function end(): void {
      clearTimeout(timer);
      signal.removeEventListener('abort', end);
      if (signal.aborted) reject(signal.reason);
      else resolve();
    }
    signal.addEventListener('abort', end);
  });
}

/** Between half and all of it, so that devices which failed together do not retry together. */
export function jittered(milliseconds: number): number {
  return milliseconds * (0.5 + Math.random() / 2);
}

/** As many as a browser sends to one host at a time. */
const CONCURRENCY = 6;

/** Maps a few items at a time. After a failure it starts no more, and waits for those under way. */
export async function mapConcurrently<Item, Result>(
  items: readonly Item[],
  map: (item: Item) => Promise<Result>,
): Promise<Result[]> {
  const results: Result[] = [];
  const failures: unknown[] = [];
  let next = 0;
  const work = async (): Promise<void> => {
    while (next < items.length && failures.length === 0) {
      const index = next++;
      try {
        results[index] = await map(items[index]);
      } catch (error) {
        failures.push(error);
      }
    }
  };
  await Promise.all(Array.from({ length: CONCURRENCY }, work));
  if (failures.length > 0) throw failures[0];
  return results;
}

/** Lists of at most `count` items, and of at most `weight` unless one item alone has more. */
export function inBatches<Item>(
  items: readonly Item[],
  count: number,
  weight = Infinity,
  weightOf: (item: Item) => number = () => 0,
): Item[][] {
  const batches: Item[][] = [];
  let room = 0;
  for (const item of items) {
    const last = batches.at(-1);
    room -= weightOf(item);
    if (last && last.length < count && room >= 0) {
      last.push(item);
    } else {
      batches.push([item]);
      room = weight - weightOf(item);
    }
  }
  return batches;
}
