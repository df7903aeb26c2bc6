import type { OpenOptions, Store } from '../../index.js';

/** An entry of the package, as the elements open their stores with it. */
export interface StoreSource {
  /** Whether it has all standard extensions. Such a source is never replaced. */
  readonly isStandard: boolean;
  open(options: OpenOptions): Promise<Store>;
}

/** Each entry of an element offers its source, so that no element's code imports a worker. */
class DefaultStores extends EventTarget {
  #source?: StoreSource;

  get isStandard(): boolean {
    return this.#source?.isStandard ?? false;
  }

  /** Sends `change` if the source is taken. */
  offer(source: StoreSource): void {
    if (this.#source && (this.isStandard || !source.isStandard)) return;
    this.#source = source;
    this.dispatchEvent(new Event('change'));
  }

  open(options: OpenOptions): Promise<Store> {
    return this.#source!.open(options);
  }
}

export const defaultStores = new DefaultStores();
