/** Adds an extension to the playground's store when a query first needs it. */
import { crypto } from '../../extensions/crypto.js';
import { file } from '../../extensions/file.js';
import { geo } from '../../extensions/geo.js';
import { hashes } from '../../extensions/hashes.js';
import { helpers } from '../../extensions/helpers.js';
import { html } from '../../extensions/html.js';
import { http } from '../../extensions/http.js';
import { languages } from '../../extensions/languages.js';
import { sql } from '../../extensions/sql.js';
import { stemmers } from '../../extensions/stemmers.js';
import { validate } from '../../extensions/validate.js';
import { xquery4 } from '../../extensions/xquery4.js';
import { xslt } from '../../extensions/xslt.js';
import { XyliteError } from '../../errors/xylite-error.js';
import type { Extension, RunRequest, Store } from '../../index.js';
import type { ExtensionSupply } from '../model/exploration.js';
import { failureOf } from '../model/failure.js';
import type { Shelf } from './shelf.js';

/** The standard ones that the playground's own page starts without. */
const USUAL = [helpers, hashes, html, http, stemmers];
const STANDARD = [...USUAL, xquery4];

/** What shows that a text needs one. An error would say so too, but a query may catch that. */
const SIGNS = new Map([
  [xslt, /\bxslt:|(?<![\w:-])(fn:)?transform\s*[(#]/],
  [sql, /\bsql:/],
  [validate, /\bvalidate:/],
  [geo, /\bgeo:/],
  [file, /\bfile:(?!\/)/],
  [crypto, /\bcrypto:(?!hmac)/],
]);

const ALL = [...STANDARD, ...SIGNS.keys(), languages];
const NAMES_EXTENSION = /needs the extension (\w+)/;
/** A database that has schemas takes no change without `validate`, whichever dialog makes it. */
const HAS_SCHEMAS = 'has-schemas';

export class OptionalExtensions implements ExtensionSupply {
  readonly #loaded = new Set<Extension>();

  constructor(
    readonly store: Store,
    readonly shelf: Shelf,
  ) {}

  /** For when the first answer is on the screen, or files are about to be loaded. */
  async loadUsual(): Promise<void> {
    await this.#tryToLoad(this.shelf.read(HAS_SCHEMAS) ? [...USUAL, validate] : USUAL);
  }

  async loadFor(text: string): Promise<void> {
    await this.#tryToLoad([...STANDARD, ...signedIn(text)]);
  }

  async around<Answer>(source: RunRequest, send: () => Promise<Answer>): Promise<Answer> {
    const { text, language, readOnly } = source;
    const code = language === 'xml' ? '' : text;
    if (code.includes('validate:set-schema')) this.shelf.write(HAS_SCHEMAS, true);
    // What may write gets all that `xylite` has. The rest is tried with what is there.
    const wanted = [...(readOnly === false ? STANDARD : []), ...signedIn(code)];
    if (wanted.some((each) => !this.#loaded.has(each))) await this.#tryToLoad(wanted);
    for (;;) {
      try {
        return await send();
      } catch (error) {
        const isMended = await this.#loadWhatIsMissed(error);
        // The commands before the one that failed have had their effect.
        if (!isMended || language === 'commands') throw error;
      }
    }
  }

  /** Tells whether something new has been loaded. */
  async #loadWhatIsMissed(error: unknown): Promise<boolean> {
    const { code, message } = failureOf(error);
    const name = NAMES_EXTENSION.exec(message)?.[1];
    const named = ALL.find((each) => each.name === name && !this.#loaded.has(each));
    const count = this.#loaded.size;
    // Not all of XQuery 4.0 can be told from a mistake without its parser.
    if (code?.startsWith('XPST') || code?.startsWith('XQST')) await this.#tryToLoad(STANDARD);
    if (named) await this.#load(named).catch((cause) => Promise.reject(notLoaded(named, cause)));
    return this.#loaded.size > count;
  }

  /** A query that does need what has failed to load says so. */
  async #tryToLoad(extensions: readonly Extension[]): Promise<void> {
    await Promise.allSettled(extensions.map((each) => this.#load(each)));
  }

  async #load(extension: Extension): Promise<void> {
    if (this.#loaded.has(extension)) return;
    await this.store.use(extension);
    this.#loaded.add(extension);
  }
}

function signedIn(text: string): Extension[] {
  return [...SIGNS].filter(([, sign]) => sign.test(text)).map(([extension]) => extension);
}

function notLoaded({ name }: Extension, cause: unknown): XyliteError {
  const message =
    `This needs the extension ${name}, which is downloaded when it is first used. ` +
    `Reload the page while you are online.\n${failureOf(cause).message}`;
  return new XyliteError('xylite:extension', message, undefined, { cause });
}
