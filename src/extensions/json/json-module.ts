import {
  absoluteUri,
  builtin,
  contextual,
  fallbackOption,
  formatOptionString,
  loadText,
  optionMap,
  optionTexts,
  parseJsonValue,
  parserOptions,
  parseWhole,
  parsing,
  readJsonOptions,
  serialize,
  XMap,
  type Builtin,
  type JsonOptions,
  type Sequence,
} from '../../interface/index.js';
import { jsonDocumentParser } from './document-parser.js';

const ERROR_CODES = {
  FOJS0001: 'json:parse',
  FOJS0003: 'json:parse',
  FODC0006: 'json:parse',
  FOJS0005: 'json:options',
};

function jsonOptions(given: Sequence, owner: string): JsonOptions {
  const map = optionMap(given, owner);
  const options = readJsonOptions(parserOptions(map.remove('fallback'), owner));
  if (!map.has('fallback')) return options;
  return { ...options, fallback: fallbackOption(map.get('fallback'), 'fallback', { owner }) };
}

function parse(text: string | undefined, options: JsonOptions, uri?: string): Sequence {
  if (text === undefined) return undefined;
  if (options.format === 'xquery') return parsing(() => parseJsonValue(text, options), ERROR_CODES);
  return parsing(() => parseWhole(jsonDocumentParser(options), text, { uri }), ERROR_CODES);
}

function serializeJson(value: Sequence, given: Sequence): string {
  // Checked here, so that a mistake is a type error, as it is for the parser.
  readJsonOptions(parserOptions(given, 'json:serialize'));
  const json = formatOptionString(optionTexts(given, 'json:serialize'));
  return serialize(value, new Map(Object.entries({ method: 'json', json })));
}

export const jsonModuleFunctions: Builtin[] = [
  builtin(
    'json:parse($string as xs:string?, $options? as item()?) as item()?',
    (text, options) => parse(text, jsonOptions(options, 'json:parse')),
    { constructs: true },
  ),
  contextual(
    'json:doc($uri as xs:string?, $options? as item()?) as item()?',
    (call, href, given) => {
      if (href === undefined) return undefined;
      const options = jsonOptions(given, 'json:doc');
      return parse(loadText(call, href, options.encoding), options, absoluteUri(call, href));
    },
    { constructs: true },
  ),
  builtin('json:serialize($input as item()*, $options? as item()?) as xs:string', serializeJson),
  builtin(
    'json:parse-ml($string as xs:string?) as document-node()?',
    (text) => parse(text, { format: 'jsonml' }),
    { constructs: true },
  ),
  builtin('json:serialize-ml($input as node()) as xs:string', (node) =>
    serializeJson(node, XMap.of('format', 'jsonml')),
  ),
];
