/** The functions of 3.1 whose parameters 4.0 extends. They are declared when a query first calls any. */
import {
  builtin,
  checkDecimalFormat,
  collationOf,
  contextual,
  declaredFormat,
  DEFAULT_DECIMAL_FORMAT,
  FunctionItem,
  integerOf,
  isFailure,
  MapBuilder,
  QName,
  readOptions,
  readType,
  stringOption,
  stringValueOf,
  tick,
  XMap,
  XyliteError,
  type Builtin,
  type Call,
  type Integer,
  type Item,
  type Numeric,
  type Sequence,
} from '../../../interface/index.js';
import { draftOptions } from '../../common/draft-options.js';
import { coerce } from '../types/coercion.js';
import { partsOfDateTime } from './dates.js';
import { deepEqualWith } from './deep-equal.js';
import { addEntry, duplicatesOption } from './maps-and-arrays.js';
import { pathWith } from './nodes.js';
import { roundByMode } from './numbers.js';
import { compareByDrafts } from './ordering.js';
import {
  analyzeByDrafts,
  draftPattern,
  matchesByDrafts,
  replaceByDrafts,
  tokenizeByDrafts,
} from './regexes.js';
import { revisedCallbackFunctions } from './revised-callbacks.js';
import { revisedComparingFunctions } from './revised-comparisons.js';
import { revisedDocumentFunctions } from './revised-documents.js';
import { standard } from './standard.js';

function formatIntegerWithRadix(
  call: Call,
  value: Integer | undefined,
  picture: string,
  language?: string,
): Sequence {
  const [, radix, digits] =
    /^([2-9]|[12]\d|3[0-6])\^([^;]*[xX][^;]*)$/.exec(picture) ?? ([] as (string | undefined)[]);
  if (value === undefined || !digits)
    return standard('fn:format-integer', call, value, picture, language);
  // A decimal number of as many digits shows where the zeros and separators go.
  const written = (value < 0 ? -value : value).toString(Number(radix));
  const sample = standard(
    'fn:format-integer',
    call,
    integerOf(BigInt('1'.repeat(written.length))),
    digits.replace(/x/gi, '0'),
  ) as string;
  let next = 0;
  const text = sample.replaceAll('1', () => written[next++]);
  return (value < 0 ? '-' : '') + (digits.includes('X') ? text.toUpperCase() : text);
}

/** The options name a declared format, and set any of its properties. */
function formatNumberWith(
  call: Call,
  value: Numeric | undefined,
  picture: string,
  given: Item | undefined,
): Sequence {
  const nameOf = (name: Sequence): string | undefined =>
    name === undefined
      ? undefined
      : name instanceof QName
        ? name.expanded
        : stringValueOf(name as Item);
  if (!(given instanceof XMap)) {
    const name =
      given instanceof QName
        ? given
        : coerce(given, readType('xs:string?'), 'The name of the format');
    return standard('fn:format-number', call, value, picture, nameOf(name));
  }
  const name = nameOf(given.get('format-name'));
  const declared =
    name === undefined ? call.static.decimalFormats.get('') : declaredFormat(call.static, name);
  const types = Object.fromEntries(
    Object.keys(DEFAULT_DECIMAL_FORMAT).map((property) => [property, stringOption]),
  );
  const chosen = draftOptions(given.remove('format-name'), types, 'fn:format-number') as Record<
    string,
    string
  >;
  const properties = new Map([...(declared ?? []), ...Object.entries(chosen)]);
  try {
    checkDecimalFormat({ kind: 'decimal-format', properties, position: { line: 1, column: 1 } });
  } catch (error) {
    throw isFailure(error) ? new XyliteError('FODF1290', error.message) : error;
  }
  const context = { ...call.static, decimalFormats: new Map([['', properties]]) };
  return standard('fn:format-number', { ...call, static: context }, value, picture);
}

function dateFormatter(type: 'dateTime' | 'date' | 'time'): Builtin {
  return contextual(
    `fn:format-${type}($value as xs:${type}?, $picture as xs:string, $language as xs:string?, $calendar? as xs:string?) as xs:string?` as const,
    (call, value, picture, language, calendar) =>
      standard(`fn:format-${type}`, call, value, picture, language, calendar, undefined),
  );
}

/** It takes any type of date or time, and gives nothing for a part that the type lacks. */
function dateTimeAccessor(part: string): Builtin {
  const result = { seconds: 'xs:decimal', timezone: 'xs:dayTimeDuration' }[part] ?? 'xs:integer';
  return builtin(
    `fn:${part}-from-dateTime($value as xs:anyAtomicType?) as ${result}?` as const,
    (value) => (value === undefined ? undefined : partsOfDateTime(value).get(part)),
  );
}

function ofAnyValue(name: string, result: string): Builtin {
  return contextual(
    `fn:${name}($value as xs:anyAtomicType?) as ${result}` as const,
    (call, value = '') => standard(`fn:${name}`, call, String(value)),
  );
}

