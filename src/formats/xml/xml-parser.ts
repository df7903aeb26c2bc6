import { XyliteError, type SourcePosition } from '../../errors/xylite-error.js';
import { detached } from '../../table/names.js';
import type { NodeTable } from '../../table/node-table.js';
import { declaredXmlEncoding } from '../common/decode.js';
import { encodingName, knownEncoding } from '../common/encodings.js';
import { resolveLimits, type Limits } from '../common/limits.js';
import { TextInput, type DocumentParser } from '../common/text-input.js';
import { normalizeLineEnds } from '../common/xml-characters.js';
import type { XmlOptions } from '../options/load-options.js';
import { addressBeside, textDeclarationOf } from './catalog.js';
import { CharacterRepairs, type RepairOptions } from './character-repairs.js';
import { parseDoctype } from './dtd-parser.js';
import { Entities, type EntityHost } from './entities.js';
import { LayoutRecorder } from './layout-recorder.js';
import { TagWriter } from './tag-writer.js';
import { Tokenizer, type DocumentEvents, type XmlDeclaration } from './tokenizer.js';
import { hasIncludes, withIncludes } from './xinclude.js';
import type { XmlLayout } from './xml-layout.js';
import { malformed } from './xml-errors.js';

export interface XmlParserOptions extends XmlOptions, RepairOptions {
  readonly size?: number;
  /** Notes how the document is spelled, for `layout`. */
  readonly recordsLayout?: boolean;
  /** The encoding that the media type names. It counts if the document names none. */
  readonly charset?: string;
  /** Hears, for each element, how many characters were read up to the end of its start tag. */
  readonly onStartTag?: (offset: number) => void;
}

/** Reads one XML document into a table. Feed it through `input`. */
export class XmlParser implements DocumentParser, DocumentEvents, EntityHost {
  readonly input: TextInput;
  readonly options: XmlParserOptions;
  readonly limits: Limits;
  readonly lenient: boolean;
  readonly repairs: CharacterRepairs;
  readonly startTag: (() => void) | undefined;
  readonly #writer: TagWriter;
  readonly #tokenizer: Tokenizer;
  readonly #layout: LayoutRecorder | undefined;
  #hasIncludes = false;
  readonly #entities = new Entities(this);
  /** One for each level of entities with markup. */
  readonly #entityTokenizers: Tokenizer[] = [];
  #mayStartFragment: boolean;
  #standalone = false;
  #doctype: string | undefined;

  constructor(options: XmlParserOptions) {
    const { encoding, uri, fragment = false, onStartTag } = options;
    this.startTag = onStartTag && (() => onStartTag(this.charactersRead()));
    this.options = options;
    this.limits = resolveLimits(options.limits);
    this.lenient = !options.strict;
    this.repairs = new CharacterRepairs(options);
    this.#mayStartFragment = fragment;
    this.#writer = new TagWriter(options, this.limits, options.size);
    this.#layout = options.recordsLayout ? new LayoutRecorder(this.#writer.builder) : undefined;
    this.#tokenizer = new Tokenizer(this.#writer, this, fragment, this.#layout);
    if (fragment && this.lenient) this.#tokenizer.allowPrologs();
    this.input = new TextInput(this, {
      encoding,
      declared: (head) => declaredXmlEncoding(head) ?? options.charset,
      limits: this.limits,
      name: uri,
    });
  }

  write(piece: string): void {
    let text = normalizeLineEnds(piece);
    if (this.#mayStartFragment) {
      const declaration = textDeclarationOf(text);
      this.#tokenizer.skip(declaration);
      text = text.slice(declaration.length);
      this.#mayStartFragment = false;
    }
    this.#tokenizer.read(text);
  }

  end(): NodeTable {
    this.#tokenizer.finish();
    const parsed = this.#writer.finish();
    const table = this.options.xinclude ? this.#withIncludes(parsed) : parsed;
    this.#hasIncludes = table !== parsed;
    const { xinclude, readSibling } = this.options;
    if (xinclude === undefined && readSibling && hasIncludes(table)) {
      this.warn('The xi:include elements were kept. The option xinclude replaces them.');
    }
    if (this.#doctype !== undefined) {
      const idDeclarations = this.#entities.dtd.idDeclarations();
      // Its defaults would bring stripped namespaces back when an export is loaded.
      const isStale = this.options.stripNamespaces && this.#entities.dtd.hasNamespaceDefaults();
      table.trees.set(0, {
        doctype: isStale || this.#entities.dtd.isBroken ? undefined : this.#doctype,
        idDeclarations,
      });
    }
    return table;
  }

