import { XyliteError } from '../../errors/xylite-error.js';
import type { Limits } from '../common/limits.js';

export const FORMATS = [
  'auto',
  'xml',
  'json',
  'jsonl',
  'jsonml',
  'csv',
  'tsv',
  'html',
  'text',
  'binary',
  'zip',
] as const;
export type Format = (typeof FORMATS)[number];

/** A parser's options by BaseX's names, as an object or as `header=true,separator=tab`. */
export type ParserOptions = string | Readonly<Record<string, string | number | boolean>>;

/** The options of the XML parser that users set. */
export interface XmlFormatOptions {
  /** Overrides what the bytes declare. A byte order mark still wins; a string ignores it. */
  readonly encoding?: string;
  /** Turns off every leniency. */
  readonly strict?: boolean;
  /** Drops text that is only whitespace, except under `xml:space="preserve"`. */
  readonly stripWhitespace?: boolean;
  /** Like `stripWhitespace`, and trims all other text too. */
  readonly chop?: boolean;
  readonly stripNamespaces?: boolean;
  /** Replaces `xi:include` elements from the catalog, or from the files that come with it. */
  readonly xinclude?: boolean;
  /** Allows any number of elements, and text, at the top. */
  readonly fragment?: boolean;
  /** Passes over what is malformed in a DTD, with a warning. The DOCTYPE is then not kept. */
  readonly skipBrokenDtd?: boolean;
  /** External DTDs, entities and includes, by public identifier, address or file name. */
  readonly catalog?: Readonly<Record<string, string | Uint8Array>>;
  readonly limits?: Partial<Limits>;
}

/** The options of `put` that decide how its input is read. Plain data. */
export interface FormatOptions extends XmlFormatOptions {
  /** By default worked out from the name, the media type and the content. */
  readonly format?: Format;
  readonly mediaType?: string;

  readonly csv?: ParserOptions;
  readonly json?: ParserOptions;
  readonly html?: ParserOptions;
  readonly text?: ParserOptions;

  // Short for the same names inside `csv`, `json` or `text`.
  readonly separator?: string;
  readonly header?: boolean;
  readonly quotes?: boolean;
  readonly backslashes?: boolean;
  /** How many rows above a CSV table are left out. */
  readonly skipRows?: number;
  readonly lax?: boolean;
  readonly liberal?: boolean;
  readonly merge?: boolean;
  readonly strings?: boolean;
  readonly escape?: boolean;
  readonly duplicates?: string;
  readonly lines?: boolean;

  /** `false` keeps an archive as one binary resource. */
  readonly addArchives?: boolean;
  /** Which files of an archive are parsed, such as `*.xml,*.rels`. By default, those with XML. */
  readonly createFilter?: string;
  /** The encoding of an archive's file names that are not in UTF-8. By default `encoding`. */
  readonly nameEncoding?: string;
  /** `false` leaves out the files of an archive that are not parsed. */
  readonly addRaw?: boolean;
  /** Leaves out a malformed document with a warning, instead of failing. */
  readonly skipCorrupt?: boolean;
}

export interface ExternalId {
  readonly publicId?: string;
  readonly systemId?: string;
}

/** Reads an include that the catalog lacks, and what a catalog file names; nothing else. */
export type ExternalReader = (address: string) => string | Uint8Array | undefined;

/** Reads a file that came with a document, by its address relative to the document. */
export type SiblingReader = (address: string) => string | Uint8Array | undefined;

export interface XmlOptions extends XmlFormatOptions {
  /** The document's URI, which errors name too. */
  readonly uri?: string;
  /** By default `uri`. */
  readonly baseUri?: string;
  /** Asked for what `catalog` lacks. */
  readonly furtherCatalog?: (id: ExternalId) => string | Uint8Array | undefined;
  readonly readExternal?: ExternalReader;
  /** Asked for what no catalog has. */
  readonly readSibling?: SiblingReader;
}

export interface LoadOptions extends FormatOptions {
  /** The resource's path. Errors name it. */
  readonly path: string;
  /** The name of the file or address that the input came from, as a second hint at its format. */
  readonly sourceName?: string;
  /** The size of the input, if it is known. It saves growing the table step by step. */
  readonly size?: number;
  /** What the paths of an archive's files start with; by default `path` and a slash. */
  readonly archivePrefix?: string;
  /** `false` gives BaseX's defaults instead of guesses at encoding, separator and header. */
  readonly guess?: boolean;
  /** The address of an OASIS catalog, which `readExternal` reads. */
  readonly catalogFile?: string;
  readonly readExternal?: ExternalReader;
  readonly readSibling?: SiblingReader;
}

const FLAGS = new Set([
  'strict',
  'stripWhitespace',
  'chop',
  'stripNamespaces',
  'xinclude',
  'fragment',
  'skipBrokenDtd',
  'addArchives',
  'addRaw',
  'skipCorrupt',
]);

/** Refuses what a JavaScript caller can get wrong. Each parser checks its own options. */
export function checkLoadOptions(options: LoadOptions, addedFormats: readonly string[]): void {
  // Only what is given is looked at, as this runs for each of many small files.
  for (const [name, value] of Object.entries(options)) {
    if (value === undefined) continue;
    const expected = unmetExpectation(name, value, addedFormats);
    if (expected) throw new XyliteError('xylite:option', `The option ${name} must be ${expected}.`);
  }
}

function unmetExpectation(
  name: string,
  value: unknown,
  addedFormats: readonly string[],
): string | false {
  switch (name) {
    case 'format': {
      const formats = new Set<unknown>([...FORMATS, ...addedFormats]);
      return !formats.has(value) && `one of ${[...formats].join(', ')}`;
    }
    case 'encoding':
    case 'nameEncoding':
    case 'mediaType':
    case 'createFilter':
      return typeof value !== 'string' && 'a string';
    case 'csv':
    case 'json':
    case 'html':
    case 'text':
      return typeof value !== 'string' && !isObject(value) && 'an object or a string';
    case 'limits':
      return !isObject(value) && 'an object';
    case 'catalog': {
      const isCatalog = isObject(value) && Object.values(value).every(isContent);
      return !isCatalog && 'an object of strings or bytes';
    }
    default:
      return FLAGS.has(name) && typeof value !== 'boolean' && 'true or false';
  }
}

function isObject(value: unknown): value is object {
  return typeof value === 'object' && value !== null;
}

function isContent(value: unknown): boolean {
  return typeof value === 'string' || ArrayBuffer.isView(value);
}
