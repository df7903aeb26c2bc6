import { css, html, type TemplateResult } from 'lit';
import { ref } from 'lit/directives/ref.js';
import { repeat } from 'lit/directives/repeat.js';
import { Download, Eye, File, FileCode, Pencil, TextCursorInput, Trash } from 'lucide';
import { define } from '../controls/define.js';
import { formatBytes, plural } from '../controls/format.js';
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

interface Page {
  readonly start: number;
  readonly resources: readonly Resource[];
}

/** The resources of the open database, as a virtual list. */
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
      .icon {
        color: var(--_muted);
      }
    `,
  ];

  readonly #scroller = new RowScroller(this, () => this.#load());
  readonly #page = new Latest<Page>(() => this.requestUpdate());
  #loadedFor = '';

  protected override willUpdate(): void {
    const { revision, database } = this.workbench;
    if (this.#loadedFor === `${revision} ${database}`) return;
    this.#loadedFor = `${revision} ${database}`;
    this.#load();
  }

  override render(): TemplateResult {
    const { start = 0, resources = [] } = this.#page.value ?? {};
    // Keys keep the focus on its resource while the list scrolls.
    const rows = repeat(
      resources,
      (_, index) => start + index,
      (resource) => this.#renderResource(resource),
    );
    return html`<div class="list" ${ref(this.#scroller.attach)} @scroll=${this.#scroller.measure}>
      ${this.#scroller.render(start, html`<div role="list" aria-label="Resources">${rows}</div>`)}
    </div>`;
  }

  #load(): void {
    this.#page.ask(async () => {
      const { store, database = '' } = this.workbench;
      const { start, count } = this.#scroller.window;
      const { total, resources } = await store
        .db(database)
        .resources({ offset: start, limit: count });
      this.#scroller.total = total;
      return { start, resources: resources.map((resource) => ({ ...resource, database })) };
    });
  }

  #renderResource(resource: Resource): TemplateResult {
    const { path, type, size } = resource;
    const amount = type === 'xml' ? plural(size, 'node') : formatBytes(size);
    return html`<div role="listitem">
      <button title="${path}, ${amount}" @click=${this.doing(viewResource, resource)}>
        ${icon(type === 'xml' ? FileCode : File)}<span class="clipped">${path}</span>
      </button>
      <xylite-menu label="Actions for ${path}" .items=${this.#menu(resource)}></xylite-menu>
    </div>`;
  }

  #menu(resource: Resource): MenuItem[] {
    const disabled = this.workbench.readOnly;
    const cannotEdit = disabled || resource.type !== 'xml';
    return [
      { label: 'View', icon: Eye, action: this.doing(viewResource, resource) },
      {
        label: 'Edit',
        icon: Pencil,
        disabled: cannotEdit,
        action: this.doing(editResource, resource),
      },
      {
        label: 'Rename…',
        icon: TextCursorInput,
        disabled,
        action: this.doing(renameResource, resource),
      },
      { label: 'Download', icon: Download, action: this.doing(downloadResource, resource) },
      { label: 'Delete…', icon: Trash, disabled, action: this.doing(deleteResource, resource) },
    ];
  }
}

define('xylite-resource-list', ResourceList);