function merge(call: Call, maps: readonly XMap[], options: XMap | undefined): Sequence {
  const { duplicates } = readOptions(
    options,
    { duplicates: duplicatesOption },
    { owner: 'map:merge', standard: true },
  );
  if (!(duplicates instanceof FunctionItem)) return standard('map:merge', call, maps, options);
  const merged = new MapBuilder();
  for (const map of maps) map.forEach((value, key) => addEntry(merged, key, value, duplicates));
  return merged.build();
}

function remove(call: Call, input: Sequence, positions: readonly Integer[]): Sequence {
  const descending = [...new Set(positions)].sort((left, right) => Number(right) - Number(left));
  tick(descending.length);
  return descending.reduce((rest, position) => standard('fn:remove', call, rest, position), input);
}

export const revisedFunctions = (): Builtin[] => [
  ...revisedCallbackFunctions(),
  ...revisedDocumentFunctions(),
  ...revisedComparingFunctions(),
  ...(['dateTime', 'date', 'time'] as const).map(dateFormatter),
  ...['year', 'month', 'day', 'hours', 'minutes', 'seconds', 'timezone'].map(dateTimeAccessor),
  ofAnyValue('string-length', 'xs:integer'),
  ofAnyValue('normalize-space', 'xs:string'),
  builtin('fn:concat($values... as xs:anyAtomicType*) as xs:string', (...values) =>
    values.flat().join(''),
  ),
  contextual(
    'fn:compare($value1 as xs:anyAtomicType?, $value2 as xs:anyAtomicType?, $collation? as xs:string?) as xs:integer?',
    (call, left, right, uri) => {
      const collation = collationOf(call, uri);
      return left === undefined || right === undefined
        ? undefined
        : Math.sign(compareByDrafts(left, right, collation)) || 0;
    },
  ),
  contextual(
    'fn:deep-equal($input1 as item()*, $input2 as item()*, $options? as item()?) as xs:boolean',
    deepEqualWith,
  ),
  contextual('fn:remove($input as item()*, $positions as xs:integer*) as item()*', remove),
  builtin(
    'fn:round($value as xs:numeric?, $precision as xs:integer?, $mode as xs:string?) as xs:numeric?',
    (value, precision = 0, mode = 'half-to-ceiling') =>
      value === undefined ? undefined : roundByMode(value, precision, mode),
  ),
  contextual(
    'fn:format-integer($value as xs:integer?, $picture as xs:string, $language? as xs:string?) as xs:string',
    formatIntegerWithRadix,
  ),
  contextual(
    'fn:format-number($value as xs:numeric?, $picture as xs:string, $options as item()?) as xs:string',
    formatNumberWith,
  ),
  contextual(
    'fn:path($node as node()?, $options as map(*)?) as xs:string?',
    (call, node, options) =>
      node && pathWith(node, options, (each) => standard('fn:path', call, each) as string),
  ),
  contextual(
    'fn:matches($value as xs:string?, $pattern as xs:string, $flags? as xs:string?) as xs:boolean',
    (call, text = '', pattern, flags) => matchesByDrafts(call, text, draftPattern(pattern, flags)),
  ),
  contextual(
    'fn:tokenize($value as xs:string?, $pattern as xs:string?, $flags? as xs:string?) as xs:string*',
    (call, text = '', pattern, flags) =>
      pattern === undefined
        ? standard('fn:tokenize', call, text)
        : tokenizeByDrafts(call, text, draftPattern(pattern, flags)),
  ),
  builtin(
    'fn:replace($value as xs:string?, $pattern as xs:string, $replacement? as item()?, $flags? as xs:string?) as xs:string',
    (text = '', pattern, replacement, flags) =>
      replaceByDrafts(text, draftPattern(pattern, flags), replacement),
  ),
  contextual(
    'fn:analyze-string($value as xs:string?, $pattern as xs:string, $flags? as xs:string?) as element(fn:analyze-string-result)',
    (call, text = '', pattern, flags) => analyzeByDrafts(call, text, draftPattern(pattern, flags)),
    { constructs: true },
  ),
  contextual('map:merge($maps as map(*)*, $options as map(*)?) as map(*)', merge),
  builtin(
    'map:get($map as map(*), $key as xs:anyAtomicType, $default as item()*) as item()*',
    (map, key, fallback) => (map.has(key) ? map.get(key) : fallback),
  ),
  builtin(
    'array:get($array as array(*), $position as xs:integer, $default as item()*) as item()*',
    (array, position, fallback) =>
      position >= 1 && position <= array.length ? array.get(position) : fallback,
  ),
  contextual(
    'array:join($arrays as array(*)*, $separator as array(*)?) as array(*)',
    (call, arrays, separator) =>
      standard(
        'array:join',
        call,
        arrays.flatMap((array, index) => (index > 0 && separator ? [separator, array] : [array])),
      ),
  ),
];
