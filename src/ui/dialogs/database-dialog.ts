import { css, html, type TemplateResult } from 'lit';
import { property, state } from 'lit/decorators.js';
import { live } from 'lit/directives/live.js';
import { ArchiveRestore, Download, Trash } from 'lucide';
import type { BackupInfo } from '../../index.js';
import { define } from '../controls/define.js';
import { isChecked } from '../controls/events.js';
import { formatBytes, formatCount, formatDate } from '../controls/format.js';
import { Lazy } from '../controls/lazy.js';
import { notice } from '../controls/notice.js';
import { tool } from '../controls/tool.js';
import {
  downloadBackup,
  dropBackup,
  readDetails,
  restoreBackup,
  setIndex,
  type DatabaseDetails,
  type IndexKind,
} from '../state/database-details.js';
import { failureOf, type Failure } from '../model/failure.js';
import { Latest } from '../model/latest.js';
import { DialogElement } from './dialog.js';

const INDEXES: Record<IndexKind, [string, string]> = {
  text: ['Text', "[name = 'Oak'] and ranges"],
  attribute: ['Attribute', "[@id = 'a1'] and ranges"],
  token: ['Token', 'contains-token() and id()'],
  fulltext: ['Full text', 'contains text'],
};

const syncSection = new Lazy(() => import('./sync-section.js'));

/** A database's properties, indexes, backups and sync. */
class DatabaseDialog extends DialogElement {
  static override styles = [
    DialogElement.styles,
    css`
      dialog {
        --width: 570px;
      }
      dl {
        display: grid;
        grid-template-columns: repeat(auto-fill, minmax(150px, 1fr));
        gap: 10px;
        padding: 12px 14px;
        border-radius: var(--_radius);
        background: var(--_raised);
      }
      dd {
        font-weight: 600;
      }
      section {
        display: grid;
        gap: 6px;
      }
      .line {
        display: flex;
        gap: 6px;
        align-items: center;
        min-height: 24px;
      }
      label b {
        width: 70px;
        font-weight: 500;
      }
    `,
  ];

  @property() name = '';
  @state() private failure?: Failure;
  @state() private busy = false;
  @state() private setsUpSync = false;
  readonly #details = new Latest<DatabaseDetails>(() => this.requestUpdate());
  #readAt = -1;
  #hadLink = false;

  protected get heading(): string {
    return this.name;
  }

  protected override willUpdate(): void {
    if (this.#readAt !== this.workbench.revision) this.#read();
  }

  protected renderBody(): unknown {
    const details = this.#details.value;
    const failure = this.failure ?? this.#details.failure;
    const sections = details && [
      this.#renderProperties(details),
      this.#renderIndexes(details),
      this.#renderBackups(details),
      this.#renderSync(),
    ];
    return [failure && notice(failure), sections];
  }

  #renderProperties({ documents, nodes, created }: DatabaseDetails): TemplateResult {
    const info = this.workbench.databases.find(({ name }) => name === this.name);
    const properties = {
      Resources: formatCount(info?.resources ?? 0),
      Documents: formatCount(documents),
      Nodes: formatCount(nodes),
      Size: formatBytes(info?.size ?? 0),
      Created: formatDate(created),
      Changed: formatDate(info?.modified ?? created),
    };
    return html`<dl>
      ${Object.entries(properties).map(
        ([label, value]) =>
          html`<div>
            <dt class="muted">${label}</dt>
            <dd>${value}</dd>
          </div>`,
      )}
    </dl>`;
  }

  #renderIndexes({ indexes }: DatabaseDetails): TemplateResult {
    const { workbench, name } = this;
    const line = ({ kind, dropped }: DatabaseDetails['indexes'][number]): TemplateResult =>
      html`<label class="line">
        <input
          type="checkbox"
          .checked=${this.busy ? !dropped : live(!dropped)}
          ?disabled=${workbench.readOnly}
          @change=${(event: Event) => this.#act(setIndex(workbench, name, kind, isChecked(event)))}
        /><b>${INDEXES[kind][0]}</b><code class="muted">${INDEXES[kind][1]}</code>
      </label>`;
    return html`<section>
      <h3 class="heading">Indexes</h3>
      <p class="muted">Each is built when a query first needs it. Turn one off to save memory.</p>
      ${indexes.map(line)}
    </section>`;
  }

  #renderBackups({ backups }: DatabaseDetails): TemplateResult {
    const { workbench, name } = this;
    const disabled = workbench.readOnly;
    return html`<section>
      <div class="line">
        <h3 class="heading spacer">Backups</h3>
        <button
          class="outlined"
          ?disabled=${disabled}
          @click=${() => this.#act(workbench.store.createBackup(name))}
        >
          Back up now
        </button>
      </div>
      <p class="muted">Backups stay in this browser. Download one to keep it elsewhere.</p>
      <ul aria-label="Backups">
        ${backups.map((backup) => this.#renderBackup(backup))}
      </ul>
    </section>`;
  }

  #renderBackup(backup: BackupInfo): TemplateResult {
    const { workbench } = this;
    const changing = { disabled: workbench.readOnly };
    const acting = (action: typeof restoreBackup) => () => this.#act(action(workbench, backup));
    return html`<li class="line">
      <span>${formatDate(backup.created)}</span>
      <span class="muted spacer clipped">· ${formatBytes(backup.size)} ${backup.comment}</span>
      ${tool(ArchiveRestore, 'Restore backup', acting(restoreBackup), changing)}
      ${tool(Download, 'Download backup', acting(downloadBackup))}
      ${tool(Trash, 'Delete backup', acting(dropBackup), changing)}
    </li>`;
  }

  #renderSync(): TemplateResult {
    const { workbench, name } = this;
    // Stopping a link leads back to its form.
    if (workbench.syncs.linkOf(name)) this.#hadLink = true;
    const isShown = this.setsUpSync || this.#hadLink;
    const section = (): TemplateResult =>
      html`<xylite-sync-section
        .workbench=${workbench}
        .database=${name}
        ?autofocus=${this.setsUpSync}
      ></xylite-sync-section>`;
    return html`<section>
      <div class="line">
        <h3 class="heading spacer">Sync</h3>
        <button
          class="outlined"
          ?hidden=${isShown}
          ?disabled=${workbench.readOnly}
          @click=${() => (this.setsUpSync = true)}
        >
          Set up sync
        </button>
      </div>
      ${isShown ? syncSection.render(this, section) : html`<p class="muted">Keep it in step with a WebDAV, CouchDB, S3 or BaseX server.</p>`}
    </section>`;
  }

  #read(): void {
    const { store, revision } = this.workbench;
    this.#readAt = revision;
    this.#details.ask(() => readDetails(store, this.name).finally(() => (this.busy = false)));
  }

  /** A failure shows here, because the dialog covers the playground's messages. */
  async #act(action: Promise<unknown>): Promise<void> {
    this.busy = true;
    this.failure = await action.then(() => undefined, failureOf);
    this.#read();
  }
}

define('xylite-database-dialog', DatabaseDialog);
