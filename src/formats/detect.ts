/** Works out what an input is, from its name, its media type and its first bytes. */
import { XyliteError } from '../errors/xylite-error.js';
import { latin1, startsWithBytes } from './common/bytes.js';
import { byteOrderMark, wideEncoding } from './common/decode.js';
import { createDecoder } from './common/encodings.js';
import { JsonParser, SILENT_HANDLER } from './json/json-parser.js';
import { normalizeLineEnds, withoutByteOrderMark } from './common/xml-characters.js';
import { XmlParser } from './xml/xml-parser.js';
import { formatReaders } from './format-readers.js';
import type { LoadOptions } from './options/load-options.js';

/** A value of the option `format`, other than `auto` and `zip`. */
export type DocumentFormat = string;

/** The start of an input. */
export interface Head {
  readonly content: Uint8Array | string;
  /** Whether it is all there is. */
  readonly complete: boolean;
}

const BY_EXTENSION: readonly (readonly [DocumentFormat, RegExp])[] = [
  ['xml', /\.(xml|xsd|xslt?|xhtml|svg|rss|atom|kml|gpx|rdf|wsdl|opf|ncx|rels|xlf|xliff|tei)$/],
  ['json', /\.(json|geojson|topojson|jsonld|har|ipynb|webmanifest)$/],
  ['jsonl', /\.(jsonl|ndjson)$/],
  ['jsonml', /\.jsonml$/],
  ['csv', /\.csv$/],
  ['tsv', /\.(tsv|tab)$/],
  ['html', /\.html?$/],
  ['text', /\.(txt|text|log)$/],
  // These may start like markup or JSON, and are neither.
  ['binary', /\.(md|markdown|[cm]?[jt]sx?|css|vue|svelte|php|jsp|aspx?|xq\w*|dtd|ent|mod|bin)$/],
];

/** `text/plain` is absent: servers send it for anything. */
const BY_MEDIA_TYPE: readonly (readonly [DocumentFormat, RegExp])[] = [
  ['xml', /[/+]xml$/],
  ['jsonl', /\/(x-)?(ndjson|jsonl|json-?lines)$/],
  ['json', /[/+]json$/],
  ['csv', /\/csv$/],
  ['tsv', /\/tab-separated-values$/],
  ['html', /\/html$/],
  ['binary', /^(image|audio|video|font)\/|\/pdf$/],
];

/** Where a tar header has the word that marks it. */
const TAR_MAGIC = [257, 263] as const;

/** The block size, and then the mark of a block or of the end. */
const BZIP2_START = /^BZh[1-9](1AY&SY|.rE8P\x90)/;

const HTML_START = /^(?:<!--.*?-->\s*)?<(?:!doctype\s+html|html[\s>])/is;

export function detectArchive({ content }: Head): 'zip' | 'gzip' | 'bzip2' | 'tar' | undefined {
  if (typeof content === 'string') return undefined;
  if (startsWithBytes(content, [0x1f, 0x8b, 8])) return 'gzip';
  if (BZIP2_START.test(latin1(content.subarray(0, 10)))) return 'bzip2';
  const isZip = [3, 5].some((kind) => startsWithBytes(content, [0x50, 0x4b, kind, kind + 1]));
  if (isZip) return 'zip';
  return isTar(content) ? 'tar' : undefined;
}

function isTar(head: Uint8Array): boolean {
  return /^ustar[^!-~]/.test(latin1(head.subarray(...TAR_MAGIC))) && head.includes(0);
}

/** Enough of a decoding to see the ASCII characters that tell formats apart. */
function roughText({ content }: Head): string {
  if (typeof content === 'string') return withoutByteOrderMark(content);
  const mark = byteOrderMark(content);
  const bytes = content.subarray(mark?.length);
  const encoding = mark?.encoding ?? wideEncoding(content) ?? 'utf-8';
  return encoding === 'utf-8' ? latin1(bytes) : createDecoder(encoding)(bytes, false).text;
}

function formatOf(table: typeof BY_EXTENSION, text = ''): DocumentFormat | undefined {
  return table.find(([, pattern]) => pattern.test(text.toLowerCase()))?.[0];
}

