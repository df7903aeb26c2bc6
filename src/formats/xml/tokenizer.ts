/**
 * The only file that knows saxes's private state, which `test/unit/formats/saxes.test.ts` pins. Its
 * events alone cannot expand an entity into markup or point at the start of a fault, and they
 * allocate a dictionary for every tag.
 */
import { SaxesParser } from 'saxes';
import { located, type SourcePosition } from '../../errors/xylite-error.js';
import { isSpaceCode } from '../../xdm/atomic/lexical.js';
import { countCodePoints, LineCounter } from '../common/line-counter.js';
import { findIllegalCharacter, PREDEFINED_ENTITIES } from '../common/xml-characters.js';
import { isHighSurrogate, isLowSurrogate, type CharacterRepairs } from './character-repairs.js';
import type { LayoutRecorder } from './layout-recorder.js';
import { referencedCode } from './references.js';
import { TagWriter } from './tag-writer.js';
import {
  BARE_AMPERSAND,
  clarified,
  FRAGMENT_ADVICE,
  illegalCharacter,
  malformed,
} from './xml-errors.js';

export interface XmlDeclaration {
  readonly version?: string;
  readonly encoding?: string;
  readonly standalone?: string;
}

/** saxes's numbers for the states that the tokenizer enters or names. */
export const State = {
  doctype: 2,
  dtd: 4,
  dtdInstruction: 11,
  text: 13,
  reference: 14,
  markup: 15,
  comment: 17,
  commentEnding: 18,
  cdata: 20,
  cdataEnding: 21,
  cdataEnding2: 22,
  instruction: 23,
  instructionBody: 25,
  instructionEnding: 26,
  startTag: 34,
  startTagSlash: 35,
  attributes: 36,
  attributeValue: 40,
  afterAttributeValue: 41,
  endTag: 43,
} as const;

export const END_OF_CHUNK = -1;

export declare class Machine {
  constructor(options: { fragment: boolean; forceXMLVersion: true; defaultXMLVersion: '1.0' });

  protected chunk: string;
  /** The index of the next character in `chunk`. */
  protected i: number;
  /** The index of the character read last. */
  protected prevI: number;
  protected state: number;
  protected readonly stateTable: readonly (() => void)[];
  /** What has been read of the current value, and of the current name. */
  protected text: string;
  protected name: string;
  /** The quote that opened the current value. */
  protected q: number | null;
  protected sawRoot: boolean;
  protected closedRoot: boolean;
  protected xmlDeclPossible: boolean;
  protected xmlDeclExpects: string[];

  protected xmldeclHandler?: (declaration: XmlDeclaration) => void;
  protected doctypeHandler?: (text: string) => void;
  protected commentHandler?: (text: string) => void;
  protected cdataHandler?: (text: string) => void;
  protected piHandler?: (instruction: { target: string; body: string }) => void;

  protected fail(message: string): never;
  protected getCode10(): number;
  protected skipSpaces(): number;
  protected captureToChar(code: number): boolean;
  /** Adds to `name`, and returns the character after it. */
  protected captureNameChars(): number;
  protected sText(): void;
  protected sEntity(): void;
  protected sOpenWaka(): void;
  protected sOpenTag(): void;
  protected sAttribValueQuoted(): void;
  protected sCloseTag(): void;
  protected sPIRest(): void;
  protected sPIEnding(): void;
  protected sDTDPIEnding(): void;
  protected openTag(): void;
  protected openSelfClosingTag(): void;
  protected closeTag(): void;
}

const SaxesMachine = SaxesParser as unknown as typeof Machine;

/** What the parser is in the middle of, in a state other than text. */
function describeState(state: number): string {
  if (state >= State.startTag) return 'a tag';
  if (state >= State.instruction) return 'a processing instruction or declaration';
  if (state >= State.cdata) return 'a CDATA section';
  if (state >= State.comment) return 'a comment';
  return state >= State.markup ? 'a tag' : 'the DOCTYPE';
}

/** What the tokenizer cannot settle alone. */
export interface DocumentEvents {
  readonly startTag?: () => void;
  readonly lenient: boolean;
  readonly repairs: CharacterRepairs;
  declaration(declaration: XmlDeclaration, position: SourcePosition): void;
  /** Gets the whole declaration, from `<!DOCTYPE` to `>`. */
  doctype(text: string, position: SourcePosition): void;
  entityInContent(name: string): void;
  entityInAttribute(name: string): string;
}

const EXCLAMATION = 0x21;
const HASH = 0x23;
const AMPERSAND = 0x26;
const SLASH = 0x2f;
const SEMICOLON = 0x3b;
const LESS = 0x3c;
const GREATER = 0x3e;
const QUESTION = 0x3f;

