/** Checks an XPath regular expression, and writes the JavaScript one that means the same. */
import { tick } from '../../errors/watchdog.js';
import { XyliteError } from '../../errors/xylite-error.js';
import { isSpaceCode } from '../../xdm/atomic/lexical.js';
import { caseVariants, escapeCodePoint, propertySet, rangeText } from './character-sets.js';
import { shorthandSet, type Range } from './character-sets.js';

export interface Translation {
  /** For the `u` flag. */
  readonly source: string;
  /** Whether it needs the `i` flag too. */
  readonly ignoreCase: boolean;
  /** For each capturing group from 1 on, the group around it, or 0. */
  readonly parents: readonly number[];
}

/** Allows XQuery 4.0's lookahead and lookbehind. No query can write it. */
export const LOOKAROUND_FLAG = '\0';

const ESCAPED_CONTROLS = new Map([
  ['n', 0xa],
  ['r', 0xd],
  ['t', 0x9],
]);
const ESCAPABLE = '\\|.?*+(){}-[]^$';
const QUANTIFIER_STARTS = ['?', '*', '+', '{'];

// Only a line feed ends a line, and a final one starts no new line.
const LINE_START = '(?:^|(?<=\\n)(?!$))';
const LINE_END = '(?:(?=\\n)|$(?<!\\n))';

const codePointOf = (character: string): number => character.codePointAt(0) as number;
const isDigit = (character: string): boolean => character >= '0' && character <= '9';

export function translateRegex(pattern: string, flags: string): Translation {
  if (flags.includes('q')) {
    const source = Array.from(pattern, (each) => escapeCodePoint(codePointOf(each))).join('');
    return { source, ignoreCase: flags.includes('i'), parents: [0] };
  }
  return new Translator(pattern, flags).translate();
}

class Translator {
  readonly #characters: string[];
  #position = 0;
  #classDepth = 0;
  readonly #parents = [0];
  readonly #openGroups: number[] = [];
  /**
   * JavaScript's `i` flag would make `\p{Lu}` match lower case, and XPath's does not. A pattern
   * with such an escape gets both cases of its other characters spelled out instead.
   */
  readonly #spellsOutCase: boolean;

  constructor(
    readonly pattern: string,
    readonly flags: string,
  ) {
    this.#characters = Array.from(pattern);
    this.#spellsOutCase = flags.includes('i') && /\\[pP]\s*\{\s*(L\s*[ult]|I)/.test(pattern);
  }

