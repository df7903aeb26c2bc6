import { notEncodable } from '../common/encode.js';
import { characterReference } from '../common/escape.js';
import type { Settings } from './settings.js';

const BEYOND_ASCII = /[^\t\n\r -~]/gu;

/** The steps between a string and the output: character maps, normalization, escapes, encoding. */
export class Characters {
  /** Whether only escaping is left to do. */
  readonly arePlain: boolean;
  readonly #settings: Settings;

  constructor(settings: Settings) {
    const { characterMap, normalization, repertoire } = settings;
    this.#settings = settings;
    this.arePlain = characterMap.size === 0 && !normalization && !repertoire;
  }

  /** `substitute` writes a character that the encoding lacks. */
  expand(
    text: string,
    escape: (text: string) => string,
    substitute: (character: string) => string = characterReference,
  ): string {
    if (this.arePlain) return escape(text);
    const { characterMap } = this.#settings;
    if (characterMap.size === 0) return this.unmapped(text, escape, substitute);
    let expanded = '';
    let run = '';
    for (const character of text) {
      const mapped = characterMap.get(character);
      if (mapped === undefined) {
        run += character;
      } else {
        expanded += this.unmapped(run, escape, substitute) + this.literal(mapped);
        run = '';
      }
    }
    return expanded + this.unmapped(run, escape, substitute);
  }

  /** For text in which nothing can be escaped. */
  expandRaw(text: string): string {
    return this.expand(
      text,
      (run) => run,
      (character) => this.literal(character),
    );
  }

  /** Like `expand`, without the character map. */
  unmapped(
    text: string,
    escape: (text: string) => string,
    substitute: (character: string) => string = characterReference,
  ): string {
    const { normalization, repertoire } = this.#settings;
    const escaped = escape(normalization ? text.normalize(normalization) : text);
    if (!repertoire) return escaped;
    return escaped.replace(BEYOND_ASCII, (each) =>
      repertoire.has(each) ? each : substitute(each),
    );
  }

  /** For names, comments and the like, which must be written exactly as they are. */
  literal(text: string): string {
    const { repertoire, encoding } = this.#settings;
    const missing = repertoire && text.match(BEYOND_ASCII)?.find((each) => !repertoire.has(each));
    if (missing) throw notEncodable('SERE0008', missing, encoding);
    return text;
  }
}
