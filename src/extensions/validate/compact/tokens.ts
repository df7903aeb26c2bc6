/** The tokens of RELAX NG's compact syntax. */
import { isNCName, tick } from '../../../interface/index.js';
import { brokenSchema, type BrokenSchema } from '../base/problem.js';
import type { Source } from '../base/source.js';

export interface Token {
  /** A `name` is `a`, `p:a` or `p:*`. A `word` is a name that may be a keyword. */
  readonly kind: 'word' | 'name' | 'literal' | 'symbol' | 'end';
  readonly text: string;
  readonly line: number;
}

const NAME = `[^\\s"'#\\\\:*=|&,{}()[\\]?+~<>]+`;
const TOKEN = [
  '(?<space>\\s+|#[^\\n]*)',
  `(?<literal>"""[^]*?"""|'''[^]*?'''|"[^"\\n]*"|'[^'\\n]*')`,
  '(?<symbol>[|&]=|>>|[-=|&,{}()[\\]?*+~])',
  `(?<name>\\\\?${NAME}(?::(?:${NAME}|\\*))?)`,
].join('|');

/** Stands for an escaped line break, which ends no comment or literal. XML has no such character. */
const ESCAPED_NEWLINE = '\uFFFF';

function withoutEscapes(text: string): string {
  return text.replace(/\r\n?/g, '\n').replace(/\\x+\{([\da-fA-F]{1,6})\}/g, (escape, digits) => {
    const code = parseInt(digits, 16);
    if (code === 0x0a) return ESCAPED_NEWLINE;
    return code <= 0x10ffff ? String.fromCodePoint(code) : escape;
  });
}

export class Tokens {
  readonly #tokens: Token[] = [];
  readonly #uri: string | undefined;
  #index = 0;

  constructor(source: Source) {
    this.#uri = source.uri;
    const text = withoutEscapes(source.text);
    const pattern = new RegExp(TOKEN, 'y');
    let line = 1;
    while (pattern.lastIndex < text.length) {
      tick();
      const next = text[pattern.lastIndex];
      const match = pattern.exec(text);
      if (!match?.groups) throw this.error(`Nothing that starts with ${next} fits here.`, line);
      const { literal, symbol, name } = match.groups;
      if (literal) this.#tokens.push({ kind: 'literal', text: contentOf(literal), line });
      if (symbol) this.#tokens.push({ kind: 'symbol', text: symbol, line });
      if (name) this.#tokens.push(this.#nameToken(name, line));
      line += match[0].split('\n').length - 1;
    }
    this.#tokens.push({ kind: 'end', text: '', line });
  }

  peek(ahead = 0): Token {
    return this.#tokens[Math.min(this.#index + ahead, this.#tokens.length - 1)];
  }

  take(): Token {
    return this.#tokens[Math.min(this.#index++, this.#tokens.length - 1)];
  }

  /** Whether a keyword or a symbol is there. */
  sees(text: string, ahead = 0): boolean {
    const { kind, text: found } = this.peek(ahead);
    return found === text && (kind === 'word' || kind === 'symbol');
  }

  accept(text: string): boolean {
    const isThere = this.sees(text);
    if (isThere) this.#index++;
    return isThere;
  }

  expect(text: string): void {
    if (!this.accept(text)) throw this.expected(`'${text}'`);
  }

  seesName(ahead = 0): boolean {
    return ['word', 'name'].includes(this.peek(ahead).kind);
  }

  /** A name without a prefix. */
  identifier(): string {
    if (!this.seesName() || this.peek().text.includes(':')) throw this.expected('a name');
    return this.take().text;
  }

  literal(): string {
    let text = '';
    do {
      if (this.peek().kind !== 'literal') throw this.expected('a string');
      text += this.take().text;
    } while (this.accept('~'));
    return text;
  }

  /** Annotations have no effect on validity. */
  skipBrackets(): void {
    for (let depth = 0; depth > 0 || this.sees('['); this.take()) {
      if (this.peek().kind === 'end') throw this.expected("']'");
      depth += Number(this.sees('[')) - Number(this.sees(']'));
    }
  }

  expected(what: string): BrokenSchema {
    const { kind, text } = this.peek();
    return this.error(`Expected ${what}, but found ${kind === 'end' ? 'the end' : `'${text}'`}.`);
  }

  error(message: string, line = this.peek().line): BrokenSchema {
    return brokenSchema(message, { uri: this.#uri, line });
  }

  #nameToken(written: string, line: number): Token {
    const text = written.replace('\\', '');
    const isName = text.split(':').every((part) => part === '*' || isNCName(part));
    if (!isName) throw this.error(`'${text}' is no name.`, line);
    return { kind: /[\\:]/.test(written) ? 'name' : 'word', text, line };
  }
}

function contentOf(literal: string): string {
  const quotes = /^("""|''')/.test(literal) ? 3 : 1;
  return literal.slice(quotes, -quotes).replaceAll(ESCAPED_NEWLINE, '\n');
}
