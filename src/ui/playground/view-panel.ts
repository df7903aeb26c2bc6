import { css, html, type TemplateResult } from 'lit';
import { property } from 'lit/decorators.js';
import { Rows2, X } from 'lucide';
import type { ViewType } from '../model/element-types.js';
import '../components/view-element.js';
import { define } from '../controls/define.js';
import { tabs, tabStyles } from '../controls/tabs.js';
import { tool } from '../controls/tool.js';
import { actionForKey } from '../state/node-actions.js';
import { base, column } from '../theme/base.js';
import { VIEW_TYPES } from '../views/view-types.js';
import { card, Panel } from '../panel/panel.js';

/** One visualisation, with tabs to choose which. */
class ViewPanel extends Panel {
  static override styles = [
    base,
    column,
    card,
    tabStyles,
    css`
      .top {
        container-type: inline-size;
      }
      @container (width < 600px) {
        [role='tab'] .icon {
          display: none;
        }
        [role='tab'] {
          padding: 0 7px;
        }
      }
      @container (width < 420px) {
        [role='tab'] .icon {
          display: block;
        }
        [aria-selected='false'] span {
          display: none;
        }
      }
    `,
  ];

  /** 0 for the upper panel, 1 for the lower. */
  @property({ type: Number }) position = 0;
  /** Whether there is no room for a second panel. */
  @property({ type: Boolean }) alone = false;

  override render(): TemplateResult {
    const { workbench, position } = this;
    const { views } = workbench.settings;
    const type = views[position];
    const show = (changed: readonly ViewType[]): void => workbench.configure({ views: changed });
    const second = type === 'table' ? 'treemap' : 'table';
    const toggle =
      views.length > 1
        ? tool(X, 'Close this view', () => show(views.toSpliced(position, 1)))
        : tool(Rows2, 'Add a second view', () => show([type, second]));
    const label = position === 0 ? 'View' : 'Second view';
    return html`
      <div class="bar top">
        ${tabs(label, VIEW_TYPES, type, (chosen) => show(views.with(position, chosen)))}
        <span class="spacer"></span>${this.alone ? '' : toggle}
      </div>
      <xylite-view
        .type=${type}
        .link=${workbench.exploration}
        @keydown=${this.#keyPressed}
      ></xylite-view>
    `;
  }

  #keyPressed(event: KeyboardEvent): void {
    const isOnNodes = (event.composedPath()[0] as Element).matches('canvas, .list, .page');
    const action = isOnNodes && !event.repeat && !this.workbench.readOnly && actionForKey(event);
    if (!action) return;
    event.preventDefault();
    void this.doing(action)();
  }
}

define('xylite-view-panel', ViewPanel);
