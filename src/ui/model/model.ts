import type { ReactiveController, ReactiveControllerHost } from 'lit';

/** State that elements render. It knows nothing of them, and tells them when it has changed. */
export class Model {
  readonly #listeners = new Set<() => void>();

  subscribe(listener: () => void): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  protected changed(): void {
    for (const listener of this.#listeners) listener();
  }
}

/** Renders an element again when its models change, for as long as it is in the page. */
export class Watch implements ReactiveController {
  readonly #host: ReactiveControllerHost;
  readonly #models: () => readonly (Model | undefined)[];
  readonly #subscriptions = new Map<Model, () => void>();
  #connected = false;

  constructor(host: ReactiveControllerHost, models: () => readonly (Model | undefined)[]) {
    this.#host = host;
    this.#models = models;
    host.addController(this);
  }

  hostConnected(): void {
    this.#connected = true;
    this.#host.requestUpdate();
  }

  hostUpdate(): void {
    const models = this.#connected ? this.#models() : [];
    for (const [model, unsubscribe] of this.#subscriptions) {
      if (models.includes(model)) continue;
      unsubscribe();
      this.#subscriptions.delete(model);
    }
    for (const model of models) {
      if (!model || this.#subscriptions.has(model)) continue;
      this.#subscriptions.set(
        model,
        model.subscribe(() => this.#host.requestUpdate()),
      );
    }
  }

  hostDisconnected(): void {
    this.#connected = false;
    this.hostUpdate();
  }
}
