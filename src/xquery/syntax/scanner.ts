import { tick } from '../../errors/watchdog.js';
import { XyliteError, type SourcePosition } from '../../errors/xylite-error.js';
import { describeCodePoint } from '../../formats/common/xml-characters.js';
import { isSpaceCode, NCNAME_PATTERN } from '../../xdm/atomic/lexical.js';
import { additionAdvice, type AddedSyntax } from './additions.js';
import type { Version } from './ast.js';
import { SourceText } from './source-text.js';

/** Every stage recurses over the tree on a worker's small stack. A pair of brackets is two levels. */
const MAX_NESTING = 500;

/** No name starts with a character before it. */
const CAPITAL_A = 0x41;

const NCNAME = new RegExp(NCNAME_PATTERN, 'uy');
const COMMENT_DELIMITER = /\(:|:\)/g;
const TOKEN = /[$\p{L}\p{N}_][\p{L}\p{N}_.:-]{0,40}|[=!<>:|&]{1,2}|./suy;

/**
 * A cursor over a query. XQuery has no reserved words and embeds XML, so there is no token stream:
 * the parser asks for what the grammar allows at each place. Methods skip whitespace and comments
 * first, unless they are called `raw`.
 */
export class Scanner {
  readonly text: string;
  offset = 0;
  /** How deep in the tree the parser is. */
  depth = 0;
  /** The version that the module declares or is given, if any. */
  version: Version | undefined = undefined;
  /** Set where XQuery 4.0's syntax is accepted. */
  additions: AddedSyntax | undefined = undefined;
  usesAdditions = false;
  /** Whether the prolog has declared a default namespace for functions. */
  hasFunctionNamespace = false;
  readonly #source: Pick<SourceText, 'text' | 'positionAt'>;
  /** The xqDoc comments, by the offset of the token that follows them. */
  readonly #documentation = new Map<number, string[]>();
  /** Where the last skip ended, as the parser tries many things at one place. */
  #skipped = -1;
  #wordOffset = -1;
  #word = '';

  constructor(
    query: string,
    uri: string | undefined,
    readonly strict: boolean,
    /** Where it stands, if it is XPath in an XML document, whose parser has read the references. */
    readonly host?: SourcePosition,
  ) {
    this.#source = host ? { text: query, positionAt: () => host } : new SourceText(query, uri);
    this.text = this.#source.text;
  }

  skip(): void {
    if (this.offset !== this.#skipped) this.#skipSpace();
  }

  #skipSpace(): void {
    const { text } = this;
    let comments: string[] | undefined;
    for (;;) {
      while (isSpaceCode(text.charCodeAt(this.offset))) this.offset++;
      if (text[this.offset] !== '(' || text[this.offset + 1] !== ':') break;
      const comment = this.#comment();
      if (comment.startsWith('~')) (comments ??= []).push(comment.slice(1));
    }
    if (comments) this.#documentation.set(this.offset, comments);
    this.#skipped = this.offset;
  }

