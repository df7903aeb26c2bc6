/** Up to this length, a loop is done before a regular expression has started. */
const SHORT = 20;
const ASCII_SIZE = 0x80;

/** The characters that a format must escape. Most text has none, so finding that out is quick. */
export class SpecialCharacters {
  readonly #first: RegExp;
  readonly #all: RegExp;
  readonly #isSpecial: Uint8Array;

  /** `pattern` matches one such character. */
  constructor(
    pattern: RegExp,
    private readonly escapeOne: (character: string) => string,
  ) {
    this.#first = pattern;
    this.#all = new RegExp(pattern, 'g');
    this.#isSpecial = new Uint8Array(ASCII_SIZE).map((_, code) =>
      Number(pattern.test(String.fromCharCode(code))),
    );
  }

  escape(text: string): string {
    return this.#occurIn(text) ? text.replace(this.#all, this.escapeOne) : text;
  }

  #occurIn(text: string): boolean {
    const { length } = text;
    if (length > SHORT) return this.#first.test(text);
    for (let index = 0; index < length; index++) {
      const code = text.charCodeAt(index);
      if (code >= ASCII_SIZE) return this.#first.test(text);
      if (this.#isSpecial[code] !== 0) return true;
    }
    return false;
  }
}
