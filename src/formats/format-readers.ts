/** The formats beside XML. The core has plain text, and extensions add the others. */
import { ExtensionPoint } from '../registry/extension-point.js';
import { missingExtension } from '../registry/missing-extension.js';
import type { XNode } from '../xdm/node.js';
import type { FileLayout } from './common/file-layout.js';
import type { Output } from './common/output.js';
import type { DocumentParser } from './common/text-input.js';
import type { LoadOptions, ParserOptions } from './options/load-options.js';
import { optionEntries, OptionReader } from './options/option-reader.js';
import { TextParser, writeText } from './text-parser.js';

export interface DocumentOptions extends LoadOptions {
  readonly warn: (message: string) => void;
}

export interface ParserSetup {
  readonly parser: DocumentParser;
  /** The one that the parser's own options name. */
  readonly encoding?: string;
  /** The one that the start of the input declares. */
  readonly declared?: (head: string) => string | undefined;
  readonly declaredWithin?: number;
}

export interface FormatReader {
  /** Its values of the option `format`. */
  readonly names: readonly string[];
  /** How its files' names end, in lower case, unless the core knows that. */
  readonly fileEndings?: readonly string[];
  /** Whether the start of an input that has no telling name is in this format. */
  recognizes?(start: { text: string; complete: boolean }): boolean;
  setUp(options: DocumentOptions, format: string): ParserSetup;
  /**
   * Writes a document as the file that its parser's `layout` describes, with line feeds. Throws
   * if the format cannot hold all of it.
   */
  write?(document: XNode, layout: FileLayout, output: Output): void;
  /** Throws unless the parser would take these options, which `SET` is given long before. */
  checkOptions?(reader: OptionReader): unknown;
}

export const formatReaders = new ExtensionPoint<FormatReader>();

/** The options in `nested` win over their short forms. */
export function parserOptionReader(
  short: Record<string, string | number | boolean | undefined>,
  nested: ParserOptions | undefined,
): OptionReader {
  const entries = [...optionEntries(short as ParserOptions), ...optionEntries(nested)];
  return new OptionReader(new Map(entries), 'xylite:option');
}

function readTextOptions(reader: OptionReader): { lines: boolean; encoding?: string } {
  const options = { lines: reader.flag('lines') ?? true, encoding: reader.text('encoding') };
  reader.rejectOthers('Text');
  return options;
}

const TEXT_READER: FormatReader = {
  names: ['text'],
  checkOptions: readTextOptions,
  write: writeText,
  setUp(given) {
    const reader = parserOptionReader({ lines: given.lines }, given.text);
    const { lines, encoding } = readTextOptions(reader);
    return { parser: new TextParser(lines, given.warn), encoding };
  },
};

export function findFormatReader(format: string): FormatReader | undefined {
  return [TEXT_READER, ...formatReaders.all()].find(({ names }) => names.includes(format));
}

export function formatReaderFor(format: string): FormatReader {
  const reader = findFormatReader(format);
  if (reader) return reader;
  throw missingExtension(extensionOf(format), `Reading ${format.toUpperCase()}`);
}

/** The extension that has a standard format. */
export function extensionOf(format: string): string {
  return format.replace(/^json.*/, 'json').replace('tsv', 'csv');
}
