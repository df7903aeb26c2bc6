import { css, html, nothing, type TemplateResult } from 'lit';
import { state } from 'lit/decorators.js';
import { ref } from 'lit/directives/ref.js';
import { repeat } from 'lit/directives/repeat.js';
import {
  Download,
  Eye,
  File,
  FileCode,
  Folder,
  FolderOpen,
  Pencil,
  TextCursorInput,
  Trash,
} from 'lucide';
import type { ResourceRow, RowPage } from '../../index.js';
import { define } from '../controls/define.js';
import { valueOf } from '../controls/events.js';
import { formatBytes, formatCount, plural } from '../controls/format.js';
import { icon } from '../controls/icon.js';
import '../controls/menu.js';
import type { MenuItem } from '../controls/menu.js';
import { ROW_HEIGHT, RowScroller } from '../controls/row-scroller.js';
import { editResource } from '../state/document-editing.js';
import { Latest } from '../model/latest.js';
import {
  deleteResource,
  downloadResource,
  renameResource,
  viewResource,
  type Resource,
} from '../state/resource-actions.js';
import { base, column } from '../theme/base.js';
import { Panel } from '../panel/panel.js';

type Page = RowPage<ResourceRow> & { readonly database: string };

const MAX_INDENT = 6;

/** The resources of the open database, as a virtual list of folders with a filter. */
class ResourceList extends Panel {
  static override styles = [
    base,
    column,
    css`
      .list {
        flex: 1 1 0;
        overflow: auto;
        overflow-anchor: none;
      }
      [role='listitem'] {
        display: flex;
        align-items: center;
        height: ${ROW_HEIGHT}px;
      }
      [role='listitem'] > button {
        flex: 1;
        gap: 8px;
        justify-content: start;
        height: 100%;
        font-weight: 400;
      }
      input {
        flex: none;
        margin: 0 0 4px 2px;
      }
      small {
        margin-left: auto;
        color: var(--_muted);
        font-size: 11px;
      }
      p {
        padding: 4px 10px;
      }
      .icon {
        color: var(--_muted);
      }
    `,
  ];

  @state() private filter = '';
  readonly #scroller = new RowScroller(this, () => this.#load());
  readonly #page = new Latest<Page>(() => this.requestUpdate());
  /** Whether each is open, for the folders that the user has pressed. */
  #folders = new Map<string, boolean>();
  #loaded?: { revision: number; database?: string };

  protected override willUpdate(): void {
    const { revision, database } = this.workbench;
    const loaded = this.#loaded;
    this.#loaded = { revision, database };
    if (loaded?.database !== database) this.#filterBy('');
    else if (loaded?.revision !== revision) this.#load();
  }

  override render(): TemplateResult {
    const page = this.#page.value;
    const start = page?.start ?? 0;
    // Keys keep the focus on its resource while the list scrolls.
    const rows = repeat(
      page?.rows ?? [],
      (_, index) => start + index,
      (row) => this.#renderRow({ ...row, database: page?.database ?? '' }),
    );
    const { databases, database } = this.workbench;
    const count = databases.find(({ name }) => name === database)?.resources ?? 0;
    return html`
      <input
        type="search"
        aria-label="Filter the resources"
        placeholder="Filter"
        autocapitalize="off"
        spellcheck="false"
        ?hidden=${count < 2 && this.filter === ''}
        .value=${this.filter}
        @input=${(event: Event) => this.#filterBy(valueOf(event))}
      />
      ${this.filter && page?.total === 0 ? html`<p class="muted" role="status">No path has that.</p>` : ''}
      <div class="list" ${ref(this.#scroller.attach)} @scroll=${this.#scroller.measure}>
        ${this.#scroller.render(start, html`<div role="list" aria-label="Resources">${rows}</div>`)}
      </div>
    `;
  }

  #filterBy(filter: string): void {
    this.filter = filter;
    this.#folders = new Map();
    this.#scroller.moveTo(0);
    this.#load();
  }

  #load(): void {
    this.#page.ask(async () => {
      const { exploration, database = '' } = this.workbench;
      const request = {
        ...this.#scroller.window,
        filter: this.filter.trim(),
        folders: this.#folders,
      };
      const page = await exploration.ask('resources', request);
      this.#scroller.total = page.total;
      return { ...page, database };
    });
  }

  #renderRow(resource: Resource): TemplateResult {
    const { path, name, type, size, depth, open } = resource;
    const isFolder = type === 'folder';
    const counted = isFolder ? 'resource' : 'node';
    const amount = isFolder || type === 'xml' ? plural(size, counted) : formatBytes(size);
    const toggle = (): void => {
      this.#folders.set(path, !open);
      this.#load();
    };
    const shape = { folder: open ? FolderOpen : Folder, xml: FileCode, binary: File, value: File }[
      type
    ];
    return html`<div role="listitem" aria-level=${depth + 1}>
      <button
        title="${path}, ${amount}"
        aria-expanded=${open ?? nothing}
        .style=${`padding-left: ${9 + 12 * Math.min(depth, MAX_INDENT)}px`}
        @click=${isFolder ? toggle : this.doing(viewResource, resource)}
      >
        ${icon(shape)}<span class="clipped">${name}</span>
        ${isFolder ? html`<small>${formatCount(size)}</small>` : ''}
      </button>
      <xylite-menu label="Actions for ${path}" .items=${this.#menu(resource)}></xylite-menu>
    </div>`;
  }

  #menu(resource: Resource): MenuItem[] {
    const disabled = this.workbench.readOnly;
    const view = { label: 'View', icon: Eye, action: this.doing(viewResource, resource) };
    const rename = {
      label: 'Rename…',
      icon: TextCursorInput,
      disabled,
      action: this.doing(renameResource, resource),
    };
    const remove = {
      label: 'Delete…',
      icon: Trash,
      disabled,
      action: this.doing(deleteResource, resource),
    };
    if (resource.type === 'folder') return [view, rename, remove];
    const cannotEdit = disabled || resource.type !== 'xml';
    return [
      view,
      {
        label: 'Edit',
        icon: Pencil,
        disabled: cannotEdit,
        action: this.doing(editResource, resource),
      },
      rename,
      { label: 'Download', icon: Download, action: this.doing(downloadResource, resource) },
      remove,
    ];
  }
}

define('xylite-resource-list', ResourceList);
