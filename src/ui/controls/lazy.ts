import type { ReactiveControllerHost } from 'lit';
import { failureOf, type Failure } from '../model/failure.js';
import { notice } from './notice.js';

/** Elements whose code is downloaded when they are first shown. */
export class Lazy {
  readonly #load: () => Promise<unknown>;
  #loading?: Promise<void>;
  #isLoaded = false;
  #failure?: Failure;

  constructor(load: () => Promise<unknown>) {
    this.#load = load;
  }

  /** Nothing until the code is there. The host is then rendered again. */
  render(host: ReactiveControllerHost, content: () => unknown): unknown {
    if (this.#isLoaded) return content();
    if (this.#failure) return notice(this.#failure);
    this.#loading ??= this.#load().then(
      () => void (this.#isLoaded = true),
      (error: unknown) => {
        const advice = 'This part could not be loaded. Reload the page when you are online.';
        this.#failure = { message: `${advice}\n${failureOf(error).message}` };
      },
    );
    void this.#loading.then(() => host.requestUpdate());
    return undefined;
  }
}
