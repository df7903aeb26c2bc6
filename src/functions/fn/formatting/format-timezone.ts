import type { DateTime } from '../../../xdm/atomic/date-time.js';
import { invalidDatePicture, type Marker } from './date-picture.js';
import { hasDigit, inFamily, parseDigitPattern } from './digit-pattern.js';
import { timezoneName } from './places.js';

/** From twelve hours west to twelve hours east. */
const MILITARY_LETTERS = 'YXWVUTSRQPONZABCDEFGHIKLM';
const DEFAULT_TOKEN = '01:01';

export function formatTimezone(value: DateTime, marker: Marker, place: string | undefined): string {
  const { timezone } = value;
  const { token } = marker;
  if (timezone === undefined) return token === 'Z' ? 'J' : '';
  if (token === 'Z' && timezone % 60 === 0 && Math.abs(timezone) <= 12 * 60) {
    return MILITARY_LETTERS[timezone / 60 + 12];
  }
  const name = /^(?:Nn?|n)$/.test(token) ? timezoneName(value, place) : undefined;
  if (name !== undefined) return token === 'n' ? name.toLowerCase() : name;
  if (timezone === 0 && marker.modifier === 't') return 'Z';
  const offset = formatOffset(timezone, hasDigit(token) ? token : DEFAULT_TOKEN);
  return marker.component === 'z' ? `GMT${offset}` : offset;
}

function formatOffset(timezone: number, token: string): string {
  const pattern = parseDigitPattern(token);
  if (pattern === undefined) throw invalidDatePicture(token, 'it is no pattern of digits');
  const hours = String(Math.floor(Math.abs(timezone) / 60));
  const minutes = String(Math.abs(timezone) % 60).padStart(2, '0');
  const [separator = ''] = pattern.separators.values();
  const hoursOnly = pattern.separators.size === 0 && pattern.width <= 2;
  const optionalMinutes = minutes === '00' ? '' : `:${minutes}`;
  const text = hoursOnly
    ? hours.padStart(pattern.mandatory, '0') + optionalMinutes
    : hours.padStart(pattern.mandatory - 2, '0') + separator + minutes;
  return (timezone < 0 ? '-' : '+') + inFamily(text, pattern.zero);
}
