import type { Extension, Store } from '../../index.js';
import { defaultStores } from './default-stores.js';

interface Lease {
  readonly store: Promise<Store>;
  release(): void;
}

const shared = new Map<string | undefined, { store: Promise<Store>; users: number }>();

// The stores of the earlier source close as their elements move to new ones.
defaultStores.addEventListener('change', () => shared.clear());

/** Elements that name the same store share one worker, which ends when the last of them leaves. */
export function leaseStore(
  wanted: Store | Promise<Store> | string | undefined,
  extensions: readonly Extension[],
): Lease {
  if (typeof wanted === 'object') return { store: Promise.resolve(wanted), release: () => {} };
  const entry = shared.get(wanted) ?? {
    store: defaultStores.open({ name: wanted, extensions }),
    users: 0,
  };
  shared.set(wanted, entry);
  entry.users++;
  const closeIfUnused = (): void => {
    if (--entry.users > 0) return;
    if (shared.get(wanted) === entry) shared.delete(wanted);
    // A store that failed to open has told its users so, and has nothing to close.
    entry.store.then((store) => store.close()).catch(() => undefined);
  };
  // The delay lets the next element of a re-rendered page take the worker over.
  return { store: entry.store, release: () => void setTimeout(closeIfUnused) };
}
