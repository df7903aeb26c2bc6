import { css, html, type PropertyValues, type TemplateResult } from 'lit';
import { property, state } from 'lit/decorators.js';
import { keyed } from 'lit/directives/keyed.js';
import { commands } from '../../extensions/commands.js';
import { fulltext } from '../../extensions/fulltext.js';
import { views } from '../../extensions/views.js';
import type { DataLoss, Store } from '../../index.js';
import { defaultStores } from '../components/default-stores.js';
import { define } from '../controls/define.js';
import { notice } from '../controls/notice.js';
import type { Visit } from './visit.js';
import { Watch } from '../model/model.js';
import { base } from '../theme/base.js';
import { tokens } from '../theme/tokens.js';
import { StoreElement } from '../components/store-element.js';
import type { XylitePlaygroundElement } from '../model/element-types.js';

class PlaygroundElement extends StoreElement implements XylitePlaygroundElement {
  static override styles = [
    tokens,
    base,
    css`
      :host {
        display: flex;
        flex-direction: column;
        height: 640px;
        background: var(--_background);
      }
    `,
  ];

  @property() src?: string;
  @property({ type: Boolean }) readonly = false;
  @state() private visit?: Visit;
  @state() private dataLoss?: DataLoss;
  protected readonly extensions = [views, commands, fulltext];

  constructor() {
    super();
    new Watch(this, () => [this.visit, this.visit?.workbench]);
  }

  protected async attach(store: Store, detached: AbortSignal): Promise<void> {
    // Pages that embed only a query or a view never load the rest.
    const { Visit } = await import('./visit.js');
    if (detached.aborted) return;
    this.visit = new Visit(this, store, detached);
    const unsubscribe = store.on('dataloss', (loss) => (this.dataLoss = loss));
    detached.addEventListener('abort', () => {
      unsubscribe();
      this.visit = undefined;
      this.dataLoss = undefined;
    });
  }

  protected override willUpdate(changes: PropertyValues): void {
    super.willUpdate(changes);
    const { visit } = this;
    const theme = visit?.workbench?.settings.theme;
    if (theme) this.setAttribute('theme', theme);
    if (!visit || changes.has('visit')) return;
    if (changes.has('readonly')) visit.setReadOnly(this.readonly);
    if (['db', 'src', 'query'].some((name) => changes.has(name))) visit.reopen();
  }

  override render(): unknown {
    const { failure, visit } = this;
    if (failure) {
      const useMemory = (): unknown => (this.store = defaultStores.open({ storage: 'memory' }));
      return notice(
        failure,
        html`<button class="outlined" @click=${useMemory}>Work in memory</button>`,
      );
    }
    const workbench = visit?.workbench;
    if (!workbench) return html`<p class="empty" role="status">Starting Xylite…</p>`;
    return keyed(
      workbench,
      html`<xylite-layout
        exportparts="header, sidebar, editor, result, navigation, view"
        .workbench=${workbench}
        .ownsPage=${this.hasAttribute('autofocus')}
      >
        ${this.dataLoss && this.#renderLossNotice(this.dataLoss)}
        ${visit.isShared ? this.#renderSharedNotice(visit) : ''}
      </xylite-layout>`,
    );
  }

  #renderLossNotice(loss: DataLoss): TemplateResult {
    const message =
      "The browser found this site's stored data damaged, and has discarded all of it. " +
      `If you have downloaded a backup, import it.\n${loss.message}`;
    const dismiss = (): void => (this.dataLoss = undefined);
    return notice({ message }, html`<button @click=${dismiss}>Dismiss</button>`);
  }

  #renderSharedNotice(visit: Visit): TemplateResult {
    const isLocked = visit.workbench?.readOnly;
    return html`<div class="notice" role="region" aria-label="Shared link">
      <p>
        <b>Shared link.</b> It runs in memory${isLocked ? ' and read-only' : ''}, apart from your
        own databases.
      </p>
      <span ?hidden=${this.readonly}>
        <button class="outlined" ?hidden=${!isLocked} @click=${() => visit.allowUpdates()}>
          Allow updates
        </button>
        <button class="outlined" @click=${() => visit.keepShared()}>Keep a copy</button>
      </span>
      <button @click=${() => visit.leaveShared()}>Leave</button>
    </div>`;
  }
}

define('xylite-playground', PlaygroundElement);
