import { builtin, contextual, type Builtin } from '../../xquery/plan/builtin.js';
import { formatDate } from './formatting/format-date.js';
import { formatInteger } from './formatting/format-integer.js';
import { numberFormatter } from './formatting/format-number.js';

function dateFormatters(type: 'dateTime' | 'date' | 'time'): Builtin[] {
  const start = `fn:format-${type}($value as xs:${type}?, $picture as xs:string` as const;
  return [
    contextual(
      `${start}) as xs:string?` as const,
      (call, value, picture) => value && formatDate(value, picture, {}, call.static.namespaces),
    ),
    contextual(
      `${start}, $language as xs:string?, $calendar as xs:string?, $place as xs:string?) as xs:string?` as const,
      (call, value, picture, language, calendar, place) =>
        value && formatDate(value, picture, { language, calendar, place }, call.static.namespaces),
    ),
  ];
}

export const formattingFunctions: Builtin[] = [
  builtin(
    'fn:format-integer($value as xs:integer?, $picture as xs:string, $lang? as xs:string?) as xs:string',
    formatInteger,
  ),
  contextual(
    'fn:format-number($value as xs:numeric?, $picture as xs:string, $decimal-format-name? as xs:string?) as xs:string',
    (call, value, picture, name) => numberFormatter(call.static, name).format(value, picture),
  ),
  ...dateFormatters('dateTime'),
  ...dateFormatters('date'),
  ...dateFormatters('time'),
];
