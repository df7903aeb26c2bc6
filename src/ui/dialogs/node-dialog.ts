import { css, html, type TemplateResult } from 'lit';
import { property, state } from 'lit/decorators.js';
import { Plus, X } from 'lucide';
import type { EditTarget, NamedValue, NodeEdit, NodeInsertion, TextField } from '../../index.js';
import { define } from '../controls/define.js';
import { dropDown } from '../controls/drop-down.js';
import { valueOf } from '../controls/events.js';
import { plural } from '../controls/format.js';
import { icon } from '../controls/icon.js';
import { notice } from '../controls/notice.js';
import { tool } from '../controls/tool.js';
import { failureOf, type Failure } from '../model/failure.js';
import type { NodeDialogKind } from '../state/dialogs.js';
import { DialogElement, field } from './dialog.js';

const KINDS: [NodeInsertion['kind'], string][] = [
  ['element', 'Element'],
  ['attribute', 'Attribute'],
  ['text', 'Text'],
  ['comment', 'Comment'],
  ['xml', 'XML'],
];

const PLACES: [NodeInsertion['place'], string][] = [
  ['last', 'Inside, at the end'],
  ['first', 'Inside, at the start'],
  ['before', 'Before'],
  ['after', 'After'],
];

const WORDS = {
  insert: { heading: 'Insert at', button: 'Insert' },
  rename: { heading: 'Rename', button: 'Rename' },
  set: { heading: 'Edit', button: 'Save' },
};

/** Inserts at, renames or edits the selected nodes. After a failure it keeps what was typed. */
class NodeDialog extends DialogElement {
  static override styles = [
    DialogElement.styles,
    css`
      dialog {
        --width: 460px;
        margin-top: 14dvh;
        max-height: 80dvh;
      }
      .pair,
      .attributes {
        display: grid;
        grid-template-columns: 1fr 1fr;
        gap: 8px;
      }
      .attributes {
        grid-template-columns: 2fr 3fr auto;
        gap: 4px;
        align-items: center;
      }
      .child {
        display: grid;
        grid-template-columns: 2fr 3fr 28px;
        gap: 4px;
      }
      .child span {
        text-indent: 9px;
      }
      .attributes > :is(span, .add) {
        grid-column: 1 / -1;
        justify-self: start;
        font-weight: 500;
      }
    `,
  ];

  @property() action: NodeDialogKind = 'set';
  @property({ attribute: false }) target!: EditTarget;
  @state() private edit!: NodeEdit;
  @state() private failure?: Failure;
  #isSending = false;

  protected get heading(): string {
    const { ids, name, kind } = this.target;
    const isOne = ids.length === 1 || this.action === 'set';
    const subject = isOne ? name || kind.replace('-node', '') : plural(ids.length, 'node');
    return `${WORDS[this.action].heading} ${subject}`;
  }

