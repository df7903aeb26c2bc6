import { LitElement, type PropertyValues } from 'lit';
import { property, state } from 'lit/decorators.js';
import type { Extension, Store } from '../../index.js';
import { failureOf, type Failure } from '../model/failure.js';
import { defaultStores } from './default-stores.js';
import { leaseStore } from './shared-stores.js';
import { announce } from '../model/announcer.js';

/** An element that works on a store while it is in the page, and holds nothing once removed. */
export abstract class StoreElement extends LitElement {
  @property() store?: Store | Promise<Store> | string;
  @property() db?: string;
  @property() query?: string;
  /** Why the store could not be opened. */
  @state() protected failure?: Failure;
  #attachment?: AbortController;

  /** What it needs of its store, and adds to one that lacks it. */
  protected abstract readonly extensions: readonly Extension[];

  /** Starts the work on an open store. It must end when `detached` aborts. */
  protected abstract attach(store: Store, detached: AbortSignal): void | Promise<void>;

  protected get needsStore(): boolean {
    return true;
  }

  override connectedCallback(): void {
    super.connectedCallback();
    this.requestUpdate();
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    // An element that is only being moved is back by then, and keeps its state.
    queueMicrotask(() => this.isConnected || this.detach());
  }

  protected override willUpdate(changes: PropertyValues): void {
    if (changes.has('store')) this.detach();
    if (this.isConnected && this.needsStore && !this.#attachment) void this.#open();
  }

  protected detach(): void {
    this.#attachment?.abort();
    this.#attachment = undefined;
  }

  #followDefault(): void {
    if (this.store && typeof this.store === 'object') return;
    this.detach();
    this.requestUpdate();
  }

  async #open(): Promise<void> {
    const { signal } = (this.#attachment = new AbortController());
    const lease = leaseStore(this.store ?? undefined, this.extensions);
    signal.addEventListener('abort', lease.release);
    defaultStores.addEventListener('change', () => this.#followDefault(), { signal });
    this.failure = undefined;
    try {
      const store = await lease.store;
      for (const extension of this.extensions) await store.use(extension);
      if (!signal.aborted) await this.attach(store, signal);
    } catch (error) {
      if (signal.aborted) return;
      this.failure = failureOf(error);
      announce(this, 'xylite-error', error);
    }
  }
}