  translate(): Translation {
    const source = this.#alternatives();
    if (this.#peek() !== '') throw this.#error("a ')' has no '('");
    const ignoreCase = this.flags.includes('i') && !this.#spellsOutCase;
    return { source, ignoreCase, parents: this.#parents };
  }

  #alternatives(): string {
    let source = '';
    for (let next = this.#peek(); next !== '' && next !== ')'; next = this.#peek()) {
      source += this.#accept('|') ? '|' : this.#atom() + this.#quantifier();
    }
    return source;
  }

  #atom(): string {
    const character = this.#next();
    switch (character) {
      case '(':
        return this.#group();
      case '[':
        return this.#characterClass();
      case '.':
        return this.flags.includes('s') ? '[^]' : '[^\\n\\r]';
      case '^':
        return this.flags.includes('m') ? LINE_START : '(?:^)';
      case '$':
        return this.flags.includes('m') ? LINE_END : '(?:$)';
      case '\\': {
        if (isDigit(this.#peek())) return this.#backReference();
        const escaped = this.#escape();
        return typeof escaped === 'number' ? escapeCodePoint(escaped) : `[${escaped}]`;
      }
      case ']':
      case '}':
        throw this.#error(`'${character}' must be written '\\${character}'`);
      default: {
        if (QUANTIFIER_STARTS.includes(character)) {
          throw this.#error(`'${character}' has nothing to repeat`);
        }
        const members = this.#range([codePointOf(character), codePointOf(character)]);
        return this.#spellsOutCase ? `[${members}]` : members;
      }
    }
  }

  #quantifier(): string {
    if (!QUANTIFIER_STARTS.includes(this.#peek())) return '';
    let quantifier = this.#next();
    if (quantifier === '{') {
      const bounds = this.#upTo('}');
      const [, least, most] = /^(\d+)(?:,(\d*))?$/.exec(bounds) ?? [];
      if (!least || (most && Number(most) < Number(least))) {
        throw this.#error(`'{${bounds}}' is no quantifier`);
      }
      quantifier = `{${bounds}}`;
    }
    return this.#accept('?') ? `${quantifier}?` : quantifier;
  }

  #group(): string {
    const captures = !this.#accept('?');
    const lookaround = !captures && this.flags.includes(LOOKAROUND_FLAG) && this.#lookaround();
    if (captures) {
      this.#parents.push(this.#openGroups.at(-1) ?? 0);
      this.#openGroups.push(this.#parents.length - 1);
    } else if (!lookaround && !this.#accept(':')) {
      throw this.#error("XQuery 3.1 has no lookaround or inline flags, so '(?' must be '(?:'");
    }
    const inner = this.#alternatives();
    if (!this.#accept(')')) throw this.#error("a '(' is not closed");
    if (captures) this.#openGroups.pop();
    if (lookaround) return `(?:(?${lookaround}${inner}))`;
    return captures ? `(${inner})` : `(?:${inner})`;
  }

  #lookaround(): string | undefined {
    const direction = this.#accept('<') ? '<' : '';
    if (this.#peek() === '=' || this.#peek() === '!') return direction + this.#next();
    if (direction) throw this.#error("'(?<' must be followed by '=', '!' or a name and '>'");
    return undefined;
  }

  #backReference(): string {
    const groups = this.#parents.length - 1;
    let group = Number(this.#next());
    while (group > 0 && isDigit(this.#peek()) && group * 10 + Number(this.#peek()) <= groups) {
      group = group * 10 + Number(this.#next());
    }
    if (group === 0 || group > groups || this.#openGroups.includes(group)) {
      throw this.#error(`'\\${group}' refers to no group that ends before it`);
    }
    return `(?:\\${group})`;
  }

  /** After a backslash: one code point, or the inside of a class. */
  #escape(): number | string {
    const letter = this.#next();
    if (letter === '') throw this.#error("it ends with '\\'");
    if (ESCAPABLE.includes(letter)) return codePointOf(letter);
    if ((letter === 'p' || letter === 'P') && this.#accept('{')) {
      const name = this.#upTo('}');
      const members = propertySet(name, letter === 'P');
      if (members === undefined) throw this.#error(`'${name}' is no Unicode category or block`);
      return members;
    }
    const meaning = ESCAPED_CONTROLS.get(letter) ?? shorthandSet(letter);
    if (meaning === undefined) throw this.#error(`XQuery has no escape '\\${letter}'`);
    return meaning;
  }

  #characterClass(): string {
    this.#classDepth++;
    const negation = this.#accept('^') ? '^' : '';
    let members = '';
    do members += this.#classMember();
    while (this.#peek() !== ']' && !this.#atSubtraction());
    let source = `[${negation}${members}]`;
    if (this.#atSubtraction()) {
      this.#position += 2;
      source = `(?:(?!${this.#characterClass()})${source})`;
    }
    if (!this.#accept(']')) throw this.#error('a subtraction must be the last part of its class');
    this.#classDepth--;
    return source;
  }

  #classMember(): string {
    const startsWithHyphen = this.#peek() === '-';
    const first = this.#classCharacter();
    if (typeof first === 'string') return first;
    const after = this.#characters.slice(this.#position, this.#position + 3).join('');
    // A hyphen is itself at the end of the class, and before a subtraction.
    if (!/^-(?![[\]]|-\[)/.test(after)) return this.#range([first, first]);
    this.#position++;
    const endsWithHyphen = this.#peek() === '-';
    const last = this.#classCharacter();
    if (startsWithHyphen || endsWithHyphen) throw this.#error("in a range, '-' is written '\\-'");
    if (typeof last === 'string' || last < first) {
      throw this.#error('a range must go from one character up to another');
    }
    return this.#range([first, last]);
  }

  #classCharacter(): number | string {
    const character = this.#next();
    if (character === '') throw this.#error("a '[' is not closed");
    if (character === '[' || character === ']') {
      throw this.#error(`here '${character}' must be written '\\${character}'`);
    }
    return character === '\\' ? this.#escape() : codePointOf(character);
  }

  #atSubtraction(): boolean {
    return this.#peek() === '-' && this.#characters[this.#position + 1] === '[';
  }

  #range(range: Range): string {
    return rangeText(range) + (this.#spellsOutCase ? caseVariants(range) : '');
  }

  #upTo(end: string): string {
    let text = '';
    while (!this.#accept(end)) {
      if (this.#peek() === '') throw this.#error(`a '${end}' is missing`);
      text += this.#next();
    }
    return text;
  }

  /** The next character, or the empty string at the end. */
  #peek(): string {
    const skipsWhitespace = this.#classDepth === 0 && this.flags.includes('x');
    for (; this.#position < this.#characters.length; this.#position++) {
      const character = this.#characters[this.#position];
      if (!(skipsWhitespace && isSpaceCode(codePointOf(character)))) return character;
    }
    return '';
  }

  #next(): string {
    tick();
    const character = this.#peek();
    if (character !== '') this.#position++;
    return character;
  }

  #accept(character: string): boolean {
    const found = this.#peek() === character;
    if (found) this.#position++;
    return found;
  }

  #error(problem: string): XyliteError {
    return new XyliteError(
      'FORX0002',
      `The regular expression '${this.pattern}' is invalid at character ${this.#position}: ${problem}.`,
    );
  }
}
