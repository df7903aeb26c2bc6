/**
 * WebKit gives a search up after about a million turns of repeated groups, and reports that nothing
 * matches. With an alternative that matches at the end of any text, "nothing" can only mean that.
 */
import { isWebKit } from '../../errors/browser-engine.js';
import { XyliteError } from '../../errors/xylite-error.js';

const REPEATED_GROUP = /\)[*+{]/;

/** Gives `undefined` where the browser's answers can be trusted. */
export function limitGuardFor(regex: RegExp): LimitGuard | undefined {
  return isWebKit() && REPEATED_GROUP.test(regex.source) ? new LimitGuard(regex) : undefined;
}

export class LimitGuard {
  /** Its last group takes part only if the pattern itself has no match. */
  readonly #orEnd: RegExp;

  constructor({ source, flags }: RegExp) {
    this.#orEnd = new RegExp(`(?:${source})|$()`, `${flags}g`);
  }

  matches(text: string): boolean {
    return this.#find(text, 0) !== undefined;
  }

  /** Throws unless a search for all matches was right to find none from `start` on. */
  confirmNoneFrom(text: string, start: number): void {
    for (let position = start; position < text.length;) {
      const match = this.#find(text, position);
      if (!match) return;
      if (match[0] !== '') throw gaveUp();
      // A pattern for the platform can match nothing at some places, as a lookahead does.
      position = match.index + ((text.codePointAt(match.index) ?? 0) > 0xffff ? 2 : 1);
    }
  }

  #find(text: string, start: number): RegExpExecArray | undefined {
    this.#orEnd.lastIndex = start;
    const match = this.#orEnd.exec(text);
    if (!match) throw gaveUp();
    return match.at(-1) === undefined ? match : undefined;
  }
}

function gaveUp(): XyliteError {
  return new XyliteError(
    'XPDY0130',
    'The regular expression takes more steps on this text than the browser allows. ' +
      "Repeat a class rather than a group, as in '[ab]*' for '(a|b)*', or match shorter texts.",
  );
}
