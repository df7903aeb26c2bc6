import { css, html, nothing, type TemplateResult } from 'lit';
import { define } from '../controls/define.js';
import { DialogElement } from './dialog.js';

const SHORTCUTS: Record<string, Record<string, string>> = {
  Everywhere: {
    'Ctrl+Enter': "Run the editor's text",
    Esc: 'Stop a query',
    F6: 'Go to the input bar',
    'Alt+← →': 'Back and forward in the views',
    'Alt+↑, Alt+Home': 'Up, and to the root',
  },
  Editor: {
    'Ctrl+Space': 'Complete',
    'Ctrl+Shift+Enter': 'Run the selection',
    'Shift+Alt+F': 'Format',
    'Ctrl+K': 'Comment out',
    'Ctrl+F': 'Find and replace',
    'Ctrl+.': 'Go to the error',
    'Ctrl+O, Ctrl+S': 'Open and save',
  },
  Views: {
    '← ↑ → ↓': 'Move among the nodes',
    Space: 'Select a row; with Shift, add it',
    'Enter, Backspace': 'Go into a node, and out',
    'F2, Shift+F2': 'Edit and rename the selection',
    'Insert, Delete': 'Insert at it, and delete it',
    'Ctrl+Z': 'Undo the last update',
  },
};

/** The playground's own page names its licence file. A page that embeds the element has none. */
function licensesLink(): TemplateResult | typeof nothing {
  const link = document.querySelector<HTMLLinkElement>('link#xylite-licenses');
  if (!link) return nothing;
  return html`<p class="muted">
    <a href=${link.href} target="_blank">Third-party licences</a>
  </p>`;
}

class HelpDialog extends DialogElement {
  static override styles = [
    DialogElement.styles,
    css`
      dl {
        display: grid;
        grid-template-columns: 140px 1fr;
        gap: 5px 12px;
        margin-top: -8px;
      }
      a {
        color: inherit;
      }
      kbd {
        font: 12px var(--_mono);
      }
    `,
  ];

  protected readonly heading = 'Keyboard shortcuts';

  protected renderBody(): TemplateResult {
    const sections = Object.entries(SHORTCUTS).map(
      ([title, keys]) =>
        html`<h3 class="heading">${title}</h3>
          <dl>
            ${Object.entries(keys).map(
              ([key, effect]) =>
                html`<dt><kbd>${key}</kbd></dt>
                  <dd>${effect}</dd>`,
            )}
          </dl>`,
    );
    return html`${sections}
      <p class="muted">On a Mac, use ⌘ for Ctrl.</p>
      ${licensesLink()}`;
  }
}

define('xylite-help-dialog', HelpDialog);
