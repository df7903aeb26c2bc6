import type { DatabaseInfo, Language, Source, Store } from '../../index.js';
import type { ViewType } from '../model/element-types.js';
import type { Span } from '../editor/syntax/tokens.js';
import { Dialogs } from './dialogs.js';
import { EditorTabs } from './editor-tabs.js';
import { Exploration, type Run } from '../model/exploration.js';
import { failureOf, type Failure } from '../model/failure.js';
import { Latest } from '../model/latest.js';
import { Model } from '../model/model.js';
import { OptionalExtensions } from './optional-extensions.js';
import { filesOf, runOf } from './project.js';
import type { Shelf } from './shelf.js';
import { Syncs } from './syncs.js';
import { Updates } from './updates.js';
import { followTabs } from './tab-results.js';
import { Validation } from './validation.js';

interface Settings {
  readonly database?: string;
  readonly theme?: 'light' | 'dark';
  readonly realtime: boolean;
  readonly filtersResults: boolean;
  readonly inputLanguage: Language;
  /** The upper and the lower view; the lower may be closed. */
  readonly views: readonly ViewType[];
  /** Where the user has moved the dividers, by their labels. */
  readonly shares: Readonly<Record<string, number>>;
}

interface TabRun {
  readonly automatic?: boolean;
  readonly selection?: Span;
}

interface Message extends Failure {
  readonly isError: boolean;
}

/** What a narrow screen shows. */
export type Screen = 'data' | 'query' | 'views';

/** How the result is shown. */
export type Output = 'result' | 'preview' | 'table' | 'chart' | 'info';

const DEFAULTS: Settings = {
  realtime: false,
  filtersResults: false,
  inputLanguage: 'search',
  views: ['treemap', 'table'],
  shares: {},
};

const HISTORY_LENGTH = 40;
const LONGEST_REMEMBERED = 10_000;

/** The state of a playground. Its elements render this and call its methods. */
export class Workbench extends Model {
  readonly exploration: Exploration;
  readonly tabs: EditorTabs;
  readonly updates: Updates;
  readonly syncs: Syncs;
  readonly dialogs = new Dialogs();
  readonly extensions: OptionalExtensions;
  readonly validation: Validation;
  settings: Settings;
  /** Newest first. */
  history: readonly Source[];
  message?: Message;
  screen: Screen = 'query';
  output: Output = 'result';
  isStarting = false;
  /** Moves with every change to the store. */
  revision = 0;
  readonly #databases = new Latest<DatabaseInfo[]>(() => this.#databasesListed());
  readonly #unsubscribe: () => void;
  /** A run that waits for the start, before which it would find no database. */
  #held?: Run;
  #listed = new Set<string | undefined>();

  constructor(
    readonly store: Store,
    readonly shelf: Shelf,
  ) {
    super();
    this.settings = { ...DEFAULTS, ...shelf.read<Settings>('settings') };
    this.history = shelf.read<Source[]>('history') ?? [];
    this.tabs = new EditorTabs(shelf);
    this.exploration = new Exploration(store);
    this.exploration.extensions = this.extensions = new OptionalExtensions(store, shelf);
    this.validation = new Validation(this);
    followTabs(this);
    this.exploration.filtersResults = this.settings.filtersResults;
    this.updates = new Updates(this.exploration);
    this.syncs = new Syncs(store);
    this.#unsubscribe = store.on('change', () => this.refresh());
    this.refresh();
  }

  get databases(): readonly DatabaseInfo[] {
    return this.#databases.value ?? [];
  }

  get database(): string | undefined {
    return this.exploration.database;
  }

  get readOnly(): boolean {
    return this.exploration.readOnly;
  }

  set readOnly(value: boolean) {
    this.exploration.readOnly = value;
    this.changed();
  }

