import {
  absoluteUri,
  builtin,
  contextual,
  formatOptionString,
  loadText,
  optionTexts,
  parserOptions,
  parseWhole,
  parsing,
  serialize,
  type Builtin,
  type Sequence,
} from '../../interface/index.js';
import { readCsvOptions, type CsvOptions } from './csv-options.js';
import { CsvDocumentParser, parseCsvMap } from './csv-parser.js';
import { isW3Format, parseW3, serializeW3 } from './w3-formats.js';

function parse(text: string | undefined, options: CsvOptions, uri?: string): Sequence {
  if (text === undefined) return undefined;
  if (options.format === 'xquery') return parseCsvMap(text, options);
  return parsing(() => parseWhole(new CsvDocumentParser(options), text, { uri }));
}

export const csvModuleFunctions: Builtin[] = [
  contextual(
    'csv:parse($string as xs:string?, $options? as item()?) as item()*',
    (call, text, options) =>
      isW3Format(options)
        ? parseW3(call, text, options)
        : parse(text, readCsvOptions(parserOptions(options, 'csv:parse'))),
    { constructs: true },
  ),
  contextual(
    'csv:doc($uri as xs:string?, $options? as item()?) as item()*',
    (call, href, given) => {
      if (href === undefined) return undefined;
      if (isW3Format(given)) {
        const encoding = given.get('encoding')?.toString();
        return parseW3(call, loadText(call, href, encoding), given.remove('encoding'));
      }
      const options = readCsvOptions(parserOptions(given, 'csv:doc'));
      return parse(loadText(call, href, options.encoding), options, absoluteUri(call, href));
    },
    { constructs: true },
  ),
  builtin('csv:serialize($input as item()*, $options? as item()?) as xs:string', (value, given) => {
    if (isW3Format(given)) return serializeW3(value, given);
    // Checked here, so that a mistake is a type error, as it is for the parser.
    readCsvOptions(parserOptions(given, 'csv:serialize'));
    const csv = formatOptionString(optionTexts(given, 'csv:serialize'));
    return serialize(value, new Map(Object.entries({ method: 'csv', csv })));
  }),
];
