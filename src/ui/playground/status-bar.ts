import { css, html, type TemplateResult } from 'lit';
import { state } from 'lit/decorators.js';
import { ScanSearch, X } from 'lucide';
import { define } from '../controls/define.js';
import { formatCount } from '../controls/format.js';
import { copyTool, tool } from '../controls/tool.js';
import { copy } from '../files/clipboard.js';
import { base } from '../theme/base.js';
import { Panel } from '../panel/panel.js';

/** The selection, with its path. */
class StatusBar extends Panel {
  static override styles = [
    base,
    css`
      .bar {
        gap: 0;
        min-height: 34px;
        padding: 2px 8px 0;
        font-size: 12px;
      }
      code {
        margin-right: 6px;
        color: var(--_selection);
      }
    `,
  ];

  @state() private copiedPath?: string;

  override render(): TemplateResult {
    const { exploration } = this.workbench;
    const { firstSelected: node, selected } = exploration.status;
    if (!node) {
      return html`<p class="bar muted">
        Select a node to see it in all views. Double-click goes into it.
      </p>`;
    }
    const copyPath = async (): Promise<void> => {
      await copy(node.path);
      this.copiedPath = node.path;
    };
    return html`<div class="bar">
      <code class="clipped" aria-label="Selected node" role="status">${node.path}</code>
      <span class="muted">${selected > 1 ? `+${formatCount(selected - 1)}` : ''}</span>
      <span class="spacer"></span>
      ${copyTool('Copy the path', this.copiedPath === node.path, this.doing(copyPath))}
      ${tool(ScanSearch, 'Show only the selection', () => exploration.navigate('selection'))}
      ${tool(X, 'Clear the selection', () => exploration.select(undefined))}
    </div>`;
  }
}

define('xylite-status-bar', StatusBar);