export function formatByName(name: string | undefined): DocumentFormat | undefined {
  const isOwnName = (ending: string): boolean => name?.toLowerCase().endsWith(ending) ?? false;
  const added = formatReaders.all().find(({ fileEndings }) => fileEndings?.some(isOwnName));
  return added?.names[0] ?? formatOf(BY_EXTENSION, name);
}

function formatBySource({ sourceName, mediaType }: LoadOptions): DocumentFormat | undefined {
  return formatByName(sourceName) ?? formatOf(BY_MEDIA_TYPE, mediaType?.split(';')[0].trim());
}

export function isNamedHtml(options: LoadOptions): boolean {
  return (formatByName(options.path) ?? formatBySource(options)) === 'html';
}

export function detectFormat(
  head: Head,
  options: LoadOptions,
  warn: (message: string) => void,
): DocumentFormat {
  const { path } = options;
  const byPath = formatByName(path);
  const bySource = formatBySource(options);
  if (byPath === 'binary') return byPath;
  const text = roughText(head).trimStart();
  // A CSV or JSON file may well be stored under a path that ends in `.xml`.
  const named =
    byPath === 'xml' && !text.startsWith('<') ? (bySource ?? byPath) : (byPath ?? bySource);
  const format = named ? checkedAgainstContent(named, text) : formatByContent(text, head, path);
  const expected = byPath ?? named ?? 'xml';
  // Whether a page with an XML declaration is XML shows only when it is parsed.
  if (format !== expected && format !== 'binary' && expected !== 'html') {
    warn(`Guessed that the format is ${format}. The option format sets it.`);
  }
  return format;
}

/** Names mislead: a document from another format that was saved as XML still has its old one. */
function checkedAgainstContent(named: DocumentFormat, text: string): DocumentFormat {
  if (named === 'binary') return named;
  if (/^<\?xml\s/.test(text)) return 'xml';
  const root = /^<(json|csv|text)[\s/>]/.exec(text)?.[1];
  if (root !== undefined && named !== 'html') return 'xml';
  if (named === 'tsv' && !text.includes('\t')) return 'csv';
  if (named === 'jsonl' && /^\[\s*\{/.test(text)) return jsonKind(text) ?? named;
  return named === 'json' && jsonKind(text) === 'jsonl' ? 'jsonl' : named;
}

function formatByContent(text: string, { complete }: Head, path: string): DocumentFormat {
  if (/^<\?xml\s/.test(text)) return 'xml';
  if (/[^\s\b!-\uffff]/.test(text.slice(0, 1024))) return 'binary';
  if (text.startsWith('<')) return isHtmlPage(text, complete) ? 'html' : 'xml';
  const json = /^[{[]/.test(text) ? jsonKind(text) : undefined;
  if (json) return json;
  if (/\.[a-z]\w{0,5}$/i.test(path) && !path.endsWith('.dat')) return 'binary';
  if (/^(\{\s*"|\[\s*[{"[])/.test(text)) return 'json';
  if (text === '') return 'binary';
  const start = { text: normalizeLineEnds(text), complete };
  return formatReaders.all().find((reader) => reader.recognizes?.(start))?.names[0] ?? 'text';
}

/** A page that is well-formed, as far as it has been seen, loses nothing by being read as XML. */
function isHtmlPage(text: string, complete: boolean): boolean {
  if (!HTML_START.test(text)) return false;
  if (/^<!doctype\s+html\s*>/i.test(text) && !text.includes('xmlns=')) return true;
  try {
    const { input } = new XmlParser({});
    input.write(text.replace(/[^\s!-~]/g, 'x'));
    if (complete) input.end();
    return false;
  } catch (error) {
    if (error instanceof XyliteError && error.code === 'FODC0006') return true;
    throw error;
  }
}

function jsonKind(text: string): 'json' | 'jsonl' | undefined {
  const startsLike = (lines: boolean): boolean => {
    try {
      new JsonParser(SILENT_HANDLER, { lines }).write(text);
      return true;
    } catch (error) {
      if (error instanceof XyliteError && error.code === 'FOJS0001') return false;
      throw error;
    }
  };
  if (startsLike(false)) return 'json';
  return /^[{[].*\r?\n\s*[{[]/.test(text) && startsLike(true) ? 'jsonl' : undefined;
}
