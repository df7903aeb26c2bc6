import {
  acceptCompletion,
  autocompletion,
  closeBrackets,
  closeBracketsKeymap,
  type CompletionContext,
  type CompletionSource,
} from '@codemirror/autocomplete';
import { defaultKeymap, history, historyKeymap, toggleComment } from '@codemirror/commands';
import { xml } from '@codemirror/lang-xml';
import { bracketMatching } from '@codemirror/language';
import { nextDiagnostic, setDiagnostics } from '@codemirror/lint';
import { searchKeymap } from '@codemirror/search';
import { Annotation, Compartment, EditorState, type Extension } from '@codemirror/state';
import {
  EditorView,
  highlightActiveLine,
  keymap,
  lineNumbers,
  placeholder,
} from '@codemirror/view';
import { css, LitElement, type PropertyValues } from 'lit';
import { property } from 'lit/decorators.js';
import type { Language } from '../../index.js';
import { define } from '../controls/define.js';
import { emit } from '../controls/events.js';
import type { Exploration, Outcome } from '../model/exploration.js';
import { failureOf, type Failure } from '../model/failure.js';
import { Watch } from '../model/model.js';
import { base, column } from '../theme/base.js';
import { codeTheme, highlighting } from './code-theme.js';
import { commands } from './command-language.js';
import { completeCommand, completeXQuery } from './completion.js';
import { diagnosticsOf } from './diagnostics.js';
import { xquery } from './xquery-language.js';

/** How long typing must pause before the text is checked, in milliseconds. */
const CHECK_DELAY = 300;

/** Marks a change that came through the `text` property. */
const fromOutside = Annotation.define<true>();

const LABELS: Record<Language, string> = {
  xquery: 'XQuery',
  search: 'Keywords',
  commands: 'Command script',
  xml: 'XML document',
};

/** A code editor. It sends `edit` with the new text, and `run`. */
export class Editor extends LitElement {
  static override styles = [
    base,
    column,
    css`
      .cm-content:focus-visible {
        outline: none;
      }
    `,
  ];

  @property({ attribute: false }) exploration!: Exploration;
  @property() text = '';
  @property() language: Language = 'xquery';
  @property({ attribute: false }) variables: Readonly<Record<string, unknown>> = {};
  @property({ attribute: false }) namespaces?: Readonly<Record<string, string>>;
  /** Whose text this is. Each owner has its own undo history and cursor. */
  @property({ attribute: false }) owner: object = this;

  readonly #states = new WeakMap<object, EditorState>();
  readonly #language = new Compartment();
  #view?: EditorView;
  #checkTimer?: ReturnType<typeof setTimeout>;
  #marked?: Outcome;

  constructor() {
    super();
    new Watch(this, () => [this.exploration]);
  }

  override focus(): void {
    void this.updateComplete.then(() => this.#view?.focus());
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    clearTimeout(this.#checkTimer);
    if (this.#view) this.#states.set(this.owner, this.#view.state);
    this.#view?.destroy();
    this.#view = undefined;
  }

  /** Puts the cursor where a failure points. */
  goTo(failure: Failure): void {
    const view = this.#view;
    const [place] = view ? diagnosticsOf(view.state.doc, failure) : [];
    if (place) view?.dispatch({ selection: { anchor: place.from }, scrollIntoView: true });
    view?.focus();
  }

  protected override updated(changes: PropertyValues<this>): void {
    if (!this.isConnected) return;
    const previousOwner = changes.get('owner');
    if (this.#view && previousOwner) {
      this.#states.set(previousOwner, this.#view.state);
      this.#view.setState(this.#stateOfOwner());
    }
    const root = this.renderRoot as ShadowRoot;
    const view = (this.#view ??= new EditorView({
      root,
      parent: root,
      state: this.#stateOfOwner(),
    }));
    if (changes.has('language') || changes.has('owner')) {
      view.dispatch({ effects: this.#language.reconfigure(this.#languageSupport()) });
      this.#checkSoon();
    }
    if (changes.has('text') && !view.state.toText(this.text).eq(view.state.doc)) {
      const whole = { from: 0, to: view.state.doc.length, insert: this.text };
      view.dispatch({ changes: whole, annotations: fromOutside.of(true) });
    }
    const { outcome } = this.exploration;
    if (outcome !== this.#marked && outcome?.run.text === this.text) {
      clearTimeout(this.#checkTimer);
      this.#mark(outcome.failure);
    }
    this.#marked = outcome;
  }

  #stateOfOwner(): EditorState {
    const kept = this.#states.get(this.owner);
    if (kept?.doc.toString() === this.text) return kept;
    return EditorState.create({ doc: this.text, extensions: this.#extensions() });
  }

  #extensions(): Extension {
    const run = (): boolean => {
      emit(this, 'run');
      return true;
    };
    return [
      lineNumbers(),
      history(),
      highlightActiveLine(),
      bracketMatching(),
      closeBrackets(),
      EditorView.lineWrapping,
      codeTheme,
      highlighting,
      this.#language.of(this.#languageSupport()),
      // For every language: CodeMirror's timers outlive this extension, and would throw without it.
      autocompletion({
        override: [(context) => this.#complete(context)],
        icons: false,
        maxRenderedOptions: 40,
      }),
      keymap.of([
        { key: 'Mod-Enter', run },
        { key: 'Ctrl-Enter', run },
        { key: 'Mod-k', run: toggleComment },
        { key: 'Mod-.', run: nextDiagnostic },
        { key: 'Tab', run: acceptCompletion },
        ...closeBracketsKeymap,
        ...defaultKeymap,
        ...searchKeymap,
        ...historyKeymap,
      ]),
      EditorView.updateListener.of((update) => {
        if (!update.docChanged) return;
        const wasSet = update.transactions.some((change) => change.annotation(fromOutside));
        if (!wasSet) emit(this, 'edit', update.state.doc.toString());
        this.#checkSoon();
      }),
    ];
  }

  #languageSupport(): Extension {
    const label = LABELS[this.language];
    const common = [
      EditorView.contentAttributes.of({ 'aria-label': label, tabindex: '0' }),
      placeholder(label),
    ];
    if (this.language === 'xml') return [common, xml()];
    return [common, this.language === 'commands' ? commands : xquery];
  }

  #complete(context: CompletionContext): ReturnType<CompletionSource> {
    if (this.language === 'xml') return null;
    const complete = this.language === 'commands' ? completeCommand : completeXQuery;
    return complete(context, {
      known: () => this.exploration.ask('completions', {}).catch(() => undefined),
      variables: () => Object.keys(this.variables),
    });
  }

  #checkSoon(): void {
    clearTimeout(this.#checkTimer);
    this.#checkTimer = setTimeout(() => void this.#check(), CHECK_DELAY);
  }

  async #check(): Promise<void> {
    const { text, language, variables, namespaces, exploration } = this;
    const failure = await exploration
      .ask('check', { text, language }, { variables, namespaces })
      .then(() => undefined, failureOf);
    const { outcome } = exploration;
    if (text !== this.text) return;
    // A run finds errors that a check cannot.
    if (outcome?.run.text === text) this.#mark(outcome.failure);
    else this.#mark(text.trim() === '' ? undefined : failure);
  }

  #mark(failure: Failure | undefined): void {
    const view = this.#view;
    view?.dispatch(setDiagnostics(view.state, diagnosticsOf(view.state.doc, failure)));
  }
}

define('xylite-editor', Editor);
