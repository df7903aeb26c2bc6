/**
 * A commit that is requested whole fails through what another commit has added. Over the quota a
 * commit can only delete, and so cannot make it fail. This Web Lock keeps the two kinds apart.
 */
import { blocked, errorName } from './storage-errors.js';
import { commitsUnattended } from './transaction-quirks.js';

/** How many milliseconds a run of commits shares one hold, and so one look at the store. */
const HOLD_TIME = 100;

/** While it lasts, no other tab makes a commit that only deletes. */
export interface Hold {
  readonly release: () => void;
  users: number;
}

/** Its jobs are told when the lock is absent or of no use, which then goes for every tab of the site. */
export class DeletionLock {
  readonly #name: string;
  readonly #patience: number;
  #hold: Hold | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(storeName: string, patience: number) {
    this.#name = `xylite-deletions:${storeName}`;
    this.#patience = patience;
  }

  async shared<T>(job: (hold: Hold | undefined) => Promise<T>): Promise<T> {
    const hold = this.#hold ?? (await this.#newHold());
    if (!hold) return job(undefined);
    hold.users++;
    try {
      return await job(hold);
    } finally {
      leave(hold);
    }
  }

  async exclusive<T>(job: (isHeld: boolean) => Promise<T>): Promise<T> {
    this.letGo();
    // Other tabs' writers queue behind this request, and must outlast it.
    const release = await this.#request('exclusive', this.#patience / 4);
    try {
      return await job(release !== undefined);
    } finally {
      release?.();
    }
  }

  /** Ends the shared hold, once no job is using it. */
  letGo(): void {
    clearTimeout(this.#timer);
    if (this.#hold) leave(this.#hold);
    this.#hold = undefined;
  }

  async #newHold(): Promise<Hold | undefined> {
    const release = await this.#request('shared', this.#patience);
    if (!release) return undefined;
    this.letGo();
    this.#timer = setTimeout(() => this.letGo(), HOLD_TIME);
    return (this.#hold = { release, users: 1 });
  }

  #request(mode: LockMode, patience: number): Promise<(() => void) | undefined> {
    const locks = (globalThis.navigator as Partial<Navigator> | undefined)?.locks;
    if (!locks || !commitsUnattended()) return Promise.resolve(undefined);
    return new Promise((resolve, reject) => {
      const hold = (): Promise<void> => new Promise((release) => resolve(release));
      locks
        .request(this.#name, { mode, signal: AbortSignal.timeout(patience) }, hold)
        .catch((error: unknown) =>
          errorName(error) === 'SecurityError' ? resolve(undefined) : reject(blocked()),
        );
    });
  }
}

function leave(hold: Hold): void {
  if (--hold.users === 0) hold.release();
}
