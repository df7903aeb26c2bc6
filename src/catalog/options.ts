/** Checks and looks up option values, for `SET`, `declare option db:…`, pragmas and `db:` calls. */
import { isFailure } from '../errors/watchdog.js';
import { didYouMean } from '../errors/suggest.js';
import { XyliteError } from '../errors/xylite-error.js';
import { OptionReader } from '../formats/options/option-reader.js';
import { parseOptionString } from '../formats/options/option-string.js';
import { checkParameter } from '../formats/serialize/parameters.js';
import type { Call } from '../xquery/plan/builtin.js';
import type { OptionDeclaration } from '../xquery/plan/static-context.js';
import { databases } from './databases.js';
import { OPTIONS, type OptionGroup, type OptionValue } from './option-table.js';
import { findFormatReader } from '../formats/format-readers.js';

export const DB_NAMESPACE = 'http://basex.org/modules/db';

/** By name in lower case. An option that is absent has its default. */
export type OptionValues = Readonly<Record<string, OptionValue>>;

const BOOLEANS = new Map([
  ...['true', 'yes', 'on', '1'].map((word) => [word, true] as const),
  ...['false', 'no', 'off', '0'].map((word) => [word, false] as const),
]);

type ListCheck = (values: Map<string, string>) => unknown;

/** Without the format's extension, its options are checked when it is there. */
const parserCheck =
  (format: string): ListCheck =>
  (values) =>
    findFormatReader(format)?.checkOptions?.(new OptionReader(values, 'basex:options'));

const checkParameters: ListCheck = (values) =>
  values.forEach((value, name) => name === 'use-character-maps' || checkParameter(name, value));

const OPTION_LISTS = new Map<string, ListCheck>([
  ['csvparser', parserCheck('csv')],
  ['jsonparser', parserCheck('json')],
  ['htmlparser', parserCheck('html')],
  ['textparser', parserCheck('text')],
  ['serializer', checkParameters],
  ['exporter', checkParameters],
]);

export function optionValue(values: OptionValues, name: string): OptionValue | undefined {
  return Object.hasOwn(values, name) ? values[name] : OPTIONS.get(name)?.initial;
}

/** The names of the options in some groups, in the table's order. */
export function optionNames(...groups: OptionGroup[]): string[] {
  return [...OPTIONS].filter(([, { group }]) => groups.includes(group)).map(([name]) => name);
}

export function unknownOption(name: string, code = 'basex:options'): XyliteError {
  const hint = didYouMean(name, OPTIONS.keys());
  return new XyliteError(code, `There is no option '${name}'.${hint}`);
}

/** The typed value for an option's text. No text means `true` for a switch. */
export function parseOption(name: string, text: string): OptionValue {
  const definition = OPTIONS.get(name.toLowerCase());
  if (!definition) throw unknownOption(name);
  const refuse = (reason: string): XyliteError =>
    new XyliteError('basex:options', `The option ${name.toUpperCase()} ${reason}.`);
  const { group, initial, choices } = definition;
  if (group === 'global') throw refuse('is fixed');
  const trimmed = text.trim();
  if (typeof initial === 'boolean') {
    const value = trimmed === '' || BOOLEANS.get(trimmed.toLowerCase());
    if (value === undefined) throw refuse(`takes true or false, not '${text}'`);
    return value;
  }
  if (typeof initial === 'number') {
    if (!/^[+-]?\d{1,10}$/.test(trimmed)) throw refuse(`takes an integer, not '${text}'`);
    return Number(trimmed);
  }
  if (choices && !choices.includes(trimmed)) {
    throw refuse(`takes one of ${choices.join(', ')}, not '${text}'`);
  }
  try {
    OPTION_LISTS.get(name.toLowerCase())?.(parseOptionString(text));
  } catch (error) {
    throw isFailure(error) ? refuse(`is not valid. ${error.message.replace(/\.$/, '')}`) : error;
  }
  return choices ? trimmed : text;
}

/** Whether its value is `name=value,name=value`. */
export function isOptionList(name: string): boolean {
  return OPTION_LISTS.has(name);
}

/** Throws if an option declaration or a pragma in the `db` namespace is not valid. */
export function checkOptionDeclaration({ name, value }: OptionDeclaration): void {
  if (name.uri === DB_NAMESPACE) parseOption(name.local, value);
}

/** The `db:` options among a query's declarations and pragmas. */
export function declaredOptions(declarations: readonly OptionDeclaration[]): OptionValues {
  const values: Record<string, OptionValue> = {};
  for (const { name, value } of declarations) {
    if (name.uri !== DB_NAMESPACE) continue;
    values[name.local.toLowerCase()] = parseOption(name.local, value);
  }
  return values;
}

/** The options where a built-in is called: pragmas, then the prolog, then `SET`. */
export function optionsAt(call: Pick<Call, 'static' | 'dynamic'>): OptionValues {
  return { ...call.dynamic.get(databases).options, ...declaredOptions(call.static.options) };
}

/** Those of the options that a database keeps. */
export function indexOptions(values: OptionValues): OptionValues {
  const entries = Object.entries(values);
  return Object.fromEntries(entries.filter(([name]) => OPTIONS.get(name)?.group === 'indexing'));
}