/** Where any character is data. Elsewhere a replacement could become part of a name. */
const DATA_STATES: readonly number[] = [
  State.text,
  State.comment,
  State.commentEnding,
  State.cdata,
  State.cdataEnding,
  State.cdataEnding2,
  State.instructionBody,
  State.instructionEnding,
  State.attributeValue,
];

/** What fills up a buffer or a disk block: NUL, and the end-of-file mark of DOS. */
const PADDING = /^[\0\x1a]+/;

const ASCII_NAME_CHARACTERS = Uint8Array.from({ length: 128 }, (_, code) =>
  Number(/[\w:.-]/.test(String.fromCharCode(code))),
);

/**
 * saxes's state machine, writing straight into a tree. Characters are checked and lines counted a
 * chunk at a time, which lets the states that see most of a document search instead of stepping.
 * Line ends must be normalized already, as those in an entity's replacement text must not be.
 */
export class Tokenizer extends SaxesMachine {
  readonly #writer: TagWriter;
  readonly #events: DocumentEvents;
  readonly #fragment: boolean;
  readonly #layout: LayoutRecorder | undefined;
  readonly #openNames: string[] = [];
  #tagName = '';
  /** Kept here while `name` reads a reference in the attribute's value. */
  #attributeName = '';
  #inAttribute = false;
  #instructionMustEnd = false;
  #allowsPrologs = false;
  /** From a reference whose other half may be next, or 0. */
  #highSurrogate = 0;
  #isAfterHighSurrogate = false;

  /** Brackets at the end of the last chunk, held back so that no `]]>` is cut. */
  #held = '';
  // The next place of each in the chunk, or its length. They are searched again once passed.
  #nextLess = -1;
  #nextAmpersand = -1;
  #nextCdataEnd = -1;

  #charactersBefore = 0;
  readonly #chunkStart = new LineCounter();
  /** The index after the last `<`, or -1 if that was in an earlier chunk. */
  #afterMarkupStart = -1;
  #earlierMarkupStart: SourcePosition = { line: 1, column: 1 };

