import { html, LitElement, type PropertyValues, type TemplateResult } from 'lit';
import { property } from 'lit/decorators.js';
import type { RecordTypes } from '../../index.js';
import { choice } from '../controls/choice.js';
import { formatCount } from '../controls/format.js';
import { notice } from '../controls/notice.js';
import type { Exploration, Reveal } from '../state/exploration.js';
import { failureOf, type Failure } from '../state/failure.js';
import { Latest } from '../state/latest.js';
import { Watch } from '../state/model.js';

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

export function recordChoice(
  label: string,
  types: RecordTypes | undefined,
  choose: (step: string) => void,
): TemplateResult {
  const options = (types?.records ?? []).map(
    ({ step, label: name, count }) => [step, `${name} (${formatCount(count)})`] as const,
  );
  return choice(label, options, types?.record, choose);
}
