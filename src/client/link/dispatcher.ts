import type {
  Control,
  OpenService,
  Service,
  ServiceEvent,
  ServiceOptions,
} from '../../database/protocol.js';
import { cancelled, closed } from './failures.js';
import { looksRaised } from './flags.js';
import type { Endpoint, Envelope, Notice, Outcome, StoreFlags } from './messages.js';
import { asXyliteError, encodeError } from './wire-error.js';

/** Milliseconds between looks at a flag, each of which costs two to four. */
const CANCEL_INTERVAL = 30;
const CLOSING_INTERVAL = 400;

interface CallState {
  isCancelled: boolean;
  /** Ends the wait for the page's answer to `may-commit`. */
  resume?: () => void;
}

function encodeFailure(error: unknown): ReturnType<typeof encodeError> {
  return encodeError(asXyliteError(error, 'xylite:internal', 'Unexpected failure'));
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

  constructor(openService: OpenService, post: (notice: Notice) => void) {
    this.#openService = openService;
    this.#post = post;
  }

  open(options: ServiceOptions, flags?: StoreFlags): Promise<Outcome> {
    this.#flags = flags;
    return outcomeOf(async () => {
      this.#service = await this.#openService(options, (event) => this.#emit(event));
    });
  }

  async call(envelope: Envelope): Promise<Outcome> {
    const state: CallState = { isCancelled: false };
    this.#calls.set(envelope.id, state);
    const control = this.#controlOf(envelope, state);
    const outcome = await outcomeOf(() =>
      this.#service.call(envelope.name, envelope.request as never, control),
    );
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
    let mustAnnounce = supervised;
    let readsOnly = false;

    const watchdog = (): void => {
      if (mustAnnounce) this.#post({ notice: 'started', call });
      mustAnnounce = false;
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
      mustAnnounce = true;
    };

    return {
      watchdog,
      readsOnly: () => void (readsOnly = true),
      beforeCommit: supervised ? askPage : undefined,
      progress: envelope.wantsProgress
        ? (progress) => this.#post({ notice: 'progress', call, progress })
        : undefined,
    };
  }

  #isRaised(flag: string | undefined): boolean {
    if (!this.#flags || !flag || !looksRaised(flag)) return false;
    if (!looksRaised(this.#flags.probe)) return true;
    this.#flags = undefined;
    this.#post({ notice: 'flags-unreadable' });
    return false;
  }
}
