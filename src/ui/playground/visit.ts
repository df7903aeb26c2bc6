import type { Store } from '../../index.js';
import { defaultStores } from '../components/default-stores.js';
import { announce, announceChanges } from '../model/announcer.js';
import type { XylitePlaygroundElement } from '../model/element-types.js';
import { adopt, startShared } from '../state/guest.js';
import { Model } from '../model/model.js';
import { forgetShareLink, hasShareLink, readShareLink } from '../state/share-link.js';
import { Shelf } from '../state/shelf.js';
import { start } from '../state/startup.js';
import { Workbench } from '../state/workbench.js';
import './layout.js';

/** A playground's time in the page: the user's own workbench, or one for what a link brought. */
export class Visit extends Model {
  readonly #element: XylitePlaygroundElement;
  readonly #own: Workbench;
  readonly #detached: AbortSignal;
  #guest?: Workbench;
  #awaitsLink = false;
  #starting = Promise.resolve();

  constructor(element: XylitePlaygroundElement, store: Store, detached: AbortSignal) {
    super();
    this.#element = element;
    this.#detached = detached;
    // An embedded playground with its own subject has its own tabs.
    const name = [store.name, element.db, element.src].filter(Boolean).join(' ');
    this.#own = new Workbench(store, new Shelf(store.storage === 'memory' ? undefined : name));
    this.#own.readOnly = element.readonly;
    announceChanges(element, this.#own.exploration);
    addEventListener('hashchange', () => hasShareLink() && this.#followLink(), {
      signal: detached,
    });
    detached.addEventListener('abort', () => {
      this.#closeGuest();
      this.#own.close();
    });
    if (hasShareLink()) void this.#followLink();
    else this.reopen();
  }

  get workbench(): Workbench | undefined {
    return this.#guest ?? (this.#awaitsLink ? undefined : this.#own);
  }

  get isShared(): boolean {
    return this.#guest !== undefined;
  }

  setReadOnly(readOnly: boolean): void {
    this.#own.readOnly = readOnly;
  }

  /** Follows the element's attributes. */
  reopen(): void {
    const own = this.#own;
    const work = (): Promise<boolean> =>
      start(own, this.#element).catch((error: unknown) => {
        announce(this.#element, 'xylite-error', error);
        throw error;
      });
    own.exploration.stop();
    this.#starting = this.#starting.then(() => own.start(work));
  }

  allowUpdates(): void {
    if (this.#guest) this.#guest.readOnly = false;
  }

  keepShared(): void {
    const guest = this.#guest;
    guest?.exploration.stop();
    void guest?.attempt(async () => {
      await adopt(this.#own, guest);
      forgetShareLink();
      this.#closeGuest();
    });
  }

  leaveShared(): void {
    forgetShareLink();
    this.#closeGuest();
    this.reopen();
  }

  async #followLink(): Promise<void> {
    this.#awaitsLink = true;
    this.#closeGuest();
    try {
      const shared = await readShareLink();
      const guest = new Workbench(await defaultStores.open({ storage: 'memory' }), new Shelf());
      this.#closeGuest();
      this.#guest = guest;
      if (this.#detached.aborted) return this.#closeGuest();
      guest.readOnly = true;
      guest.configure({ theme: this.#own.settings.theme });
      announceChanges(this.#element, guest.exploration);
      void guest.start(() => startShared(guest, shared));
    } catch (error) {
      this.leaveShared();
      void this.#starting.then(() => this.#own.report(error));
    } finally {
      this.#awaitsLink = false;
      this.changed();
    }
  }

  #closeGuest(): void {
    this.#guest?.close();
    void this.#guest?.store.close();
    this.#guest = undefined;
    this.changed();
  }
}
