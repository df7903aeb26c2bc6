import { useEffect, useState } from 'react';
import { open as openStandard } from '../index.js';
import type { OpenOptions, Store, XyliteError } from '../index.js';

export interface StoreOptions extends OpenOptions {
  /** The `open` of `xylite/core`, for its smaller download. By default that of `xylite`. */
  open?: (options: OpenOptions) => Promise<Store>;
}

/** Both are absent while the store opens, and on a server. */
export interface StoreResult {
  readonly store?: Store;
  readonly error?: XyliteError;
}

const OPENING: StoreResult = {};

/** They stay open, so that no unmounting cuts a write short or empties a store in memory. */
const stores = new Map<string, Promise<Store>>();

async function sharedStore(key: string, options: StoreOptions): Promise<Store> {
  const { open = openStandard, ...openOptions } = options;
  if (!stores.has(key)) {
    const opening = open(openOptions);
    stores.set(key, opening);
    opening.catch(() => stores.delete(key));
  }
  const store = await stores.get(key)!;
  for (const extension of options.extensions ?? []) await store.use(extension);
  return store;
}

/**
 * The page's one store of this `name` and `storage`. The first caller's options open it, and later
 * callers add their extensions.
 */
export function useStore(options: StoreOptions = {}): StoreResult {
  const key = `${options.storage ?? 'indexeddb'}/${options.name ?? 'xylite'}`;
  const extensions = options.extensions?.map(({ name }) => name).join();
  const [outcome, setOutcome] = useState<{ key: string; result: StoreResult }>();
  useEffect(() => {
    let isCurrent = true;
    const report = (result: StoreResult): void => {
      if (isCurrent) setOutcome({ key, result });
    };
    sharedStore(key, options).then(
      (store) => report({ store }),
      (error) => report({ error }),
    );
    return () => void (isCurrent = false);
  }, [key, extensions]);
  return outcome?.key === key ? outcome.result : OPENING;
}
