import type {
  CallWatch,
  Control,
  Items,
  Service,
  ServiceEvent,
  ServiceOptions,
} from '../../database/protocol/calls.js';
import { cancelled, closed } from './failures.js';
import { createFlag, looksRaised, raiseFlag } from './flags.js';
import type { CallName, Endpoint, Envelope, Notice, Outcome, StoreFlags } from './messages.js';
import { packItems } from './packed-items.js';
import { wrapFailure, encodeError } from './wire-error.js';

/** Milliseconds between looks at a flag, each of which costs two to four. */
const CANCEL_INTERVAL = 30;
const CLOSING_INTERVAL = 400;

const GIVING_ITEMS: readonly CallName[] = ['query', 'openCursor', 'readCursor'];

export type OpenService = (
  options: ServiceOptions,
  emit: (event: ServiceEvent) => void,
  platform: { readonly watchForCalls?: () => CallWatch },
) => Promise<Service>;

interface CallState {
  isCancelled: boolean;
  /** Ends the wait for the page's answer to `may-commit`. */
  resume?: () => void;
}

function encodeFailure(error: unknown): ReturnType<typeof encodeError> {
  return encodeError(wrapFailure(error, 'xylite:internal', 'Unexpected failure'));
}

async function outcomeOf(job: () => Promise<unknown>): Promise<Outcome> {
  try {
    return { value: await job() };
  } catch (error) {
    return { error: encodeFailure(error) };
  }
}

/** Returns a test that passes once each `interval`, counted from its first use. */
function every(interval: number): () => boolean {
  let due: number | undefined;
  return () => {
    const now = performance.now();
    due ??= now + interval;
    if (now < due) return false;
    due = now + interval;
    return true;
  };
}

/** The worker's end of the link: it hands calls to the service, and stops those that must stop. */
export class Dispatcher implements Endpoint {
  readonly #openService: OpenService;
  readonly #post: (notice: Notice) => void;
  readonly #calls = new Map<number, CallState>();
  #service!: Service;
  #flags: StoreFlags | undefined;
  #lastCall = 0;
  /** The call that the page takes to be running. Calls interleave when one is suspended. */
  #announced: number | undefined;

  constructor(openService: OpenService, post: (notice: Notice) => void) {
    this.#openService = openService;
    this.#post = post;
  }

  open(options: ServiceOptions, flags?: StoreFlags): Promise<Outcome> {
    this.#flags = flags;
    return outcomeOf(async () => {
      this.#service = await this.#openService(options, (event) => this.#emit(event), {
        watchForCalls: flags && (() => this.#watchForCalls()),
      });
    });
  }

  async call(envelope: Envelope): Promise<Outcome> {
    const state: CallState = { isCancelled: false };
    this.#calls.set(envelope.id, state);
    this.#lastCall = Math.max(this.#lastCall, envelope.id);
    const control = this.#controlOf(envelope, state);
    const outcome = await outcomeOf(async () => {
      const response = await this.#service.call(envelope.name, envelope.request as never, control);
      return GIVING_ITEMS.includes(envelope.name) ? packItems(response as Items) : response;
    });
    this.#calls.delete(envelope.id);
    return outcome;
  }

  async cancel(id: number): Promise<void> {
    const state = this.#calls.get(id);
    if (!state) return;
    state.isCancelled = true;
    state.resume?.();
  }

  async allowCommit(id: number): Promise<void> {
    this.#calls.get(id)?.resume?.();
  }

  #emit(event: ServiceEvent): void {
    const plain = 'error' in event ? { ...event, error: encodeFailure(event.error) } : event;
    this.#post({ notice: 'event', event: plain });
  }

  #controlOf(envelope: Envelope, state: CallState): Control {
    const { id: call, supervised, cancelFlag } = envelope;
    const isCancelDue = every(CANCEL_INTERVAL);
    const isClosingDue = every(CLOSING_INTERVAL);
    let readsOnly = false;

    const watchdog = (): void => {
      if (supervised && this.#announced !== call) this.#post({ notice: 'started', call });
      this.#announced = call;
      if (cancelFlag && isCancelDue() && this.#isRaised(cancelFlag)) state.isCancelled = true;
      if (state.isCancelled) throw cancelled();
      if (readsOnly && isClosingDue() && this.#isRaised(this.#flags?.closing)) throw closed();
    };

    const askPage = async (): Promise<void> => {
      if (!state.isCancelled) {
        await new Promise<void>((resume) => {
          state.resume = resume;
          this.#post({ notice: 'may-commit', call });
        });
      }
      if (state.isCancelled) throw cancelled();
      // A script, or an update that another tab overtook, runs on after a commit.
      this.#announced = undefined;
    };

    const postponed = (): void => {
      this.#post({ notice: 'postponed', call });
      this.#announced = undefined;
    };

    return {
      watchdog,
      readsOnly: () => void (readsOnly = true),
      beforeCommit: supervised ? askPage : undefined,
      postponed: supervised ? postponed : undefined,
      acts: supervised ? () => this.#post({ notice: 'acts', call }) : undefined,
      progress: envelope.wantsProgress
        ? (progress) => this.#post({ notice: 'progress', call, progress })
        : undefined,
    };
  }

  #watchForCalls(): CallWatch {
    const flag = createFlag();
    const isDue = every(CANCEL_INTERVAL);
    this.#post({ notice: 'watching', flag, lastCall: this.#lastCall });
    return { hasCall: () => isDue() && this.#isRaised(flag), end: () => raiseFlag(flag) };
  }

  #isRaised(flag: string | undefined): boolean {
    if (!this.#flags || !flag || !looksRaised(flag)) return false;
    if (!looksRaised(this.#flags.probe)) return true;
    this.#flags = undefined;
    this.#post({ notice: 'flags-unreadable' });
    return false;
  }
}
