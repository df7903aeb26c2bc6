import { css, html, type TemplateResult } from 'lit';
import { state } from 'lit/decorators.js';
import { Pencil, Plus, ScanSearch, TextCursorInput, Trash, Undo2, X } from 'lucide';
import type { NodeDescription } from '../../index.js';
import { define } from '../controls/define.js';
import { formatCount } from '../controls/format.js';
import { icon } from '../controls/icon.js';
import { copyTool, tool } from '../controls/tool.js';
import { copy } from '../files/clipboard.js';
import { Watch } from '../model/model.js';
import { changeNodes, deleteNodes, undoUpdate } from '../state/node-actions.js';
import { describeUpdate } from '../state/updates.js';
import { base } from '../theme/base.js';
import { Panel } from '../panel/panel.js';

/** The selection with its path, the ways to change it, and the way back. */
class StatusBar extends Panel {
  static override styles = [
    base,
    css`
      .bar {
        flex-wrap: wrap;
        gap: 0;
        justify-content: end;
        min-height: 34px;
        padding: 2px 8px 0;
        font-size: 12px;
      }
      .subject {
        display: flex;
        flex: 1 1 170px;
        min-width: 0;
      }
      code {
        margin-right: 6px;
        color: var(--_selection);
      }
      [role='group'] {
        display: flex;
        margin-left: 4px;
        padding-left: 4px;
        border-left: 1px solid var(--_border);
      }
    `,
  ];

  @state() private copiedPath?: string;

  constructor() {
    super();
    new Watch(this, () => [this.workbench.updates]);
  }

  override render(): TemplateResult {
    const { exploration, updates, readOnly } = this.workbench;
    const node = exploration.status.firstSelected;
    const advice = `Select a node to see it in all views${readOnly ? '' : ' or to change it'}. Double-click goes into it.`;
    const undo = html`<button
      title="Undo: ${describeUpdate(updates.undoable)}"
      @click=${this.doing(undoUpdate)}
    >
      ${icon(Undo2)}Undo
    </button>`;
    return html`<div class="bar">
      ${node ? this.#renderSelection(node) : html`<p class="subject muted">${advice}</p>`}
      ${node && !readOnly ? this.#renderChanges(node) : ''}
      ${updates.undoable && !readOnly ? undo : ''}
    </div>`;
  }

  #renderSelection({ path }: NodeDescription): TemplateResult {
    const { exploration } = this.workbench;
    const { selected } = exploration.status;
    const copyPath = async (): Promise<void> => {
      await copy(path);
      this.copiedPath = path;
    };
    return html`
      <p class="subject">
        <code class="clipped" aria-label="Selected node" role="status">${path}</code>
        <span class="muted">${selected > 1 ? `+${formatCount(selected - 1)}` : ''}</span>
      </p>
      ${copyTool('Copy the path', this.copiedPath === path, this.doing(copyPath))}
      ${tool(ScanSearch, 'Show only the selection', () => exploration.navigate('selection'))}
      ${tool(X, 'Clear the selection', () => exploration.select(undefined))}
    `;
  }

  #renderChanges({ path, name }: NodeDescription): TemplateResult {
    const isDocument = path === '/';
    const hasNoName = isDocument || name === 'text()' || name === 'comment()';
    const isMany = this.workbench.exploration.status.selected > 1;
    return html`<div role="group" aria-label="Change the selection">
      ${tool(Plus, 'Insert a node', this.doing(changeNodes, 'insert'))}
      ${tool(Pencil, 'Edit the node', this.doing(changeNodes, 'set'), { disabled: isDocument || isMany })}
      ${tool(TextCursorInput, 'Rename the selection', this.doing(changeNodes, 'rename'), { disabled: hasNoName })}
      ${tool(Trash, 'Delete the selection', this.doing(deleteNodes), { disabled: isDocument })}
    </div>`;
  }
}

define('xylite-status-bar', StatusBar);