  layout(head: string): XmlLayout {
    const layout = this.#layout?.finish(head, !this.#hasIncludes) ?? {};
    // A string has no encoding, so its file gets the one that it declares.
    const label = this.input.encoding === undefined ? declaredXmlEncoding(head) : undefined;
    const encoding = label && knownEncoding(label);
    if (!encoding || encoding === 'utf-8') return layout;
    return { ...layout, encoding, byteOrderMark: encoding.startsWith('utf-') };
  }

  #withIncludes(table: NodeTable): NodeTable {
    const { options } = this;
    const parse = (content: string | Uint8Array, uri: string): NodeTable => {
      const own = {
        uri,
        xinclude: false,
        fragment: false,
        encoding: undefined,
        charset: undefined,
        readSibling: (address: string) => options.readSibling?.(addressBeside(uri, address)),
      };
      const { input } = new XmlParser({ ...options, ...own, size: content.length });
      input.write(content);
      return input.end();
    };
    return withIncludes(table, { options, entities: this.#entities, parse });
  }

  position(): SourcePosition {
    return this.#tokenizer.place();
  }

  charactersRead(): number {
    return this.#tokenizer.charactersRead;
  }

  warn(message: string): void {
    this.options.warn?.(message);
  }

  declaration({ version, encoding, standalone }: XmlDeclaration, position: SourcePosition): void {
    if (this.options.fragment) return;
    if (version === '1.1' && this.lenient) {
      this.#writer.ignoreUndeclarations((prefix) =>
        this.warn(`XML 1.0 cannot undeclare a prefix, so xmlns:${prefix}="" was ignored.`),
      );
    }
    if (position.line > 1 || position.column > 1) {
      this.warn('Whitespace before the XML declaration was ignored.');
    }
    this.#layout?.declaration();
    this.#standalone = standalone === 'yes';
    const actual = this.input.encoding;
    if (encoding === undefined || actual === undefined || this.options.encoding) return;
    const declared = encodingName(encoding);
    if (actual.replace(/[bl]e$/, '') === declared || actual === declared) return;
    const conflict = `The document declares ${encoding}, but is in ${actual.toUpperCase()}`;
    if (!this.lenient) throw malformed(`${conflict}.`);
    this.warn(`${conflict}, and was read so.`);
  }

  doctype(text: string, position: SourcePosition): void {
    const entities = this.#entities;
    this.#doctype = detached(text);
    this.#layout?.doctype();
    parseDoctype(this.#doctype, {
      entities,
      position,
      standalone: this.#standalone,
      strict: !this.lenient,
      skipBroken: this.options.skipBrokenDtd === true,
      warn: (message) => this.warn(message),
    });
    this.#writer.useDtd(entities.dtd, (length) => entities.grow(length));
    const { unread } = entities.dtd;
    if (unread === undefined || !this.lenient) return;
    this.#writer.assumePrefixes((prefix, uri) =>
      this.warn(`The prefix ${prefix} was taken for ${uri}, as ${unread} was not read.`),
    );
  }

  entityInAttribute(name: string): string {
    const value = this.#entities.expandInAttribute(name);
    if (this.#entities.nesting === 0) this.#layout?.reference(name, value);
    return value;
  }

  entityInContent(name: string): void {
    const entities = this.#entities;
    const text = entities.replacementText(name, false);
    const reference = `&${name};`;
    entities.enter(reference, text);
    const isMarkup = /[<&\]]/.test(text);
    if (isMarkup) this.#parseEntity(reference, text);
    else this.#writer.text(text);
    entities.leave();
    if (!isMarkup && entities.nesting === 0) this.#layout?.reference(name, text);
  }

  #parseEntity(reference: string, text: string): void {
    const { nesting } = this.#entities;
    this.#entityTokenizers[nesting] ??= new Tokenizer(this.#writer, this, true);
    try {
      this.#entityTokenizers[nesting].read(text);
      this.#entityTokenizers[nesting].finish('The entity');
    } catch (error) {
      if (!(error instanceof XyliteError)) throw error;
      // A place inside the entity would mislead, so the error gets that of the reference.
      const within = nesting === 1 ? ` This is in the text of ${reference}.` : '';
      throw new XyliteError(error.code, error.message + within);
    }
  }
}
