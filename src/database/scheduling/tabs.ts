import { errorName } from '../../storage/storage-errors.js';
import type { Change, NamedEvent } from '../protocol/calls.js';

type Message =
  | { type: 'hello' | 'welcome' }
  | { type: 'commit'; changes: readonly Change[] }
  | { type: 'event'; event: NamedEvent };

/** A frozen tab may hold the lock for ever, so a writer soon goes ahead without it. */
const LOCK_PATIENCE = 2000;

/**
 * What the tabs of one store tell each other. All of it only saves time: the revision check inside
 * each commit is what keeps the data right, also where a message is lost or there are no locks.
 */
export class Tabs {
  /** Whether another tab has ever been noticed. */
  shared = false;
  readonly #name: string;
  readonly #channel: BroadcastChannel | undefined;

  constructor(
    storeName: string,
    onCommit: (changes: readonly Change[]) => void,
    onEvent: (event: NamedEvent) => void,
  ) {
    this.#name = `xylite:${storeName}`;
    if (typeof BroadcastChannel === 'undefined') return;
    this.#channel = new BroadcastChannel(this.#name);
    this.#channel.onmessage = ({ data }: MessageEvent<Message>) => {
      this.shared = true;
      if (data.type === 'hello') this.#send({ type: 'welcome' });
      if (data.type === 'commit') onCommit(data.changes);
      if (data.type === 'event') onEvent(data.event);
    };
    this.#send({ type: 'hello' });
  }

  announce(changes: readonly Change[]): void {
    this.#send({ type: 'commit', changes });
  }

  sendEvent(event: NamedEvent): void {
    this.#send({ type: 'event', event });
  }

  /** Runs `job` while other tabs' writers wait, so that fewer of them have to start over. */
  async takingTurns(job: () => Promise<void>): Promise<void> {
    const release = await this.#lock();
    try {
      await job();
    } finally {
      release?.();
    }
  }

  close(): void {
    this.#channel?.close();
  }

  #lock(): Promise<(() => void) | undefined> {
    const locks = (globalThis.navigator as Partial<Navigator> | undefined)?.locks;
    if (!locks) return Promise.resolve(undefined);
    return new Promise((resolve) => {
      const hold = (): Promise<void> => new Promise((release) => resolve(release));
      locks
        .request(this.#name, { signal: AbortSignal.timeout(LOCK_PATIENCE) }, hold)
        .catch(async (error: unknown) => {
          // Stealing spares every later write the same wait.
          if (errorName(error) !== 'TimeoutError') throw error;
          await locks.request(this.#name, { steal: true }, hold);
        })
        .catch(() => resolve(undefined));
    });
  }

  #send(message: Message): void {
    this.#channel?.postMessage(message);
  }
}
