/**
 * Parses and validates with libxml2. Nothing here throws between making a thing and freeing it,
 * except a stop inside the library, after which the whole instance is given up.
 */
import type { Instantiate } from '../../common/wasm-library.js';
import { withoutEncoding } from '../base/markup.js';
import { SchemaCache } from '../base/schema-cache.js';
import { Instance, type Pointer, type SchemaLanguage } from './instance.js';

export interface Message {
  readonly isWarning: boolean;
  readonly isFatal: boolean;
  readonly code: number;
  readonly text: string;
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly node: Pointer;
}

export interface CompiledSchema {
  readonly language: SchemaLanguage;
  readonly pointer: Pointer;
  readonly document: Pointer;
}

/** Gives the text at an address, or `undefined`. */
export type Opener = (address: string) => string | undefined;

/** The offsets in `xmlError`. */
const ERROR = { code: 4, message: 8, level: 12, file: 16, line: 20, column: 40, node: 48 };
const [WARNING, FATAL] = [1, 3];

/** Of `xmlParserOption`. */
const OPTION = {
  replaceEntities: 1 << 1,
  loadDtd: 1 << 2,
  defaultAttributes: 1 << 3,
  validate: 1 << 4,
  joinCdata: 1 << 14,
  compact: 1 << 16,
  huge: 1 << 19,
  bigLines: 1 << 22,
  nothingExternal: 1 << 23,
  noCatalog: 1 << 25,
};
const ALWAYS = OPTION.replaceEntities | OPTION.huge | OPTION.bigLines | OPTION.noCatalog;
export const PARSING = {
  schema: ALWAYS | OPTION.defaultAttributes | OPTION.nothingExternal,
  document:
    ALWAYS | OPTION.defaultAttributes | OPTION.nothingExternal | OPTION.joinCdata | OPTION.compact,
  dtdAlone: ALWAYS | OPTION.loadDtd,
  withDtd: ALWAYS | OPTION.loadDtd | OPTION.defaultAttributes | OPTION.validate | OPTION.compact,
};

export class Libxml2 extends Instance {
  readonly schemas = new SchemaCache<CompiledSchema>((schema) => this.freeSchema(schema));
  readonly #onError = this.newCallback((_data, error) => this.#note(error), false);
  /** What is left to read of each open file. */
  readonly #files = new Map<number, Uint8Array>();
  #lastFile = 0;
  #messages: Message[] = [];
  #open: Opener | undefined;

  constructor(instantiate: Instantiate) {
    super(instantiate);
    this.native.xmlRegisterInputCallbacks(
      this.newCallback((_address) => 1),
      this.newCallback((address) => this.#openFile(this.stringAt(address))),
      this.newCallback((file, buffer, length) => this.#readFile(file, buffer, length)),
      this.newCallback((file) => (this.#files.delete(file) ? 0 : -1)),
    );
  }

  /** Runs `work`, which gets the list that messages are added to. `open` must not throw. */
  session<T>(open: Opener, work: (messages: readonly Message[]) => T): T {
    this.#open = open;
    const result = work((this.#messages = []));
    this.#open = undefined;
    this.#messages = [];
    return result;
  }

  /** Gives 0 if the text is not well-formed. The caller frees the document. */
  parse(text: string, uri: string | undefined, options: number): Pointer {
    const { native } = this;
    const content = this.newString(withoutEncoding(text));
    const base = uri === undefined ? 0 : this.newString(uri).pointer;
    const parser = native.xmlNewParserCtxt();
    native.xmlCtxtSetErrorHandler(parser, this.#onError, 0);
    const document = native.xmlCtxtReadMemory(
      parser,
      content.pointer,
      content.length,
      base,
      0,
      options,
    );
    native.xmlFreeParserCtxt(parser);
    native.free(content.pointer);
    native.free(base);
    return document;
  }

  compile(
    language: SchemaLanguage,
    text: string,
    uri: string | undefined,
  ): CompiledSchema | undefined {
    const { native } = this;
    const document = this.parse(text, uri, PARSING.schema);
    if (document === 0) return undefined;
    const parser = native[`xml${language}NewDocParserCtxt`](document);
    native[`xml${language}SetParserStructuredErrors`](parser, this.#onError, 0);
    const pointer = native[`xml${language}Parse`](parser);
    native[`xml${language}FreeParserCtxt`](parser);
    if (pointer !== 0) return { language, pointer, document };
    native.xmlFreeDoc(document);
    return undefined;
  }

  /** Without a schema, the document's `xsi:` attributes name the XSD. */
  isValid(document: Pointer, schema: CompiledSchema | undefined): boolean {
    const { native } = this;
    const { language = 'Schema', pointer = 0 } = schema ?? {};
    const context = native[`xml${language}NewValidCtxt`](pointer);
    native[`xml${language}SetValidStructuredErrors`](context, this.#onError, 0);
    const outcome = native[`xml${language}ValidateDoc`](context, document);
    native[`xml${language}FreeValidCtxt`](context);
    return outcome === 0;
  }

  freeSchema({ language, pointer, document }: CompiledSchema): void {
    this.native[`xml${language}Free`](pointer);
    this.native.xmlFreeDoc(document);
  }

  #note(error: Pointer): void {
    const field = (name: keyof typeof ERROR): number => this.word(error, ERROR[name]);
    this.#messages.push({
      isWarning: field('level') === WARNING,
      isFatal: field('level') === FATAL,
      code: field('code'),
      text: this.stringAt(field('message')).trim(),
      file: this.stringAt(field('file')),
      // It is -1 where there is none.
      line: Math.max(field('line') | 0, 0),
      column: field('column'),
      node: field('node'),
    });
  }

  #openFile(address: string): number {
    const text = this.#open?.(address);
    if (text === undefined) return 0;
    this.#files.set(++this.#lastFile, new TextEncoder().encode(withoutEncoding(text)));
    return this.#lastFile;
  }

  #readFile(file: number, buffer: Pointer, length: number): number {
    const rest = this.#files.get(file) as Uint8Array;
    const piece = rest.subarray(0, length);
    this.bytesFrom(buffer).set(piece);
    this.#files.set(file, rest.subarray(piece.length));
    return piece.length;
  }
}
