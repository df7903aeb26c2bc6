import { css, html, type TemplateResult } from 'lit';
import { define } from '../controls/define.js';
import '../editor/editor.js';
import { card, Panel } from '../panel/panel.js';
import { inputTab } from '../state/project.js';
import { base, column } from '../theme/base.js';

/** The document that the stylesheet in the editor transforms, in the place of the views. */
class InputPanel extends Panel {
  static override styles = [
    base,
    column,
    card,
    css`
      .top {
        gap: 8px;
        padding-left: 14px;
      }
    `,
  ];

  override render(): TemplateResult | undefined {
    const { workbench } = this;
    const tab = inputTab(workbench.tabs);
    if (!tab) return undefined;
    const edited = ({ detail: text }: CustomEvent<string>): void => {
      workbench.tabs.update({ text, edited: true }, tab);
      workbench.runIfRealtime();
    };
    return html`<div class="bar top">
        <span class="heading">Input</span><span class="clipped">${tab.name}</span>
      </div>
      <xylite-editor
        language="xml"
        .exploration=${workbench.exploration}
        .owner=${tab}
        .name=${tab.name}
        .text=${tab.text}
        @edit=${edited}
        @run=${() => workbench.runTab()}
      ></xylite-editor>`;
  }
}

define('xylite-input-panel', InputPanel);