  constructor(
    writer: TagWriter,
    events: DocumentEvents,
    fragment: boolean,
    layout?: LayoutRecorder,
  ) {
    super({ fragment, forceXMLVersion: true, defaultXMLVersion: '1.0' });
    this.#writer = writer;
    this.#events = events;
    this.#fragment = fragment;
    this.#layout = layout;
    this.state = State.text;
    this.xmldeclHandler = (declaration) => events.declaration(declaration, this.#markupStart());
    this.doctypeHandler = (text) => events.doctype(`<!DOCTYPE${text}>`, this.#markupStart());
    this.commentHandler = (text) => writer.comment(text);
    this.cdataHandler = (text) => {
      writer.text(text);
      layout?.section(text.length, writer.delaysText);
    };
    this.piHandler = ({ target, body }) => writer.processingInstruction(target, body);
  }

  get charactersRead(): number {
    return this.#charactersBefore + this.i;
  }

  /** The place after all that has been read. */
  place(): SourcePosition {
    return this.#chunkStart.of(this.#held, this.#held.length);
  }

  /** Lets a fragment have a DOCTYPE, and an XML declaration before each of its elements. */
  allowPrologs(): void {
    this.#allowsPrologs = true;
    this.sawRoot = false;
  }

  /** Counts text that is not parsed towards positions. */
  skip(text: string): void {
    this.#chunkStart.advance(text);
  }

  read(piece: string): void {
    let text = this.#held + piece;
    this.#held = '';
    for (let at = findIllegalCharacter(text); at >= 0; at = findIllegalCharacter(text)) {
      this.#run(text.slice(0, at));
      text = this.#passIllegalCharacter(text.slice(at));
    }
    if (text.endsWith(']')) this.#held = text.endsWith(']]') ? ']]' : ']';
    this.#run(text.slice(0, text.length - this.#held.length));
  }

  /** Mends or refuses what `text` starts with, and returns the rest. */
  #passIllegalCharacter(text: string): string {
    const { lenient, repairs } = this.#events;
    if (this.#isAfterHighSurrogate) this.#leaveReference(this.#takeLoneSurrogate());
    const code = text.charCodeAt(0);
    const isAtTop = this.state === State.text && this.#openNames.length === 0;
    const padding = lenient && isAtTop && this.closedRoot ? PADDING.exec(text)?.[0] : undefined;
    if (padding) {
      repairs.notePadding();
      this.skip(padding);
      return text.slice(padding.length);
    }
    const isData = DATA_STATES.includes(this.state) && (this.#fragment || !isAtTop);
    // Half a pair in a string means that the caller has cut a character.
    if (!isData || !repairs.mayReplace || isHighSurrogate(code) || isLowSurrogate(code)) {
      throw malformed(illegalCharacter(code), this.place());
    }
    this.#run(repairs.character(code));
    return text.slice(1);
  }

  /** Checks that nothing is left open. A fragment's tokenizer can then read another. */
  finish(what = 'The document'): void {
    const held = this.#held;
    this.#held = '';
    if (held !== '') this.#run(held);
    if (this.#isAfterHighSurrogate) this.#leaveReference(this.#takeLoneSurrogate());
    if (this.state === State.reference) throw malformed(BARE_AMPERSAND, this.#referenceStart(0));
    if (this.state !== State.text) {
      throw malformed(`${what} ends inside ${describeState(this.state)}.`, this.#markupStart());
    }
    const unclosed = this.#openNames.at(-1);
    if (unclosed !== undefined) {
      throw malformed(`${what} ends before <${unclosed}> is closed.`, this.place());
    }
    if (this.sawRoot || this.#fragment) return;
    throw malformed(`${what} has no root element.`, this.place());
  }

  #run(chunk: string): void {
    this.chunk = chunk;
    this.#nextLess = -1;
    this.#nextAmpersand = -1;
    this.#nextCdataEnd = -1;
    const { stateTable } = this;
    try {
      while (this.i < chunk.length) stateTable[this.state].call(this);
    } catch (error) {
      throw located(error, this.#markupStart());
    }
    const passed = Math.max(this.#afterMarkupStart, 0);
    const isInStartTag =
      this.state === State.reference
        ? this.#inAttribute
        : this.state >= State.startTag && this.state < State.endTag;
    if (isInStartTag) this.#layout?.tagIsCut(chunk.slice(passed));
    if (this.#afterMarkupStart >= 0) {
      const { line, column } = this.#chunkStart.advance(chunk, 0, passed);
      this.#earlierMarkupStart = { line, column: column - 1 };
      this.#afterMarkupStart = -1;
    }
    this.#chunkStart.advance(chunk, passed);
    this.#charactersBefore += chunk.length;
    this.i = 0;
  }

  #markupStart(): SourcePosition {
    if (this.#afterMarkupStart < 0) return this.#earlierMarkupStart;
    const { line, column } = this.#chunkStart.of(this.chunk, this.#afterMarkupStart);
    return { line, column: column - 1 };
  }

  /** The place of the `&` of the reference whose name has been read up to `end`. */
  #referenceStart(end: number, name = this.name): SourcePosition {
    const { line, column } = this.#chunkStart.of(this.chunk, end);
    return { line, column: column - countCodePoints(name) - 1 };
  }

  #failAt(index: number, message: string): never {
    throw malformed(message, this.#chunkStart.of(this.chunk, index));
  }

  protected override fail(message: string): never {
    const aboutMarkup = this.state === State.markup || /^(incorrect|inappropriately)/.test(message);
    if (aboutMarkup) throw malformed(clarified(message));
    const startsAnother = this.closedRoot && !this.#fragment && message.includes('XML declaration');
    this.#failAt(this.prevI, clarified(message) + (startsAnother ? ` ${FRAGMENT_ADVICE}` : ''));
  }

  protected override getCode10(): number {
    const { chunk, i } = this;
    this.prevI = i;
    if (i >= chunk.length) return END_OF_CHUNK;
    const code = chunk.codePointAt(i) as number;
    this.i = i + (code > 0xffff ? 2 : 1);
    return code;
  }

  protected override captureToChar(code: number): boolean {
    const { chunk, i } = this;
    const index = chunk.indexOf(String.fromCharCode(code), i);
    this.text += chunk.slice(i, index < 0 ? chunk.length : index);
    this.i = index < 0 ? chunk.length : index + 1;
    return index >= 0;
  }

  protected override captureNameChars(): number {
    const { chunk, i: start } = this;
    for (let index = start; index < chunk.length; index++) {
      const code = chunk.charCodeAt(index);
      if (code >= 0x80) break;
      if (ASCII_NAME_CHARACTERS[code] === 0) {
        this.name += chunk.slice(start, index);
        this.prevI = index;
        this.i = index + 1;
        return code;
      }
    }
    return super.captureNameChars();
  }

  protected override sText(): void {
    if (this.#openNames.length === 0 && !this.#fragment) {
      this.#readOutsideRoot();
      return;
    }
    const { chunk, i: start } = this;
    if (this.#nextLess < start) {
      this.#nextLess = chunk.charCodeAt(start) === LESS ? start : this.#find('<', start);
    }
    let end = this.#nextLess;
    if (end > start) {
      if (this.#nextAmpersand < start) this.#nextAmpersand = this.#find('&', start);
      if (this.#nextCdataEnd < start) this.#nextCdataEnd = this.#find(']]>', start);
      const atReference = this.#nextAmpersand < end;
      if (atReference) end = this.#nextAmpersand;
      if (this.#nextCdataEnd < end) {
        this.#failAt(this.#nextCdataEnd, "Text cannot contain ']]>'. Write ]]&gt; instead.");
      }
      this.#writer.text(chunk.slice(start, end));
      if (atReference) {
        this.i = end + 1;
        this.#inAttribute = false;
        this.state = State.reference;
        return;
      }
    }
    this.i = end;
    if (end === chunk.length) return;
    this.i++;
    this.state = State.markup;
    if (this.i < chunk.length) this.sOpenWaka();
  }

  #find(text: string, start: number): number {
    const index = this.chunk.indexOf(text, start);
    return index < 0 ? this.chunk.length : index;
  }

  #readOutsideRoot(): void {
    const start = this.i;
    const code = this.skipSpaces();
    this.#layout?.gap(this.chunk.slice(start, this.prevI), code === LESS);
    if (this.prevI > start && !this.#events.lenient) this.xmlDeclPossible = false;
    if (code === LESS) this.state = State.markup;
    else if (code !== END_OF_CHUNK) this.fail('text data outside of root node.');
  }

  protected override sOpenWaka(): void {
    this.#afterMarkupStart = this.i;
    const code = this.chunk.charCodeAt(this.i);
    if (code === SLASH) {
      this.i++;
      this.state = State.endTag;
      this.sCloseTag();
    } else if (code === EXCLAMATION || code === QUESTION) {
      if (this.#allowsPrologs) {
        this.xmlDeclPossible = this.#openNames.length === 0;
        this.xmlDeclExpects = ['version'];
      }
      super.sOpenWaka();
    } else {
      const isLowerCase = code >= 0x61 && code <= 0x7a;
      if (!isLowerCase) super.sOpenWaka();
      this.state = State.startTag;
      this.sOpenTag();
    }
  }

  protected override sOpenTag(): void {
    const next = this.captureNameChars();
    if (next === END_OF_CHUNK) return;
    this.#layout?.nameEnds(this.prevI);
    this.#tagName = this.name;
    this.name = '';
    if (this.closedRoot && !this.#fragment) {
      const problem = `A document has one root element, and <${this.#tagName}> is a second.`;
      throw malformed(`${problem} ${FRAGMENT_ADVICE}`);
    }
    this.sawRoot = true;
    this.xmlDeclPossible = false;
    if (next === GREATER) this.openTag();
    else if (next === SLASH) this.state = State.startTagSlash;
    else if (isSpaceCode(next)) this.state = State.attributes;
    else this.fail('disallowed character in tag name.');
  }

  protected override sAttribValueQuoted(): void {
    const { chunk, q: quote } = this;
    let start = this.i;
    this.#layout?.valueStarts(chunk, start, this.name, quote as number);
    for (let index = start; index < chunk.length; index++) {
      const code = chunk.charCodeAt(index);
      if (code > LESS) continue;
      if (code === quote) {
        this.#writer.attribute(this.name, this.text + chunk.slice(start, index));
        this.name = '';
        this.text = '';
        this.i = index + 1;
        this.#layout?.valueEnds(this.i);
        this.state = State.afterAttributeValue;
        return;
      }
      if (code < 0x20) {
        this.#layout?.valueBreaks();
        this.text += `${chunk.slice(start, index)} `;
        start = index + 1;
      } else if (code === AMPERSAND) {
        this.text += chunk.slice(start, index);
        this.i = index + 1;
        this.#attributeName = this.name;
        this.name = '';
        this.#inAttribute = true;
        this.state = State.reference;
        return;
      } else if (code === LESS) {
        this.#failAt(index, "An attribute value cannot contain '<'. Write &lt;, or end the value.");
      }
    }
    this.text += chunk.slice(start);
    this.i = chunk.length;
  }

  protected override sEntity(): void {
    if (this.#isAfterHighSurrogate) {
      this.#isAfterHighSurrogate = false;
      if (this.chunk.charCodeAt(this.i) === AMPERSAND) this.i++;
      else this.#leaveReference(this.#takeLoneSurrogate());
      return;
    }
    if (this.name === '' && this.chunk.charCodeAt(this.i) === HASH) {
      this.name = '#';
      this.i++;
    }
    const next = this.captureNameChars();
    if (next === END_OF_CHUNK) return;
    const { name } = this;
    try {
      if (next !== SEMICOLON) throw malformed(BARE_AMPERSAND);
      const character = this.#highSurrogate === 0 ? PREDEFINED_ENTITIES.get(name) : undefined;
      if (character === undefined) this.#followReference(name);
      else this.#takeCharacter(name, character);
    } catch (error) {
      throw located(error, this.#referenceStart(this.prevI, name));
    }
  }

  #followReference(name: string): void {
    const events = this.#events;
    const code = referencedCode(name);
    const high = this.#highSurrogate;
    if (high !== 0 && code !== undefined && isLowSurrogate(code)) {
      this.#highSurrogate = 0;
      this.#leaveReference(events.repairs.pair(high, code));
      return;
    }
    if (high !== 0) this.#addText(this.#takeLoneSurrogate());
    if (code === undefined) {
      const text = PREDEFINED_ENTITIES.get(name);
      if (text === undefined && !this.#inAttribute) events.entityInContent(name);
      this.#leaveReference(text ?? (this.#inAttribute ? events.entityInAttribute(name) : ''));
    } else if (isHighSurrogate(code) && events.lenient) {
      this.#highSurrogate = code;
      this.#isAfterHighSurrogate = true;
      this.name = '';
    } else {
      const character = events.repairs.character(code);
      if (character.codePointAt(0) === code) this.#takeCharacter(name, character);
      else this.#leaveReference(character);
    }
  }

  #takeCharacter(reference: string, character: string): void {
    this.#layout?.reference(reference, character);
    this.#leaveReference(character);
  }

  #takeLoneSurrogate(): string {
    const code = this.#highSurrogate;
    this.#highSurrogate = 0;
    this.#isAfterHighSurrogate = false;
    return this.#events.repairs.character(code);
  }

  #addText(text: string): void {
    if (this.#inAttribute) this.text += text;
    else if (text !== '') this.#writer.text(text);
  }

  #leaveReference(text: string): void {
    this.#addText(text);
    this.name = this.#inAttribute ? this.#attributeName : '';
    this.state = this.#inAttribute ? State.attributeValue : State.text;
  }

  protected override openTag(isEmpty = false): void {
    this.#openNames.push(this.#writer.startElement(this.#tagName));
    this.#layout?.tagEnds(this.chunk, this.#afterMarkupStart, this.i, isEmpty);
    this.#events.startTag?.();
    this.state = State.text;
  }

  protected override openSelfClosingTag(): void {
    this.openTag(true);
    this.#endElement();
  }

  protected override sCloseTag(): void {
    const { chunk, i: start } = this;
    const names = this.#openNames;
    if (this.name === '' && names.length > 0) {
      const expected = names[names.length - 1];
      const end = start + expected.length;
      const closes = end < chunk.length && chunk.charCodeAt(end) === GREATER;
      if (closes && chunk.startsWith(expected, start)) {
        this.i = end + 1;
        this.#layout?.endTag();
        this.#endElement();
        return;
      }
    }
    super.sCloseTag();
  }

  protected override closeTag(): void {
    const expected = this.#openNames.at(-1);
    if (expected === undefined) throw malformed(`The end tag </${this.name}> has no start tag.`);
    if (expected !== this.name) {
      throw malformed(`The end tag </${this.name}> does not match the start tag <${expected}>.`);
    }
    this.name = '';
    this.#layout?.endTag();
    this.#endElement();
  }

  #endElement(): void {
    this.#openNames.pop();
    this.#writer.endElement();
    if (this.#openNames.length === 0) this.closedRoot = true;
    this.state = State.text;
  }

  // saxes lets `<?target?data?>` pass.
  protected override sPIRest(): void {
    super.sPIRest();
    this.#instructionMustEnd = this.state === State.instructionEnding;
  }

  protected override sPIEnding(): void {
    if (this.#instructionMustEnd && this.chunk.charCodeAt(this.i) !== GREATER) {
      this.#failAt(this.i, 'A space must follow the target of a processing instruction.');
    }
    super.sPIEnding();
  }

  // In a DTD, saxes ends a processing instruction at any `>` after a `?`.
  protected override sDTDPIEnding(): void {
    if (this.chunk.charCodeAt(this.i) === GREATER) super.sDTDPIEnding();
    else this.state = State.dtdInstruction;
  }
}
