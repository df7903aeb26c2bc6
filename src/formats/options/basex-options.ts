import { XyliteError } from '../../errors/xylite-error.js';
import type { Format, LoadOptions } from './load-options.js';
import { parseFlag } from './option-string.js';

const PARSERS = new Map<string, Format>([
  ['xml', 'xml'],
  ['json', 'json'],
  ['csv', 'csv'],
  ['html', 'html'],
  ['text', 'text'],
  ['raw', 'binary'],
]);

/** The loader's options for BaseX's, which `option` gives by their names in upper case. */
export function basexLoadOptions(
  option: (name: string) => string | number | boolean | undefined,
): Omit<LoadOptions, 'path'> {
  const text = (name: string): string => String(option(name) ?? '');
  const flag = (name: string): boolean | undefined => parseFlag(text(name));
  const parser = text('PARSER').toLowerCase() || 'xml';
  const format = PARSERS.get(parser);
  if (format === undefined) {
    const known = [...PARSERS.keys()].join(', ');
    throw new XyliteError('xylite:option', `There is no parser '${parser}'. Parsers: ${known}.`);
  }
  return {
    format,
    guess: false,
    chop: flag('CHOP'),
    stripWhitespace: flag('STRIPWS'),
    stripNamespaces: flag('STRIPNS'),
    xinclude: flag('XINCLUDE'),
    catalogFile: text('CATFILE'),
    csv: text('CSVPARSER'),
    json: text('JSONPARSER'),
    html: text('HTMLPARSER'),
    text: text('TEXTPARSER'),
    createFilter: text('CREATEFILTER') || '*.xml',
    addArchives: flag('ADDARCHIVES'),
    addRaw: flag('ADDRAW') ?? false,
    skipCorrupt: flag('SKIPCORRUPT'),
  };
}
