import { XyliteError } from '../../errors/xylite-error.js';
import { collect } from '../../formats/common/output.js';
import { parseWhole } from '../../formats/common/parse-whole.js';
import type { JsonOptions } from '../../formats/json/json-options.js';
import { basicJsonParser } from '../../formats/json/json-to-tree.js';
import { parseJsonValue } from '../../formats/json/json-to-value.js';
import { JsonWriter } from '../../formats/json/json-writer.js';
import { writeBasicJson } from '../../formats/json/tree-to-json.js';
import type { XMap } from '../../xdm/map.js';
import type { Sequence } from '../../xdm/sequence.js';
import { builtin, contextual, type Builtin } from '../../xquery/plan/builtin.js';
import {
  booleanOption,
  choiceOption,
  functionOption,
  readOptions,
  stringOption,
  type OptionRules,
  type OptionType,
} from '../common/options.js';
import { parsing } from '../common/parse-errors.js';
import { loadText } from '../common/resources.js';

const rulesOf = (owner: string): OptionRules => ({
  owner,
  standard: true,
  invalidCode: 'FOJS0005',
});

export const fallbackOption: OptionType<(escape: string) => string> = (value, name, rules) => {
  const fallback = functionOption(1)(value, name, rules);
  return (escape) => stringOption(fallback.call([escape]), name, { ...rules, standard: true });
};

const COMMON_OPTIONS = { liberal: booleanOption, escape: booleanOption, fallback: fallbackOption };

function checked(options: JsonOptions): JsonOptions {
  if (!options.escape || !options.fallback) return options;
  throw new XyliteError('FOJS0005', 'The options escape and fallback exclude each other.');
}

function parseJson(text: string, given: XMap | undefined, owner: string): Sequence {
  const duplicates = choiceOption('reject', 'use-first', 'use-last');
  const options = checked(readOptions(given, { ...COMMON_OPTIONS, duplicates }, rulesOf(owner)));
  return parsing(() => parseJsonValue(text, options));
}

export const jsonFunctions: Builtin[] = [
  builtin(
    'fn:parse-json($json-text as xs:string?, $options? as map(*)) as item()?',
    (text, options) => (text === undefined ? undefined : parseJson(text, options, 'fn:parse-json')),
  ),
  contextual(
    'fn:json-doc($href as xs:string?, $options? as map(*)) as item()?',
    (call, href, options) =>
      href === undefined ? undefined : parseJson(loadText(call, href), options, 'fn:json-doc'),
  ),
  contextual(
    'fn:json-to-xml($json-text as xs:string?, $options? as map(*)) as document-node()?',
    (call, text, given) => {
      if (text === undefined) return undefined;
      const duplicates = choiceOption('reject', 'use-first', 'retain');
      const types = { ...COMMON_OPTIONS, duplicates, validate: booleanOption };
      const options = readOptions(given, types, rulesOf('fn:json-to-xml'));
      if (options.validate) {
        throw new XyliteError('FOJS0004', 'Xylite is not schema-aware, and cannot validate.');
      }
      const parser = basicJsonParser(checked(options));
      return parsing(() => parseWhole(parser, text, { baseUri: call.static.baseUri }));
    },
    { constructs: true },
  ),
  builtin('fn:xml-to-json($input as node()?, $options? as map(*)) as xs:string?', (node, given) => {
    if (node === undefined) return undefined;
    const { indent } = readOptions(given, { indent: booleanOption }, rulesOf('fn:xml-to-json'));
    const layout = { indentation: indent ? '  ' : undefined };
    return collect((output) => writeBasicJson(node, new JsonWriter(output, layout)));
  }),
];
