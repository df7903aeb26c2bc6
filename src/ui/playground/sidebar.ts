import { css, html, type TemplateResult } from 'lit';
import { repeat } from 'lit/directives/repeat.js';
import {
  ArchiveRestore,
  CloudAlert,
  CloudCheck,
  Database,
  Download,
  FilePlus,
  Plus,
  Settings2,
  TextCursorInput,
  Trash,
  TreePine,
} from 'lucide';
import type { DatabaseInfo, StorageUsage } from '../../index.js';
import { define } from '../controls/define.js';
import { formatBytes } from '../controls/format.js';
import { icon } from '../controls/icon.js';
import '../controls/menu.js';
import type { MenuItem } from '../controls/menu.js';
import { tool } from '../controls/tool.js';
import {
  dropDatabase,
  exportDatabase,
  importBackup,
  importInto,
  openSample,
  renameDatabase,
} from '../state/database-actions.js';
import { Latest } from '../model/latest.js';
import { Watch } from '../model/model.js';
import { base, column } from '../theme/base.js';
import { Panel } from '../panel/panel.js';
import './resource-list.js';

/** The databases, the resources of the open one, and the storage that they take. */
class Sidebar extends Panel {
  static override styles = [
    base,
    column,
    css`
      .bar {
        gap: 0;
        padding: 4px 0 4px 10px;
      }
      ul {
        flex: none;
        max-height: 42%;
        margin-bottom: 10px;
        overflow: auto;
      }
      li {
        display: flex;
        align-items: center;
        border-radius: 6px;
      }
      li > button:first-child {
        flex: 1;
        gap: 8px;
        justify-content: start;
        min-height: 30px;
      }
      li small {
        margin-left: auto;
        color: var(--_muted);
        font-size: 11px;
        font-weight: 400;
      }
      li:has([aria-current='true']) {
        background: var(--_accent-soft);
        color: var(--_accent);
      }
      footer {
        display: grid;
        gap: 8px;
        margin-top: auto;
        padding: 8px 0 2px 2px;
        color: var(--_muted);
        font-size: 12px;
      }
      .drop {
        display: block;
        height: auto;
        padding: 12px 8px;
        border: 1px dashed color-mix(in srgb, var(--_muted) 55%, transparent);
        border-radius: var(--_radius);
        font-weight: 400;
        white-space: normal;
      }
      .drop b {
        display: block;
        color: var(--_text);
        font-weight: 600;
      }
      footer p {
        display: flex;
        flex-wrap: wrap;
        align-items: center;
        justify-content: space-between;
        padding-left: 8px;
      }
      footer p button {
        color: var(--_accent);
      }
    `,
  ];

  readonly #usage = new Latest<StorageUsage>(() => this.requestUpdate());
  #measuredAt = -1;

  constructor() {
    super();
    new Watch(this, () => [this.workbench.syncs]);
  }

  protected override willUpdate(): void {
    const { revision, store } = this.workbench;
    if (revision !== this.#measuredAt) this.#usage.ask(() => store.usage());
    this.#measuredAt = revision;
  }

  override render(): TemplateResult {
    const { databases, database, readOnly: disabled } = this.workbench;
    const more: MenuItem[] = [
      { label: 'Open the sample', icon: TreePine, disabled, action: this.doing(openSample) },
      {
        label: 'Import a backup…',
        icon: ArchiveRestore,
        disabled,
        action: this.doing(importBackup),
      },
    ];
    return html`
      <div class="bar">
        <h2 class="heading spacer">Databases</h2>
        ${tool(Plus, 'New database', this.doing(importInto), { disabled })}
        <xylite-menu label="More ways to add a database" .items=${more}></xylite-menu>
      </div>
      <ul aria-label="Databases">
        ${repeat(
          databases,
          ({ name }) => name,
          (info) => this.#renderDatabase(info),
        )}
      </ul>
      ${database === undefined ? '' : this.#renderResources(database)}
      <footer>
        <button class="drop" ?hidden=${disabled} @click=${this.doing(importInto)}>
          <b>Drop or choose files</b> XML, JSON, CSV, HTML or zip. They stay on this device.
        </button>
        ${this.#renderUsage()}
      </footer>
    `;
  }

  #renderDatabase({ name, size }: DatabaseInfo): TemplateResult {
    const { workbench } = this;
    const disabled = workbench.readOnly;
    const manage = (): void => workbench.dialogs.show({ kind: 'database', name });
    const syncStatus = workbench.syncs.linkOf(name)?.status;
    const isAmiss =
      syncStatus && (syncStatus.error !== undefined || syncStatus.problems.length > 0);
    const items: MenuItem[] = [
      { label: 'Properties, backups, sync…', icon: Settings2, action: manage },
      { label: 'Add resources…', icon: FilePlus, disabled, action: this.doing(importInto, name) },
      {
        label: 'Rename…',
        icon: TextCursorInput,
        disabled,
        action: this.doing(renameDatabase, name),
      },
      { label: 'Export as zip', icon: Download, action: this.doing(exportDatabase, name) },
      { label: 'Delete…', icon: Trash, disabled, action: this.doing(dropDatabase, name) },
    ];
    return html`<li>
      <button
        title=${name}
        aria-current=${name === workbench.database}
        @click=${() => workbench.openDatabase(name)}
      >
        ${icon(Database)}<span class="clipped">${name}</span><small>${formatBytes(size)}</small>
      </button>
      ${syncStatus && tool(isAmiss ? CloudAlert : CloudCheck, `Sync of ${name} ${isAmiss ? 'has a problem' : 'is on'}`, manage)}
      <xylite-menu label="Actions for ${name}" .items=${items}></xylite-menu>
    </li>`;
  }

  #renderResources(database: string): TemplateResult {
    const disabled = this.workbench.readOnly;
    return html`
      <div class="bar">
        <h2 class="heading spacer">Resources</h2>
        ${tool(FilePlus, 'Add resources', this.doing(importInto, database), { disabled })}
      </div>
      <xylite-resource-list .workbench=${this.workbench}></xylite-resource-list>
    `;
  }

  #renderUsage(): TemplateResult {
    if (this.workbench.store.storage === 'memory')
      return html`<p>In memory: nothing is stored.</p>`;
    const { usage, quota, persistent = true } = this.#usage.value ?? {};
    const used = usage ?? this.workbench.databases.reduce((total, { size }) => total + size, 0);
    return html`<p>
      <span title=${quota ? `of ${formatBytes(quota)}` : ''}>${formatBytes(used)} used</span>
      <button
        ?hidden=${persistent}
        title="Ask the browser never to clear this data to make room"
        @click=${this.doing(() => this.#persist())}
      >
        Keep safe
      </button>
    </p>`;
  }

  async #persist(): Promise<void> {
    const { workbench } = this;
    const granted = await workbench.store.persist();
    workbench.refresh();
    workbench.say(
      granted
        ? 'The browser will keep your databases until you delete them.'
        : 'The browser may still clear your databases when it runs short of room. ' +
            'Installing the app often changes its mind. Export what matters.',
    );
  }
}

define('xylite-sidebar', Sidebar);
