import { css, html, LitElement, type PropertyValues, type TemplateResult } from 'lit';
import { property, state } from 'lit/decorators.js';
import { define } from '../controls/define.js';
import { notice } from '../controls/notice.js';
import { applyStylesheet, type Stylesheet } from '../html/stylesheet.js';
import { parseHTML } from '../html/to-html.js';
import { announce } from '../model/announcer.js';
import type { Exploration, Outcome } from '../model/exploration.js';
import { type Failure, failureOf, wasCancelled } from '../model/failure.js';
import { base } from '../theme/base.js';

/** The result of a `<xylite-query>` as HTML. Only an element that shows some loads this. */
class HtmlResult extends LitElement {
  static override styles = [
    base,
    css`
      /* The content's styles reach its own host, but not this, which keeps it from covering the page. */
      :host {
        display: block;
        overflow: auto;
        contain: content;
      }
      .notice {
        color: var(--_text);
      }
    `,
  ];

  @property({ attribute: false }) exploration!: Exploration;
  @property({ attribute: false }) outcome?: Outcome;
  @property({ attribute: false }) stylesheet?: Stylesheet;
  @property({ type: Boolean }) unsanitized = false;
  @state() private failure?: Failure;
  readonly #page = document.createElement('div');
  readonly #content = this.#page.attachShadow({ mode: 'open' });
  #shown?: string;
  #drawing?: AbortController;

  constructor() {
    super();
    this.#content.addEventListener('click', (event) => this.#followAnchor(event));
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    // One that is only being moved is back by then.
    queueMicrotask(() => this.isConnected || this.#drawing?.abort());
  }

  protected override willUpdate(changes: PropertyValues): void {
    if (changes.has('unsanitized')) this.#shown = undefined;
    if (['outcome', 'stylesheet', 'unsanitized'].some((name) => changes.has(name))) {
      void this.#draw();
    }
  }

  override render(): TemplateResult {
    const failure = this.outcome?.failure ?? this.failure;
    return html`${failure && notice(failure)}
      <div ?hidden=${failure !== undefined}>${this.#page}</div>`;
  }

  async #draw(): Promise<void> {
    this.#drawing?.abort();
    const { signal } = (this.#drawing = new AbortController());
    try {
      const markup = await this.#markup(signal);
      if (signal.aborted || markup === undefined) return;
      this.failure = undefined;
      if (markup !== this.#shown) this.#show(markup);
    } catch (error) {
      if (signal.aborted || wasCancelled(error)) return;
      this.failure = failureOf(error);
      announce(this, 'xylite-error', error);
    }
  }

  /** Nothing, if another outcome is on its way. */
  async #markup(signal: AbortSignal): Promise<string | undefined> {
    const { exploration, outcome, stylesheet } = this;
    if (!outcome?.report || outcome.report.updating) return '';
    const { store, database } = exploration;
    if (stylesheet) {
      const source = database === undefined ? store : store.db(database);
      return applyStylesheet(store, stylesheet, { ...outcome.run, source }, signal);
    }
    // In any other serialization a string is not escaped.
    if (!outcome.run.serialization) return undefined;
    const markup = await (await exploration.ask('download', { forClipboard: true })).blob.text();
    const isDropped = markup === '' && (await exploration.ask('status', {})).stale;
    return isDropped ? undefined : markup;
  }

  #show(markup: string): void {
    const content = parseHTML(markup, { sanitize: !this.unsanitized, styles: true });
    // They pass through each shadow root on their way to the page's `::part()`.
    const parts = [...content.querySelectorAll('[part]')].flatMap(({ part }) => [...part]);
    const names = [...new Set(['error', ...parts])].join();
    for (const host of [this.#page, this]) host.setAttribute('exportparts', names);
    this.#content.replaceChildren(content);
    this.#shown = markup;
  }

  /** A browser does not look for a link's target in a shadow root. */
  #followAnchor(event: Event): void {
    const address = (event.target as Element).closest('a')?.getAttribute('href');
    const target = address?.startsWith('#') && this.#content.getElementById(address.slice(1));
    if (!target) return;
    event.preventDefault();
    target.scrollIntoView();
  }
}

define('xylite-html-result', HtmlResult);