  /**
   * Opens the first database with `work`, which tells whether the editor's query should then run.
   * A run that the user has asked for meanwhile takes its place.
   */
  async start(work: () => Promise<boolean>): Promise<void> {
    let runsTab = false;
    this.isStarting = true;
    this.changed();
    await this.attempt(async () => (runsTab = await work()));
    this.isStarting = false;
    this.changed();
    const held = this.#held;
    this.#held = undefined;
    const firstRun = held ? this.run(held) : runsTab && this.runTab({ automatic: true });
    void Promise.resolve(firstRun).finally(() => this.extensions.loadUsual());
  }

  configure(change: Partial<Settings>): void {
    this.settings = { ...this.settings, ...change };
    this.exploration.filtersResults = this.settings.filtersResults;
    this.shelf.write('settings', this.settings);
    this.changed();
  }

  show(screen: Screen): void {
    this.screen = screen;
    this.changed();
  }

  showOutput(output: Output): void {
    this.output = output;
    this.changed();
  }

  async openDatabase(database: string | undefined, { keepResult = false } = {}): Promise<void> {
    const opening = this.exploration.open(database, { keepResult });
    this.configure({ database });
    await opening;
  }

  async run(run: Run): Promise<void> {
    if (this.isStarting) {
      if (!run.automatic || !this.#held || this.#held.automatic) this.#held = run;
      return;
    }
    if (run.text.trim() === '') return this.exploration.clear();
    if (!run.automatic && !run.isGenerated) this.#remember(run);
    const report = (await this.exploration.run({ ...run, files: filesOf(this.tabs) }))?.report;
    if (run.language === 'commands' && report && report.opened !== this.database) {
      await this.openDatabase(report.opened, { keepResult: true });
    }
  }

  /** Runs the text in the editor, or a part of it. An automatic run leaves scripts alone. */
  async runTab({ automatic = false, selection }: TabRun = {}): Promise<void> {
    const tab = this.tabs.active;
    if (automatic && tab.language === 'commands') return;
    await this.attempt(async () => {
      const run = runOf(tab, selection);
      if (run) await this.run({ ...run, automatic });
    });
  }

  /** For when the editor's text, or what it works with, has changed. A stylesheet is always live. */
  runIfRealtime(): void {
    const { language } = this.tabs.active;
    const isLive = language === 'xslt' || (language === 'xquery' && this.settings.realtime);
    if (isLive) void this.runTab({ automatic: true });
  }

  /** Runs something that the user asked for, and shows why if it fails. */
  async attempt(action: () => Promise<unknown>): Promise<void> {
    if (this.message?.isError) this.say(undefined);
    try {
      await action();
    } catch (error) {
      this.report(error);
    }
  }

  report(error: unknown): void {
    const { message, code, line, column, uri } = failureOf(error);
    this.message = { message, code, line, column, uri, isError: true };
    this.changed();
  }

  say(message: string | undefined): void {
    const said = message === undefined ? undefined : { message, isError: false };
    const readingTime = 2000 + 60 * (message?.length ?? 0);
    if (said) setTimeout(() => this.message === said && this.say(undefined), readingTime);
    this.message = said;
    this.changed();
  }

  refresh(): void {
    this.#databases.ask(() => this.store.databases());
  }

  close(): void {
    this.#unsubscribe();
    this.syncs.close();
    this.exploration.close();
  }

  #databasesListed(): void {
    const { failure, value } = this.#databases;
    if (failure) this.report(failure);
    const exists = value?.some(({ name }) => name === this.database);
    const wasDropped = value && !exists && this.#listed.has(this.database);
    this.#listed = new Set(value?.map(({ name }) => name));
    if (wasDropped) void this.openDatabase(undefined, { keepResult: true });
    this.revision++;
    this.changed();
  }

  #remember({ text, language }: Source): void {
    if (text.length > LONGEST_REMEMBERED) return;
    const others = this.history.filter((entry) => entry.text !== text);
    this.history = [{ text, language }, ...others].slice(0, HISTORY_LENGTH);
    this.shelf.write('history', this.history);
    this.changed();
  }
}
