/**
 * BaseX's collation, which is Java's. It reads a ligature as its letters, and tells the two apart
 * only where it tells cases apart. Unicode does so as soon as accents count.
 */
import { tick } from '../../errors/watchdog.js';
import type { BasexSettings } from './collation-settings.js';
import type { Collation, TextRange } from './collation.js';
import { UnicodeCollation } from './unicode-collation.js';

/**
 * `Intl.Collator` takes no rules. But it sorts full-width and circled letters as further
 * cases, in this order after the capital, which is where Java has the ligatures. The styles are
 * mixed so that no real text is spelled alike.
 */
const LIGATURES: Readonly<Record<string, string | undefined>> = {
  ß: 'ＳⓈ',
  ẞ: 'ⓈＳ',
  æ: 'ＡⒺ',
  Æ: 'ⒶＥ',
  œ: 'ＯⒺ',
  Œ: 'ⓄＥ',
  þ: 'ＴⒽ',
  Þ: 'ⓉＨ',
};

/** The ligatures that Java's rules for a language put where Unicode's do. */
const OWN_LETTERS: Readonly<Record<string, string | undefined>> = {
  da: 'æÆßẞ',
  is: 'æÆþÞ',
  nb: 'æÆ',
  nn: 'æÆ',
  no: 'æÆ',
  sv: 'æÆ',
};

/** The last four are an æ with an accent. */
const WITH_LIGATURE = new RegExp(`[${Object.keys(LIGATURES).join('')}ǣǢǽǼ]`, 'gu');
const BEYOND_ASCII = /\P{ASCII}/gu;

export class BasexCollation implements Collation {
  readonly #unicode: UnicodeCollation;
  readonly #ownLetters: string;
  readonly #form: 'NFD' | 'NFKD';
  readonly #respelled: RegExp;

  constructor(
    readonly uri: string,
    settings: BasexSettings,
  ) {
    this.#unicode = new UnicodeCollation(uri, settings);
    this.#ownLetters = OWN_LETTERS[new Intl.Locale(settings.lang).language] ?? '';
    this.#form = settings.fullDecomposition ? 'NFKD' : 'NFD';
    this.#respelled = settings.fullDecomposition ? BEYOND_ASCII : WITH_LIGATURE;
  }

  readonly compare = (left: string, right: string): number =>
    this.#unicode.compare(this.#spell(left), this.#spell(right));

  contains(text: string, part: string): boolean {
    return this.#unicode.contains(this.#spell(text), this.#spell(part));
  }

  startsWith(text: string, part: string): boolean {
    return this.#unicode.startsWith(this.#spell(text), this.#spell(part));
  }

  endsWith(text: string, part: string): boolean {
    return this.#unicode.endsWith(this.#spell(text), this.#spell(part));
  }

  /** A match that starts or ends within a ligature takes the whole of it. */
  find(text: string, part: string): TextRange | undefined {
    const match = this.#unicode.find(this.#spell(text), this.#spell(part));
    if (!match) return undefined;
    const range = { start: 0, end: 0 };
    let spelledLength = 0;
    for (const character of text) {
      if (spelledLength >= match.end) break;
      tick();
      spelledLength += this.#spell(character).length;
      range.end += character.length;
      if (spelledLength <= match.start) range.start = range.end;
    }
    return range;
  }

  key(text: string, scope: object): Uint8Array {
    return this.#unicode.key(this.#spell(text), scope);
  }

  #spell(text: string): string {
    return text.replace(this.#respelled, this.#spellCharacter);
  }

  readonly #spellCharacter = (character: string): string =>
    character
      .normalize(this.#form)
      .replace(WITH_LIGATURE, (ligature) =>
        this.#ownLetters.includes(ligature) ? ligature : (LIGATURES[ligature] ?? ligature),
      );
}
