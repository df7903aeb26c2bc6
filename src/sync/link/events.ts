import { checkChoice, checkFunction } from '../../client/page/arguments.js';
import { notify } from '../../client/page/page.js';
import type { SyncEvents, SyncStatus } from '../common/types.js';

type Message = { type: keyof SyncEvents; event: never } | { type: 'hello' };
type Listeners = { [Type in keyof SyncEvents]: Set<(event: SyncEvents[Type]) => void> };

/** A link's status and events. Live links of other tabs hear them too. */
export class Events {
  status: SyncStatus = { state: 'idle', problems: [] };
  /** Whether this tab syncs for all, and so tells a new one the status. */
  isLeading = false;
  #channel: BroadcastChannel | undefined;
  readonly #listeners: Listeners = {
    status: new Set(),
    progress: new Set(),
    conflict: new Set(),
    problem: new Set(),
    round: new Set(),
  };

  on<Type extends keyof SyncEvents>(
    type: Type,
    listener: (event: SyncEvents[Type]) => void,
  ): () => void {
    checkChoice<string>(type, Object.keys(this.#listeners), 'The event');
    checkFunction(listener, 'The listener');
    const subscriber = (event: SyncEvents[Type]): void => notify(listener, event);
    this.#listeners[type].add(subscriber);
    return () => void this.#listeners[type].delete(subscriber);
  }

  emit<Type extends keyof SyncEvents>(type: Type, event: SyncEvents[Type]): void {
    if (this.status.state === 'stopped') return;
    this.#channel?.postMessage({ type, event });
    this.#deliver(type, event);
  }

  change(status: Partial<SyncStatus>): void {
    this.emit('status', { ...this.status, progress: undefined, ...status });
  }

  shareAs(name: string): void {
    if (typeof BroadcastChannel === 'undefined') return;
    const channel = (this.#channel = new BroadcastChannel(name));
    channel.onmessage = ({ data }: MessageEvent<Message>) => {
      if (data.type !== 'hello') this.#deliver(data.type, data.event);
      else if (this.isLeading) channel.postMessage({ type: 'status', event: this.status });
    };
    channel.postMessage({ type: 'hello' });
  }

  /** Other tabs go on. */
  end(): void {
    this.#channel?.close();
    this.#channel = undefined;
    this.change({ state: 'stopped' });
  }

  #deliver<Type extends keyof SyncEvents>(type: Type, event: SyncEvents[Type]): void {
    if (type === 'status') this.status = event as SyncStatus;
    for (const listener of [...this.#listeners[type]]) listener(event);
  }
}
