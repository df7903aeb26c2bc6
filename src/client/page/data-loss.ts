/** The browser tells one connection of a loss that befell all the site's stores, so they share it. */

/** The browser's report that it found the site's IndexedDB data damaged, and discarded all of it. */
export interface DataLoss {
  /** The browser's reason, in its own words. */
  readonly message: string;
  /** When the browser reported it. */
  readonly time: Date;
}

let latest: DataLoss | undefined;
const watchers = new Set<(loss: DataLoss) => void>();

export function latestLoss(): DataLoss | undefined {
  return latest;
}

export function reportLoss(message: string): void {
  latest = { message, time: new Date() };
  for (const watcher of [...watchers]) watcher(latest);
}

/** Tells `watcher` of each new loss. Returns a function that stops it. */
export function watchLosses(watcher: (loss: DataLoss) => void): () => void {
  watchers.add(watcher);
  return () => void watchers.delete(watcher);
}