  #comment(): string {
    const start = this.offset;
    COMMENT_DELIMITER.lastIndex = start + 2;
    for (let open = 1; open > 0;) {
      const delimiter = COMMENT_DELIMITER.exec(this.text);
      if (!delimiter) throw this.error("This comment is not closed with ':)'.");
      open += delimiter[0] === '(:' ? 1 : -1;
    }
    this.offset = COMMENT_DELIMITER.lastIndex;
    return this.text.slice(start + 2, this.offset - 2);
  }

  /** The xqDoc comments between the last token and the next. */
  documentation(): readonly string[] {
    this.skip();
    return this.#documentation.get(this.offset) ?? [];
  }

  /** The position of the next token. */
  position(): SourcePosition {
    this.skip();
    return this.rawPosition();
  }

  rawPosition(): SourcePosition {
    return this.#source.positionAt(this.offset);
  }

  /** The first character of the next token; empty at the end. */
  character(): string {
    this.skip();
    return this.text.charAt(this.offset);
  }

  /** The name without a colon that starts the next token; empty if there is none. */
  word(): string {
    this.skip();
    return this.rawWord();
  }

  rawWord(): string {
    if (this.#wordOffset !== this.offset) {
      this.#wordOffset = this.offset;
      const initial = this.text.charCodeAt(this.offset);
      this.#word = initial < CAPITAL_A ? '' : this.rawMatch(NCNAME);
    }
    return this.#word;
  }

  /** What a sticky pattern matches here. It is not consumed. */
  rawMatch(pattern: RegExp): string {
    pattern.lastIndex = this.offset;
    return pattern.test(this.text) ? this.text.slice(this.offset, pattern.lastIndex) : '';
  }

  rawSees(symbol: string): boolean {
    const { text, offset } = this;
    if (text.charCodeAt(offset) !== symbol.charCodeAt(0)) return false;
    return symbol.length === 1 || text.startsWith(symbol, offset);
  }

  rawAccept(symbol: string): boolean {
    if (!this.rawSees(symbol)) return false;
    this.offset += symbol.length;
    return true;
  }

  /** Skips whitespace but no comments, as inside a tag, and tells whether there was any. */
  rawWhitespace(): boolean {
    const start = this.offset;
    while (isSpaceCode(this.text.charCodeAt(this.offset))) this.offset++;
    return this.offset > start;
  }

  /** Consumes the text up to and with `delimiter`, and returns what came before it. */
  rawUntil(delimiter: string, construct: string, start: SourcePosition): string {
    const end = this.text.indexOf(delimiter, this.offset);
    if (end < 0) throw this.error(`This ${construct} is not closed with '${delimiter}'.`, start);
    const content = this.text.slice(this.offset, end);
    this.offset = end + delimiter.length;
    return content;
  }

  /** Whether a keyword or a symbol is next. A keyword must be a whole word. */
  sees(token: string): boolean {
    this.skip();
    if (!this.rawSees(token)) return false;
    const initial = token[0];
    const isKeyword = (initial >= 'a' && initial <= 'z') || (initial >= 'A' && initial <= 'Z');
    return !isKeyword || this.rawWord().length === token.length;
  }

  /** Consumes the tokens if all of them are next. */
  accept(...tokens: string[]): boolean {
    if (!this.sees(tokens[0])) return false;
    const start = this.offset;
    for (const token of tokens) {
      if (!this.sees(token)) {
        this.offset = start;
        return false;
      }
      this.offset += token.length;
    }
    return true;
  }

  /** Like `accept`, for tokens that only XQuery 4.0 allows here. */
  acceptAddition(...tokens: string[]): boolean {
    if (!this.additions || !this.accept(...tokens)) return false;
    return (this.usesAdditions = true);
  }

  acceptOneOf<Token extends string>(...tokens: Token[]): Token | undefined {
    return tokens.find((token) => this.accept(token));
  }

  seesAll(...tokens: string[]): boolean {
    return this.lookAhead(() => this.accept(...tokens));
  }

  /** Runs `probe` and goes back to where it started. */
  lookAhead<T>(probe: () => T): T {
    this.skip();
    const start = this.offset;
    const result = probe();
    this.offset = start;
    return result;
  }

  expect(...tokens: string[]): void {
    for (const token of tokens) {
      if (!this.accept(token)) throw this.expected(`'${token}'`);
    }
  }

  expectOneOf<Token extends string>(...tokens: Token[]): Token {
    const found = this.acceptOneOf(...tokens);
    if (found !== undefined) return found;
    const quoted = tokens.map((token) => `'${token}'`);
    throw this.expected(`${quoted.slice(0, -1).join(', ')} or ${quoted.at(-1)}`);
  }

  /** One or more of what `parse` reads, with `separator` between them. */
  list<T>(parse: (scanner: Scanner) => T, separator = ','): T[] {
    const items = [parse(this)];
    while (this.accept(separator)) items.push(parse(this));
    return items;
  }

  /** Any number of what `parse` reads, with commas between them, and the closing bracket. */
  listUntil<T>(closer: string, parse: (scanner: Scanner) => T): T[] {
    if (this.accept(closer)) return [];
    const items = [parse(this)];
    while (this.expectOneOf(',', closer) === ',') items.push(parse(this));
    return items;
  }

  /** Goes one level down and returns the level before, which the caller restores. */
  descend(): number {
    tick();
    if (this.depth >= MAX_NESTING) {
      const message = 'The query is nested too deeply. Move parts of it into functions.';
      throw new XyliteError('XPDY0130', message, this.rawPosition());
    }
    return this.depth++;
  }

  /** Call it before consuming a piece of BaseX's syntax. */
  requireExtensions(construct: string): void {
    if (this.strict) throw this.error(`${construct} is an extension, which strict mode rejects.`);
  }

  error(message: string, position = this.rawPosition()): XyliteError {
    return new XyliteError('XPST0003', message, position);
  }

  expected(what: string): XyliteError {
    const token = this.rawMatch(TOKEN);
    const found = token === '' ? 'the end of the query' : describeToken(token);
    return this.error(
      `Expected ${what}, but found ${found}.${HINTS.get(token) ?? additionAdvice(this)}`,
    );
  }
}

function describeToken(token: string): string {
  if (isSpaceCode(token.charCodeAt(0))) return 'whitespace';
  if (!/^[\p{Z}\p{C}]/u.test(token)) return `'${token}'`;
  return `the invisible character ${describeCodePoint(token.codePointAt(0) ?? 0)}`;
}

const STRAIGHT_QUOTES = ' Strings need straight quotes.';

/** For habits from other languages, and text pasted from a word processor. */
const HINTS: ReadonlyMap<string, string> = new Map([
  ['&&', " Write 'and'."],
  ['%', " The remainder is 'mod'."],
  ['“', STRAIGHT_QUOTES],
  ['”', STRAIGHT_QUOTES],
  ['‘', STRAIGHT_QUOTES],
  ['’', STRAIGHT_QUOTES],
  [';', " Only declarations end with ';'. Join expressions with ','."],
  ['AND', ' Keywords are lower case.'],
  ['OR', ' Keywords are lower case.'],
]);
