import type { Database } from '../../../src/index.js';
import { sync, type Remote, type SyncOptions } from '../../../src/sync.js';
import { useStores } from '../../unit/database/stores.js';

export const NOTHING = { pulled: [], pushed: [], merged: [], conflicts: [] };

/** Gives the tests of a file a way to make devices, each with a store of its own. */
export function useDevices() {
  const openStore = useStores();
  return async (remote: Remote, options?: SyncOptions) => {
    const db = (await openStore()).db('notes');
    const link = sync(db, remote, options);
    return { db, link, now: link.now };
  };
}

/** Every resource as text, by path. */
export async function contentsOf(db: Database): Promise<Record<string, string>> {
  const read = async (path: string) => {
    const content = await db.get(path);
    return [path, typeof content === 'string' ? content : await content!.text()];
  };
  return Object.fromEntries(await Promise.all((await db.list()).map(read)));
}

export function documents(count: number, folder = ''): { path: string; input: string }[] {
  return Array.from({ length: count }, (_, n) => ({
    path: `${folder}${n}.xml`,
    input: `<n>${n}</n>`,
  }));
}
