/**
 * Chromium keeps all of a site's IndexedDB data in one LevelDB. A kill can leave half a record at
 * the end of its log. Builds that reuse the log append to that half, and at the start after that
 * they find it damaged and discard everything. Deleting a database makes them begin a new log.
 *
 * The page runs this file too, so it imports nothing.
 */

const SCRATCH_NAME = 'xylite:scratch';
/** Milliseconds. A rotation that takes longer still goes on, but nothing waits for it. */
const PATIENCE = 2000;

/** Is given the browser's reason for discarding the site's data. */
export type LossListener = (message: string) => void;

interface ChromiumUpgradeEvent extends IDBVersionChangeEvent {
  readonly dataLoss?: 'none' | 'total';
  readonly dataLossMessage?: string;
}

/** For every upgrade: the browser tells only the first to open a database after the loss. */
export function checkForLoss(event: ChromiumUpgradeEvent, onLoss: LossListener): void {
  if (event.dataLoss === 'total') onLoss(event.dataLossMessage ?? '');
}

/** To be awaited before connecting. It never rejects, since a store works without it. */
export async function rotateLog(onLoss: LossListener): Promise<void> {
  if (!('dataLoss' in (globalThis.IDBVersionChangeEvent?.prototype ?? {}))) return;
  // All tabs use one name, so that what a kill leaves behind goes with the next rotation.
  if (await endsInTime(createAndDelete(SCRATCH_NAME, onLoss))) return;
  // A tab that was frozen in its own rotation holds that name.
  await endsInTime(createAndDelete(`${SCRATCH_NAME}:${Math.random()}`, onLoss));
}

async function createAndDelete(name: string, onLoss: LossListener): Promise<void> {
  const opening = indexedDB.open(name);
  opening.onupgradeneeded = (event) => checkForLoss(event, onLoss);
  opening.onsuccess = () => opening.result.close();
  // Even an opening that fails may have written to the log.
  await ended(opening);
  await ended(indexedDB.deleteDatabase(name));
}

function ended(request: IDBRequest): Promise<unknown> {
  return new Promise((resolve) => {
    request.addEventListener('success', resolve);
    request.addEventListener('error', (event) => resolve(event.preventDefault()));
  });
}

function endsInTime(work: Promise<void>): Promise<boolean> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, PATIENCE, false);
    const end = (): void => {
      clearTimeout(timer);
      resolve(true);
    };
    work.then(end, end);
  });
}
