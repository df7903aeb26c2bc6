import { describeCodePoint, findIllegalCharacter } from '../common/xml-characters.js';
import { illegalCharacter, malformed } from './xml-errors.js';

export const isHighSurrogate = (code: number): boolean => code >= 0xd800 && code <= 0xdbff;
export const isLowSurrogate = (code: number): boolean => code >= 0xdc00 && code <= 0xdfff;

export interface RepairOptions {
  readonly strict?: boolean;
  /** `false` for BaseX's commands and functions, which show no warnings. */
  readonly guess?: boolean;
  readonly warn?: (message: string) => void;
}

/** What becomes of the characters that XML 1.0 does not allow. */
export class CharacterRepairs {
  /** A replacement loses the character, so it is made only where someone hears of it. */
  readonly mayReplace: boolean;
  readonly #warn: ((message: string) => void) | undefined;
  readonly #reported = new Set<number>();

  constructor({ strict, guess, warn }: RepairOptions) {
    this.mayReplace = !strict && guess !== false && warn !== undefined;
    this.#warn = warn;
  }

  /** The character itself if XML allows it, or else its replacement. */
  character(code: number): string {
    const character = String.fromCodePoint(code);
    if (findIllegalCharacter(character) < 0) return character;
    if (!this.mayReplace) throw malformed(illegalCharacter(code));
    if (!this.#reported.has(code)) {
      this.#reported.add(code);
      const name = describeCodePoint(code);
      this.#warn?.(`XML 1.0 cannot hold the character ${name}, so it was replaced with U+FFFD.`);
    }
    return '\ufffd';
  }

  pair(high: number, low: number): string {
    this.#warn?.('References to the two surrogates of a character were read as that character.');
    return String.fromCharCode(high, low);
  }

  notePadding(): void {
    this.#warn?.('NUL or end-of-file characters after the root element were ignored.');
  }
}
