export const ALL_STORES = ['head', 'catalog', 'chunks'] as const;

/**
 * Brings a new or older store to the version being opened, in the browser's one upgrade transaction.
 * It stores no value, so that it also works over the quota: the first commit adds the guard.
 */
export function upgrade(transaction: IDBTransaction, from: number): void {
  if (from < 1) {
    transaction.db.createObjectStore('head');
    transaction.db.createObjectStore('catalog', { keyPath: 'name' });
    transaction.db.createObjectStore('chunks');
  }
  if (from < 2 && transaction.db.version >= 2)
    transaction.objectStore('head').createIndex('guard', 'guard', { unique: true });
}

export function isStore({ objectStoreNames }: IDBDatabase): boolean {
  return ALL_STORES.every((store) => objectStoreNames.contains(store));
}