  get #hasChildren(): boolean {
    return this.target.kind === 'element' || this.target.kind === 'document-node';
  }

  protected override willUpdate(): void {
    if (this.hasUpdated) return;
    const { action, target } = this;
    const place = this.#hasChildren ? 'last' : 'after';
    if (action === 'insert') this.edit = { action, kind: 'element', place, name: '', value: '' };
    else if (action === 'rename') this.edit = { action, name: target.name };
    else this.edit = { action, attributes: target.attributes, fields: target.fields };
  }

  protected renderBody(): TemplateResult {
    return html`<form @submit=${this.#submit} @keydown=${this.#keyPressed}>
      ${this.#renderFields(this.edit)} ${this.failure && notice(this.failure)}
      <div class="buttons">
        <button type="button" class="outlined" @click=${this.close}>Cancel</button>
        <button class="primary">${WORDS[this.action].button}</button>
      </div>
    </form>`;
  }

  #renderFields(edit: NodeEdit): unknown {
    if (edit.action === 'insert') return this.#renderInsertion(edit);
    if (edit.action === 'rename') return this.#renderName(edit.name);
    if (edit.action !== 'set') return undefined;
    const { kind, text } = this.target;
    const textField =
      text === undefined
        ? this.#renderChildren(edit.fields ?? [])
        : field(
            'Text',
            textArea(text, (typed) => this.#change({ text: typed }), true),
          );
    return [kind === 'element' ? this.#renderAttributes(edit.attributes) : '', textField];
  }

  #renderChildren(fields: readonly TextField[]): TemplateResult {
    if (fields.length === 0) {
      return html`<p class="muted">
        To edit what is inside, select it, or edit the whole resource.
      </p>`;
    }
    const row = (child: TextField, index: number): TemplateResult => {
      const set = (event: Event): void =>
        this.#change({ fields: fields.with(index, { ...child, value: valueOf(event) }) });
      const isFirst = index === 0 && this.target.attributes.length === 0;
      return html`<label class="child">
        <span class="clipped">${child.name}</span>
        <input ?autofocus=${isFirst} .value=${child.value} @input=${set} />
      </label>`;
    };
    return html`<div class="field" role="group" aria-label="Children">
      <span>Children</span>${fields.map(row)}
    </div>`;
  }

  #renderName(name: string): TemplateResult {
    return field(
      'Name',
      html`<input
        autofocus
        required
        autocapitalize="off"
        spellcheck="false"
        .value=${name}
        @input=${(event: Event) => this.#change({ name: valueOf(event).trim() })}
      />`,
    );
  }

  #renderInsertion({ kind, place, name, value }: NodeInsertion): TemplateResult {
    const places = this.#hasChildren ? PLACES : PLACES.slice(2);
    const kindField = dropDown('Kind', KINDS, kind, (chosen) => this.#change({ kind: chosen }));
    const placeField = dropDown('Place', places, place, (chosen) =>
      this.#change({ place: chosen }),
    );
    const label = { xml: 'Markup', attribute: 'Value' }[kind as string] ?? 'Text';
    return html`
      <div class="pair">
        ${field('Kind', kindField)}${kind === 'attribute' ? '' : field('Place', placeField)}
      </div>
      ${kind === 'element' || kind === 'attribute' ? this.#renderName(name) : ''}
      ${field(
        label,
        textArea(value, (typed) => this.#change({ value: typed }), false),
      )}
    `;
  }

  #renderAttributes(attributes: readonly NamedValue[]): TemplateResult {
    const row = (attribute: NamedValue, index: number): TemplateResult => {
      const input = (part: keyof NamedValue, label: string): TemplateResult =>
        html`<input
          aria-label=${label}
          placeholder=${part}
          ?required=${part === 'name'}
          ?autofocus=${part === 'value' && index === 0 && !this.target.text}
          autocapitalize="off"
          spellcheck="false"
          .value=${attribute[part]}
          @input=${(event: Event) =>
            this.#change({
              attributes: attributes.with(index, { ...attribute, [part]: valueOf(event) }),
            })}
        />`;
      const name = attribute.name || `attribute ${index + 1}`;
      const remove = (): Promise<void> =>
        this.#setAttributes(attributes.toSpliced(index, 1), '.add');
      return html`${input('name', `Name of attribute ${index + 1}`)}${input('value', `Value of ${name}`)}
      ${tool(X, `Remove ${name}`, remove)}`;
    };
    const add = (): Promise<void> =>
      this.#setAttributes([...attributes, { name: '', value: '' }], 'input:nth-last-of-type(2)');
    return html`<div class="attributes" role="group" aria-label="Attributes">
      <span>Attributes</span>${attributes.map(row)}
      <button type="button" class="add muted" @click=${add}>${icon(Plus)}Add an attribute</button>
    </div>`;
  }

  async #setAttributes(attributes: readonly NamedValue[], focused: string): Promise<void> {
    this.#change({ attributes });
    await this.updateComplete;
    this.renderRoot.querySelector<HTMLElement>(`.attributes ${focused}`)?.focus();
  }

  #change(change: Partial<NodeEdit>): void {
    this.edit = { ...this.edit, ...change } as NodeEdit;
    this.failure = undefined;
  }

  /** Enter alone starts a new line in a text. */
  #keyPressed(event: KeyboardEvent): void {
    if (event.key !== 'Enter' || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    (event.currentTarget as HTMLFormElement).requestSubmit();
  }

  async #submit(event: Event): Promise<void> {
    event.preventDefault();
    if (this.#isSending) return;
    this.#isSending = true;
    try {
      this.workbench.say(await this.workbench.updates.edit(this.target, this.edit));
      this.close();
    } catch (error) {
      this.failure = failureOf(error);
      this.#isSending = false;
    }
  }
}

function textArea(
  text: string,
  change: (text: string) => void,
  autofocus: boolean,
): TemplateResult {
  return html`<textarea
    rows="4"
    spellcheck="false"
    ?autofocus=${autofocus}
    .value=${text}
    @input=${(event: Event) => change(valueOf(event))}
  ></textarea>`;
}

define('xylite-node-dialog', NodeDialog);
