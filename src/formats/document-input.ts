/** Sets up the parser of each format from the loader's options. */
import { readCsvOptions } from '../extensions/csv/csv-options.js';
import { CsvDocumentParser } from '../extensions/csv/csv-parser.js';
import type { DocumentFormat } from './detect.js';
import { declaredHtmlEncoding, readHtmlOptions } from '../extensions/html/html-options.js';
import { HtmlParser } from '../extensions/html/html-parser.js';
import { readJsonOptions } from './json/json-options.js';
import { jsonDocumentParser } from './json/json-to-tree.js';
import { resolveLimits } from './common/limits.js';
import type { LoadOptions, ParserOptions } from './options/load-options.js';
import { optionEntries, OptionReader } from './options/option-reader.js';
import { TextInput, type DocumentParser } from './common/text-input.js';
import { TextParser } from './text-parser.js';
import { catalogFile } from './xml/catalog-file.js';
import { XmlParser } from './xml/xml-parser.js';

export interface DocumentOptions extends LoadOptions {
  readonly fragment?: boolean;
  readonly warn: (message: string) => void;
}

interface Setup {
  readonly parser: DocumentParser;
  readonly encoding: string | undefined;
}

export function documentInput(
  format: Exclude<DocumentFormat, 'binary'>,
  options: DocumentOptions,
): TextInput {
  const { path, warn, strict, guess = true } = options;
  const charset = /;\s*charset="?([\w.:-]+)/i.exec(options.mediaType ?? '')?.[1];
  if (format === 'xml') {
    const { catalogFile: address, readExternal } = options;
    const furtherCatalog = address ? catalogFile(address, readExternal) : undefined;
    return new XmlParser({ ...options, uri: path, charset, furtherCatalog }).input;
  }
  const { parser, encoding } = SETUPS[format](options, format);
  return new TextInput(parser, {
    encoding: encoding ?? options.encoding,
    declared: (head) => (format === 'html' ? declaredHtmlEncoding(head) : undefined) ?? charset,
    guessLegacy: guess && !strict,
    limits: resolveLimits(options.limits),
    name: path,
    warn,
  });
}

/** The options in `nested` win over their short forms. */
function readerOf(
  short: Record<string, string | number | boolean | undefined>,
  nested: ParserOptions | undefined,
): OptionReader {
  const entries = [...optionEntries(short as ParserOptions), ...optionEntries(nested)];
  return new OptionReader(new Map(entries), 'xylite:option');
}

function setUpJson(given: DocumentOptions, format: DocumentFormat): Setup {
  const { lax, liberal, merge, strings, escape, duplicates, warn } = given;
  const lines = format === 'jsonl' || given.lines;
  const jsonml = format === 'jsonml';
  const short = { lax, liberal, merge, strings, escape, duplicates, lines, jsonml };
  const options = readJsonOptions(readerOf(short, given.json));
  const fallback = (sequence: string): string => {
    warn(
      `XML cannot hold ${sequence}, so it was replaced with U+FFFD. The option escape keeps it.`,
    );
    return '\ufffd';
  };
  const parser = jsonDocumentParser({ ...options, fallback }, resolveLimits(given.limits));
  return { parser, encoding: options.encoding };
}

function setUpCsv(given: DocumentOptions, format: DocumentFormat): Setup {
  const { header, quotes, backslashes, lax, skipRows, warn, guess = true } = given;
  const separator = given.separator ?? (format === 'tsv' ? 'tab' : undefined);
  const short = { separator, header, quotes, backslashes, lax, 'skip-rows': skipRows };
  const options = readCsvOptions(readerOf(short, given.csv));
  return { parser: new CsvDocumentParser(options, { guess, warn }), encoding: options.encoding };
}

function setUpHtml(given: DocumentOptions): Setup {
  const { chop, stripWhitespace } = given;
  const options = { ...readHtmlOptions(readerOf({}, given.html)), chop, stripWhitespace };
  const parser = new HtmlParser(options, resolveLimits(given.limits), given.warn);
  return { parser, encoding: options.encoding };
}

function setUpText(given: DocumentOptions): Setup {
  const reader = readerOf({ lines: given.lines }, given.text);
  const parser = new TextParser(reader.flag('lines') ?? true, given.warn);
  const encoding = reader.text('encoding');
  reader.rejectOthers('Text');
  return { parser, encoding };
}

const SETUPS: Record<
  Exclude<DocumentFormat, 'binary' | 'xml'>,
  (options: DocumentOptions, format: DocumentFormat) => Setup
> = {
  json: setUpJson,
  jsonl: setUpJson,
  jsonml: setUpJson,
  csv: setUpCsv,
  tsv: setUpCsv,
  html: setUpHtml,
  text: setUpText,
};
