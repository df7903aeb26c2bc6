import { html, type TemplateResult } from 'lit';
import { state } from 'lit/decorators.js';
import { Check, Copy } from 'lucide';
import { define } from '../controls/define.js';
import { isChecked } from '../controls/events.js';
import { plural } from '../controls/format.js';
import { icon } from '../controls/icon.js';
import { notice } from '../controls/notice.js';
import { copy } from '../files/clipboard.js';
import { failureOf, type Failure } from '../model/failure.js';
import { Latest } from '../model/latest.js';
import { tabsNeededBy } from '../state/project.js';
import { createShareLink } from '../state/share-link.js';
import { DialogElement, field } from './dialog.js';

class ShareDialog extends DialogElement {
  protected readonly heading = 'Share';
  @state() private copied = false;
  @state() private copyFailure?: Failure;
  #withDocuments = true;
  readonly #link = new Latest<{ link: string; documents: number }>(() => this.requestUpdate());

  protected override willUpdate(): void {
    if (!this.hasUpdated) this.#create(true);
  }

  protected renderBody(): TemplateResult {
    const { link = '', documents } = this.#link.value ?? {};
    const failure = this.#link.failure ?? this.copyFailure;
    const { database } = this.workbench;
    const isLeftOut = database !== undefined && this.#withDocuments && documents === 0;
    const { tabs } = this.workbench;
    const others = tabsNeededBy(tabs.active, tabs).map(({ name }) => name);
    const included = documents ? ` (${plural(documents, 'document')})` : '';
    return html`
      <p>
        The link itself holds the text in the editor, so nothing is uploaded. Whoever opens it gets
        a read-only copy.
      </p>
      <p ?hidden=${others.length === 0}>
        It also holds the tabs that this one uses: ${others.join(', ')}.
      </p>
      <label ?hidden=${database === undefined}>
        <input
          type="checkbox"
          checked
          @change=${(event: Event) => this.#create(isChecked(event))}
        />
        Include the XML in ${database}${included}
      </label>
      <p class="notice" ?hidden=${!isLeftOut}>
        The database is too large for a link, or has no XML. The link holds only the editor's text.
      </p>
      ${field('Link', html`<input readonly .value=${link} @focus=${selectAll} />`)}
      ${failure && notice(failure)}
      <div class="buttons">
        <button class="primary" ?disabled=${link === ''} @click=${() => this.#copy(link)}>
          ${icon(this.copied ? Check : Copy)}${this.copied ? 'Copied' : 'Copy link'}
        </button>
      </div>
    `;
  }

  #create(withDocuments: boolean): void {
    this.#withDocuments = withDocuments;
    this.copied = false;
    // The old link may hold documents that the user has just excluded.
    this.#link.value = undefined;
    this.#link.ask(() => createShareLink(this.workbench, withDocuments));
    this.requestUpdate();
  }

  async #copy(link: string): Promise<void> {
    this.copyFailure = await copy(link).then(() => undefined, failureOf);
    this.copied = !this.copyFailure;
  }
}

function selectAll(event: Event): void {
  (event.target as HTMLInputElement).select();
}

define('xylite-share-dialog', ShareDialog);
