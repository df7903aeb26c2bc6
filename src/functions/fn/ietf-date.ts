import { XyliteError } from '../../errors/xylite-error.js';
import { quoted } from '../../xdm/atomic/cast-errors.js';
import { DateTime } from '../../xdm/atomic/date-time.js';
import { collapseWhitespace } from '../../xdm/atomic/lexical.js';
import { xs } from '../../xdm/atomic/types.js';
import { builtin, type Builtin } from '../../xquery/plan/builtin.js';

const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'];
const ZONE_HOURS: Readonly<Record<string, string>> = {
  ut: '00',
  utc: '00',
  gmt: '00',
  edt: '04',
  est: '05',
  cdt: '05',
  cst: '06',
  mdt: '06',
  mst: '07',
  pdt: '07',
  pst: '08',
};

// The specification's grammar, for text in lower case with its whitespace collapsed.
const DAY_NAME =
  '(?:(?:mon|tue|wed|thu|fri|sat|sun|(?:mon|tues|wednes|thurs|fri|satur|sun)day),? )?';
const SEPARATOR = '(?: | ?- ?)';
const DAY = '(?<day>\\d\\d?)';
const MONTH = `(?<month>${MONTHS.join('|')})`;
const YEAR = '(?<year>\\d\\d|\\d{4})';
const ZONE_NAME = `(?:${Object.keys(ZONE_HOURS).join('|')})`;
const OFFSET = `(?<sign>[+-])(?<zoneHours>\\d\\d??):?(?<zoneMinutes>\\d\\d)?(?: ?\\( ?${ZONE_NAME} ?\\))?`;
const CLOCK = '(?<hours>\\d\\d?):(?<minutes>\\d\\d)(?::(?<seconds>\\d\\d(?:\\.\\d+)?))?';
const TIME = `${CLOCK}(?: ?(?:(?<zoneName>${ZONE_NAME})|${OFFSET}))?`;
const INTERNET_FORM = new RegExp(
  `^${DAY_NAME}${DAY}${SEPARATOR}${MONTH}${SEPARATOR}${YEAR} ${TIME}$`,
);
const ASCTIME_FORM = new RegExp(`^${DAY_NAME}${MONTH}${SEPARATOR}${DAY} ${TIME} ${YEAR}$`);

function twoDigits(digits = ''): string {
  return digits.padStart(2, '0');
}

function toLexical(parts: Partial<Record<string, string>>): string {
  const { year = '', month = '', seconds = '00', zoneName, sign = '-' } = parts;
  const monthNumber = twoDigits(String(MONTHS.indexOf(month) + 1));
  const date = `${year.padStart(4, '19')}-${monthNumber}-${twoDigits(parts.day)}`;
  const time = `${twoDigits(parts.hours)}:${twoDigits(parts.minutes)}:${seconds}`;
  const zoneHours = zoneName === undefined ? twoDigits(parts.zoneHours) : ZONE_HOURS[zoneName];
  return `${date}T${time}${sign}${zoneHours}:${twoDigits(parts.zoneMinutes)}`;
}

function parseIetfDate(value: string): DateTime {
  const text = collapseWhitespace(value).toLowerCase();
  const parts = (INTERNET_FORM.exec(text) ?? ASCTIME_FORM.exec(text))?.groups;
  const parsed = parts && DateTime.tryParse(toLexical(parts), xs.dateTime);
  if (parsed) return parsed;
  throw new XyliteError(
    'FORG0010',
    `${quoted(value)} is no valid IETF date, such as "Wed, 06 Jun 1994 07:29:35 GMT".`,
  );
}

export const ietfDateFunctions: Builtin[] = [
  builtin('fn:parse-ietf-date($value as xs:string?) as xs:dateTime?', (value) =>
    value === undefined ? undefined : parseIetfDate(value),
  ),
];
