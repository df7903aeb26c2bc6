import { css, html, type TemplateResult } from 'lit';
import { define } from '../controls/define.js';
import type { Example } from '../samples/example.js';
import { GALLERY } from '../samples/gallery.js';
import { openExample } from '../state/examples.js';
import { DialogElement } from './dialog.js';

class GalleryDialog extends DialogElement {
  static override styles = [
    DialogElement.styles,
    css`
      dialog {
        --width: 900px;
      }
      .topics {
        columns: 250px;
        column-gap: 14px;
      }
      section {
        padding-bottom: 14px;
        break-inside: avoid;
      }
      h3.heading {
        margin: 0 10px 4px;
        padding-bottom: 4px;
        border-bottom: 1px solid var(--_border);
        color: var(--_accent);
      }
      section button {
        display: block;
        width: 100%;
        height: auto;
        padding: 6px 9px;
        text-align: start;
        white-space: normal;
      }
      section b {
        display: block;
        font-weight: 600;
      }
      section span {
        font-size: 12px;
        font-weight: 400;
      }
      .body {
        padding: 0 10px 10px;
      }
      .body > p {
        padding: 0 10px;
      }
    `,
  ];

  protected readonly heading = 'Examples';

  protected renderBody(): TemplateResult {
    const topics = new Set(GALLERY.map(({ topic }) => topic));
    return html`<p class="muted">
        Each opens in a tab and runs, most on the sample database of trees.
      </p>
      <div class="topics">${[...topics].map((topic) => this.#renderTopic(topic))}</div>`;
  }

  #renderTopic(topic: string): TemplateResult {
    const examples = GALLERY.filter((example) => example.topic === topic);
    return html`<section>
      <h3 class="heading">${topic}</h3>
      ${examples.map((example) => this.#renderExample(example))}
    </section>`;
  }

  #renderExample(example: Example): TemplateResult {
    const choose = (): void => {
      this.close();
      void this.doing(openExample, example)();
    };
    return html`<button @click=${choose}>
      <b>${example.title}</b> <span class="muted">${example.summary}</span>
    </button>`;
  }
}

define('xylite-gallery-dialog', GalleryDialog);
