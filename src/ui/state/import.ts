import type { FormatOptions, Input, Progress, PutResult } from '../../index.js';
import type { NamedFile } from '../files/choosing.js';
import { fileNameOf } from '../files/paths.js';
import { databaseNameFor, freeDatabaseName } from './database-names.js';
import { failureOf, wasCancelled, type Failure } from '../model/failure.js';
import { Model } from '../model/model.js';
import type { Workbench } from './workbench.js';

export interface ImportForm {
  readonly source: 'files' | 'text' | 'url';
  readonly files: readonly NamedFile[];
  readonly text: string;
  /** The path that pasted text is stored under. */
  readonly path: string;
  readonly url: string;
  /** Empty for a name made from the source's. */
  readonly name: string;
  readonly options: FormatOptions;
}

type Entry = { readonly path: string; readonly input: Input };

/** The warnings that only say how a sound file was read. Nothing of it is lost or in doubt. */
const ROUTINE = /^(Guessed that the (format|first row|separator) is|Left out the space after)/;
const GUESSES_SHOWN = 3;

/** Loading documents into a new database, or into `target`. All are stored, or none. */
export class Import extends Model {
  form: ImportForm;
  progress?: Progress;
  failure?: Failure;
  /** Set once everything is stored. */
  results?: readonly PutResult[];
  readonly #workbench: Workbench;
  #controller?: AbortController;

  constructor(
    workbench: Workbench,
    readonly target?: string,
    files: readonly NamedFile[] = [],
  ) {
    super();
    this.#workbench = workbench;
    this.form = { source: 'files', files, text: '', path: '', url: '', name: '', options: {} };
  }

  get suggestedName(): string {
    const { source, files, path, url } = this.form;
    const first = files.at(0)?.path.split('/')[0];
    const paths = { files: first ?? '', text: path, url: url.split(/[?#]/)[0] };
    return databaseNameFor(paths[source]);
  }

  /** What the user should look at before going on. */
  get warnings(): string[] {
    return this.#remarks((remark) => !ROUTINE.test(remark));
  }

  #remarks(isWanted: (remark: string) => boolean): string[] {
    return (this.results ?? []).flatMap(({ path, warnings }) =>
      warnings.filter(isWanted).map((warning) => `${path}: ${warning}`),
    );
  }

  /** Tells what was detected, in a message that goes by itself. */
  #mentionGuesses(): void {
    const guesses = this.#remarks((remark) => ROUTINE.test(remark));
    const lines = guesses
      .slice(0, GUESSES_SHOWN)
      .map((guess) => guess.replace(/ The (CSV )?option .*/, ''));
    if (guesses.length > GUESSES_SHOWN) lines.push(`And ${guesses.length - GUESSES_SHOWN} more.`);
    if (lines.length > 0) this.#workbench.say(lines.join('\n'));
  }

  edit(change: Partial<ImportForm>): void {
    this.form = { ...this.form, ...change };
    this.failure = undefined;
    this.changed();
  }

  async start(): Promise<void> {
    // The form stays until the name is settled, and may be sent again meanwhile.
    if (this.#controller) return;
    const { signal } = (this.#controller = new AbortController());
    this.failure = undefined;
    try {
      const entries = this.#entries();
      const name = this.target ?? (await this.#newName());
      if (!(await this.#mayReplace(entries))) return;
      const database = this.#workbench.store.db(name);
      const onProgress = (progress: Progress): void => this.#report(progress);
      this.#report({ loaded: 0, total: undefined });
      if (entries.length === 0) await database.create();
      await this.#workbench.extensions.loadUsual();
      const results = await database.putAll(entries, { ...this.form.options, signal, onProgress });
      await this.#workbench.openDatabase(name);
      this.results = results;
      this.#mentionGuesses();
    } catch (error) {
      if (!wasCancelled(error)) this.failure = failureOf(error);
    } finally {
      this.#controller = undefined;
      this.#report(undefined);
    }
  }

  cancel(): void {
    this.#controller?.abort();
  }

  #report(progress: Progress | undefined): void {
    this.progress = progress;
    this.changed();
  }

  #entries(): Entry[] {
    const { source, files, text, path, url, options } = this.form;
    if (source === 'files') return files.map(({ path: at, file }) => ({ path: at, input: file }));
    if (source === 'text') {
      const extension = options.format ?? guessedExtension(text);
      return [{ path: path.trim() || `document.${extension}`, input: text }];
    }
    if (url.trim() === '' || !URL.canParse(url, document.baseURI)) {
      throw new Error('Enter the address of a document.');
    }
    const address = new URL(url, document.baseURI);
    return [{ path: fileNameOf(address), input: address }];
  }

  async #newName(): Promise<string> {
    const typed = this.form.name.trim();
    const free = await freeDatabaseName(this.#workbench.store, typed || this.suggestedName);
    if (typed === '' || free === typed) return free;
    throw new Error(`There is already a database named ${typed}. Choose another name.`);
  }

  async #mayReplace(entries: Entry[]): Promise<boolean> {
    if (this.target === undefined) return true;
    const { store, dialogs } = this.#workbench;
    const paths = new Set(entries.map(({ path }) => path));
    // An archive's files lie below its path.
    const isReplaced = (path: string): boolean => paths.has(path) || paths.has(path.split('/')[0]);
    const replaced = (await store.db(this.target).list()).filter(isReplaced);
    if (replaced.length === 0) return true;
    const others = replaced.length > 1 ? ` and ${replaced.length - 1} more` : '';
    return dialogs.confirm(
      'Replace resources?',
      `${replaced[0]}${others} will be replaced.`,
      'Replace',
    );
  }
}

function guessedExtension(text: string): string {
  if (/^\s*</.test(text)) return 'xml';
  return /^\s*[{[]/.test(text) ? 'json' : 'csv';
}
