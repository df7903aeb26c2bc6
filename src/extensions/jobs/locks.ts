/** The locks that a query names, for what it uses outside the store. */
import type { HeldLocks, Host, QName } from '../../interface/index.js';

type Mode = 'shared' | 'exclusive';

/** Resolves when the lock is granted, and holds it until `released` resolves. */
type Acquire = (name: string, mode: Mode, released: Promise<void>) => Promise<unknown>;

interface LocalLock {
  /** When the latest writer, and when everyone so far, will have finished. */
  readonly written: Promise<unknown>;
  readonly free: Promise<unknown>;
}

const localLocks = new WeakMap<Host, Map<string, LocalLock>>();

/** Among the queries of one worker, in the order in which they ask. */
function acquiringLocally(host: Host): Acquire {
  const locks = localLocks.get(host) ?? new Map<string, LocalLock>();
  localLocks.set(host, locks);
  return (name, mode, released) => {
    const { written, free } = locks.get(name) ?? {
      written: Promise.resolve(),
      free: Promise.resolve(),
    };
    const finished = free.then(() => released);
    const lock = { written: mode === 'shared' ? written : finished, free: finished };
    locks.set(name, lock);
    void finished.then(() => locks.get(name) === lock && locks.delete(name));
    return mode === 'shared' ? written : free;
  };
}

function acquiringAcrossTabs(host: Host, locks: LockManager): Acquire {
  return (name, mode, released) =>
    new Promise((granted, refused) => {
      const hold = (): Promise<void> => {
        granted(undefined);
        return released;
      };
      locks.request(JSON.stringify(['xylite', host.name, name]), { mode }, hold).catch(refused);
    });
}

export function takeLocks(
  host: Host,
  declarations: readonly { readonly name: QName; readonly value: string }[],
): HeldLocks {
  const modes = new Map<string, Mode>();
  for (const { name: option, value } of declarations) {
    for (const name of value.split(',').map((each) => each.trim())) {
      if (option.local === 'write-lock') modes.set(name, 'exclusive');
      else if (!modes.has(name)) modes.set(name, 'shared');
    }
  }
  const webLocks =
    host.isPersistent && (globalThis.navigator as Partial<Navigator> | undefined)?.locks;
  const acquire = webLocks ? acquiringAcrossTabs(host, webLocks) : acquiringLocally(host);
  let release = (): void => undefined;
  const released = new Promise<void>((resolve) => (release = resolve));
  const acquireAll = async (): Promise<void> => {
    // In one order for everyone, so that no two queries wait for each other.
    for (const name of [...modes.keys()].sort())
      await acquire(name, modes.get(name) as Mode, released);
  };
  return { granted: acquireAll(), release };
}
