import type { XyliteError } from '../../errors/xylite-error.js';
import { NAME_PATTERN } from '../../xdm/atomic/lexical.js';
import type { EntityDeclaration } from './dtd.js';
import type { Entities } from './entities.js';
import { malformed } from './xml-errors.js';

export const NAME = new RegExp(NAME_PATTERN, 'uy');
const SPACES = /[ \t\n\r]+/y;
const PARAMETER_REFERENCE = new RegExp(`%${NAME_PATTERN};`, 'uy');

interface Source {
  readonly text: string;
  index: number;
  /** Whether it is or stands in an external entity, where a DTD may do more. */
  readonly external: boolean;
  /** Set if it is or stands in a file that came with the document. */
  readonly siblingAddress?: string;
}

/** Reads the tokens of a DTD, from the DOCTYPE and the parameter entities that it refers to. */
export class DtdScanner {
  /** Whether a reference was passed over because its text is not known. */
  skippedReference = false;
  readonly #entities: Entities;
  readonly #outer: Source[] = [];
  #source: Source;
  /** How many entities were open when the current declaration began. It cannot leave them. */
  #declarationLevel = 0;
  #declarationStart = 0;
  #declarationNesting = 0;

  constructor(doctype: string, entities: Entities) {
    this.#entities = entities;
    this.#source = { text: doctype, index: 0, external: false };
  }

  /** How far the DOCTYPE itself has been read. */
  get offset(): number {
    return (this.#outer[0] ?? this.#source).index;
  }

  /** How many entities are open. */
  get level(): number {
    return this.#outer.length;
  }

  get external(): boolean {
    return this.#source.external;
  }

  get siblingAddress(): string | undefined {
    return this.#source.siblingAddress;
  }

  get atEnd(): boolean {
    return this.#source.index === this.#source.text.length;
  }

  enter(reference: string, text: string, entity: EntityDeclaration): void {
    this.#entities.enter(reference, text);
    this.#outer.push(this.#source);
    this.#source =
      entity.value === undefined
        ? {
            text,
            index: 0,
            external: true,
            siblingAddress: this.#entities.siblingAddressOf(entity),
          }
        : { ...this.#source, text, index: 0 };
  }

  leave(): void {
    this.#entities.leave();
    this.#source = this.#outer.pop() as Source;
  }

  beginDeclaration(): void {
    this.#declarationLevel = this.level;
    this.#declarationStart = this.#source.index;
    this.#declarationNesting = this.#entities.nesting;
  }

  /** Goes back to the text in which the current declaration began. */
  unwind(): void {
    while (this.level > this.#declarationLevel) this.#source = this.#outer.pop() as Source;
    while (this.#entities.nesting > this.#declarationNesting) this.#entities.leave();
  }

  /** After `unwind`, moves on to what may start the next declaration, or ends the subset. */
  skipDeclaration(): void {
    const source = this.#source;
    const next = this.level === 0 ? /<[!?]|\]\s*>$|$/g : /<[!?]|$/g;
    next.lastIndex = this.#declarationStart + 1;
    source.index = next.exec(source.text)?.index ?? source.text.length;
  }

  take(literal: string): boolean {
    const source = this.#source;
    if (!source.text.startsWith(literal, source.index)) return false;
    source.index += literal.length;
    return true;
  }

  /** Needs a sticky pattern. */
  match(pattern: RegExp): string | undefined {
    const source = this.#source;
    pattern.lastIndex = source.index;
    const found = pattern.exec(source.text)?.[0];
    source.index += found?.length ?? 0;
    return found;
  }

  expect(literal: string): void {
    if (!this.take(literal)) throw this.expected(`'${literal}'`);
  }

  require(pattern: RegExp, what: string): string {
    const found = this.match(pattern);
    if (found === undefined) throw this.expected(what);
    return found;
  }

  /** Reads through `end`, and returns what stands before it. */
  upTo(end: string): string {
    const source = this.#source;
    const index = source.text.indexOf(end, source.index);
    if (index < 0) throw malformed(`The DTD lacks a closing ${end}.`);
    const text = source.text.slice(source.index, index);
    source.index = index + end.length;
    return text;
  }

  /** The text between quotes, if a quote is next. */
  quoted(): string | undefined {
    const quote = this.match(/["']/y);
    return quote === undefined ? undefined : this.upTo(quote);
  }

  plainSpace(): boolean {
    return this.match(SPACES) !== undefined;
  }

  /** Skips space inside a declaration. In external text, so do the edges of parameter entities. */
  space(): boolean {
    let found = this.plainSpace();
    while (this.external) {
      if (this.atEnd && this.level > this.#declarationLevel) this.leave();
      else if (!this.followReference()) break;
      this.plainSpace();
      found = true;
    }
    return found;
  }

  requireSpace(): void {
    if (!this.space()) throw this.expected('a space');
  }

  /** If `%name;` is next, goes on in its text. */
  followReference(): boolean {
    const reference = this.match(PARAMETER_REFERENCE);
    if (reference === undefined) return false;
    const { dtd } = this.#entities;
    const entity = dtd.parameterEntities.get(reference.slice(1, -1));
    const text = entity && this.#entities.declarationsOf(entity);
    if (!entity || text === undefined) {
      this.skippedReference = true;
      dtd.unread ??= entity?.systemId ?? reference;
    } else {
      this.enter(reference, text, entity);
    }
    return true;
  }

  expected(what: string): XyliteError {
    const { text, index } = this.#source;
    const next = /^\s*\S*/.exec(text.slice(index, index + 20))?.[0];
    return malformed(`The DTD needs ${what} ${next ? `before '${next.trim()}'` : 'at the end'}.`);
  }
}
