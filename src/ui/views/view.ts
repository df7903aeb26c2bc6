import { html, LitElement, type PropertyValues } from 'lit';
import { property } from 'lit/decorators.js';
import type { NodeKey } from '../../index.js';
import { notice } from '../controls/notice.js';
import type { Exploration, Reveal } from '../model/exploration.js';
import { failureOf, type Failure } from '../model/failure.js';
import { Latest } from '../model/latest.js';
import { Watch } from '../model/model.js';

export const NO_DOCUMENTS = 'This database has no XML documents yet.';

/** A view asks the worker for what it shows, and asks again whenever the exploration moves on. */
export abstract class View<Data> extends LitElement {
  @property({ attribute: false }) exploration!: Exploration;
  readonly #answer = new Latest<Data | undefined>(() => this.#answered());
  #asked?: { exploration: Exploration; version: number };
  #revealed?: Reveal;
  #actionFailure?: Failure;

  constructor() {
    super();
    new Watch(this, () => [this.exploration]);
  }

  protected abstract load(): Promise<Data | undefined>;
  protected abstract renderData(data: Data | undefined): unknown;

  protected get data(): Data | undefined {
    return this.#answer.value;
  }

  /** Called with each answer, before it is rendered. */
  protected received?(data: Data): void;

  protected reload(): void {
    this.#actionFailure = undefined;
    this.#answer.ask(() => this.load());
  }

  /** Runs something that the user asked for, and shows why if it fails. */
  protected async attempt(action: () => Promise<unknown>): Promise<void> {
    this.#actionFailure = await action().then(() => undefined, failureOf);
    this.requestUpdate();
  }

  /** Selects what was clicked. With a modifier key it joins the selection, or leaves it. */
  protected selectClicked(event: MouseEvent, key: NodeKey | undefined): void {
    void this.exploration.select(key, this, event.shiftKey || event.ctrlKey || event.metaKey);
  }

  /** Handles the keys that all views of nodes have, and tells whether this was one. */
  protected handleCommonKey({ key }: KeyboardEvent): boolean {
    const { exploration } = this;
    if (key === 'Backspace') void exploration.navigate('up');
    // While a query runs, Escape is for stopping it.
    else if (key === 'Escape' && !exploration.running) void exploration.select(undefined);
    else return false;
    return true;
  }

  /** What a list should scroll to. Each wish is given out once. */
  protected takeReveal(): Reveal['what'] | undefined {
    const { reveal } = this.exploration;
    if (reveal === this.#revealed) return undefined;
    this.#revealed = reveal;
    return reveal?.source === this ? undefined : reveal?.what;
  }

  protected override willUpdate(_changes: PropertyValues): void {
    const { exploration } = this;
    const { version } = exploration;
    if (this.#asked?.exploration === exploration && this.#asked.version === version) return;
    this.#asked = { exploration, version };
    this.reload();
  }

  override render(): unknown {
    const failure = this.#answer.failure ?? this.#actionFailure;
    return html`${failure && notice(failure)}${this.renderData(this.data)}`;
  }

  #answered(): void {
    if (this.data !== undefined) this.received?.(this.data);
    this.requestUpdate();
  }
}
