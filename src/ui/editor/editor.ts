import { acceptCompletion, closeBrackets, closeBracketsKeymap } from '@codemirror/autocomplete';
import {
  defaultKeymap,
  history,
  historyKeymap,
  isolateHistory,
  toggleComment,
} from '@codemirror/commands';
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
import type { Language, Source, SourceFile } from '../../index.js';
import { define } from '../controls/define.js';
import { emit } from '../controls/events.js';
import type { Exploration, Outcome } from '../model/exploration.js';
import { failureOf, isNamed, type Failure } from '../model/failure.js';
import { Watch } from '../model/model.js';
import { base, column } from '../theme/base.js';
import { assistance } from './assistance.js';
import { codeTheme, highlighting } from './code-theme.js';
import { diagnosticsOf } from './diagnostics.js';
import type { Surroundings } from './known-functions.js';
import { LANGUAGES, type EditorLanguage } from './languages.js';
import type { Span } from './syntax/tokens.js';

/** How long typing must pause before the text is checked, in milliseconds. */
const CHECK_DELAY = 300;

/** Marks a change that came through the `text` property. */
const fromOutside = Annotation.define<true>();

/** The other texts that an editor's text can refer to. */
export interface Project {
  files(): readonly SourceFile[];
  /** What is checked in the text's place, if anything is. */
  checked(): Source | undefined;
}

/** A code editor. It sends `edit` with the new text, `run`, and `selection` with whether there is one. */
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
  @property() language: EditorLanguage = 'xquery';
  /** What queries call this text, and so errors too. */
  @property() name?: string;
  @property({ attribute: false }) project?: Project;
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
    const [place] = view ? diagnosticsOf(view.state.doc, failure, this.name) : [];
    if (place) this.select({ from: place.from, to: place.from });
    else view?.focus();
  }

  /** Absent if nothing is selected. */
  get selection(): Span | undefined {
    const range = this.#view?.state.selection.main;
    return range?.empty ? undefined : range;
  }

  select({ from, to }: Span): void {
    this.#view?.dispatch({ selection: { anchor: from, head: to }, scrollIntoView: true });
    this.#view?.focus();
  }

  /** Replaces the text by one that differs in whitespace, as an edit that can be undone. */
  reformat(text: string): void {
    const view = this.#view;
    if (!view) return;
    const { doc, selection } = view.state;
    const passed = doc.sliceString(0, selection.main.head).replace(/\s/g, '').length;
    let anchor = 0;
    for (let seen = 0; seen < passed && anchor < text.length; anchor++) {
      if (/\S/.test(text[anchor])) seen++;
    }
    const changes = { from: 0, to: doc.length, insert: text };
    view.dispatch({ changes, selection: { anchor }, annotations: isolateHistory.of('full') });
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
      void this.#showLanguage();
      this.#checkSoon();
    }
    if (changes.has('text') && !view.state.toText(this.text).eq(view.state.doc)) {
      const whole = { from: 0, to: view.state.doc.length, insert: this.text };
      view.dispatch({ changes: whole, annotations: fromOutside.of(true) });
    }
    const { outcome } = this.exploration;
    if (outcome && outcome !== this.#marked && this.#isAboutText(outcome)) {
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
      assistance({ language: () => this.language, surroundings: () => this.#surroundings() }),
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
        emit(this, 'selection', !update.state.selection.main.empty);
        if (!update.docChanged) return;
        const wasSet = update.transactions.some((change) => change.annotation(fromOutside));
        if (!wasSet) emit(this, 'edit', update.state.doc.toString());
        this.#checkSoon();
      }),
    ];
  }

  /** What is loaded on demand is added when it has come. */
  #languageSupport(loaded?: Extension): Extension {
    const { label, support } = LANGUAGES[this.language];
    return [
      EditorView.contentAttributes.of({ 'aria-label': label, tabindex: '0' }),
      placeholder(label),
      typeof support === 'function' ? (loaded ?? []) : support,
    ];
  }

  async #showLanguage(): Promise<void> {
    const show = (loaded?: Extension): void =>
      this.#view?.dispatch({ effects: this.#language.reconfigure(this.#languageSupport(loaded)) });
    const { language } = this;
    const { support } = LANGUAGES[language];
    show();
    // Without its colours the text can still be edited.
    const loaded = typeof support === 'function' && (await support().catch(() => undefined));
    if (loaded && language === this.language) show(loaded);
  }

  #surroundings(): Surroundings {
    const { exploration, text, namespaces, project } = this;
    return {
      async known() {
        await exploration.extensions?.loadFor(text);
        return exploration.ask('completions', {}).catch(() => undefined);
      },
      variables: Object.keys(this.variables),
      namespaces,
      files: project?.files() ?? [],
    };
  }

  #checkSoon(): void {
    clearTimeout(this.#checkTimer);
    this.#checkTimer = setTimeout(() => void this.#check(), CHECK_DELAY);
  }

  async #check(): Promise<void> {
    const { text, variables, namespaces, exploration, project } = this;
    if (text.trim() === '') return this.#mark(undefined);
    const source = project ? project.checked() : { text, language: this.language as Language };
    const failure =
      source &&
      (await exploration
        .ask('check', source, { variables, namespaces })
        .then(() => undefined, failureOf));
    if (text !== this.text) return;
    const { outcome } = exploration;
    // A run finds errors that a check cannot.
    if (outcome && this.#isAboutText(outcome)) this.#mark(outcome.failure);
    else if (source?.text === text) this.#mark(failure);
    else this.#mark(failure?.uri === undefined ? undefined : failure);
  }

  /** Whether this very text has run, or has made a run fail that has read it. */
  #isAboutText({ run, failure }: Outcome): boolean {
    const { name, text } = this;
    if (failure?.uri === undefined || !isNamed(name, failure)) return run.text === text;
    return run.files?.some((file) => file.name === name && file.text === text) ?? false;
  }

  #mark(failure: Failure | undefined): void {
    const view = this.#view;
    view?.dispatch(setDiagnostics(view.state, diagnosticsOf(view.state.doc, failure, this.name)));
  }
}

define('xylite-editor', Editor);
