/** These run on the page, as workers cannot ask for persistence. Plain HTTP has neither. */
import type { StorageUsage, Store } from './types.js';

function manager(storage: Store['storage']): StorageManager | undefined {
  return storage === 'indexeddb' ? navigator.storage : undefined;
}

export async function storageUsage(storage: Store['storage']): Promise<StorageUsage> {
  const [estimate, persistent = false] = await Promise.all([
    manager(storage)?.estimate?.(),
    manager(storage)?.persisted?.(),
  ]).catch(() => []);
  return { usage: estimate?.usage, quota: estimate?.quota, persistent };
}

export async function requestPersistence(storage: Store['storage']): Promise<boolean> {
  const request = manager(storage)?.persist?.();
  return (await request?.catch(() => false)) ?? false;
}
