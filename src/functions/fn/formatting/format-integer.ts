import { XyliteError } from '../../../errors/xylite-error.js';
import type { Integer } from '../../../xdm/atomic/atomic.js';
import { quoted } from '../../../xdm/atomic/cast-errors.js';
import { absInteger } from '../../../xdm/atomic/integer.js';
import { formatDigits, hasDigit, parseDigitPattern } from './digit-pattern.js';
import { ENGLISH, numberWordsOf } from './number-words.js';
import { NUMBERINGS, type NumberingStyle } from './numbering.js';

const MODIFIER = /^(?:([co])(?:\((.+)\))?)?[at]?$/;

export function formatInteger(value: Integer | undefined, picture: string, language = ''): string {
  if (value === undefined) return '';
  const semicolon = picture.lastIndexOf(';');
  const token = semicolon < 0 ? picture : picture.slice(0, semicolon);
  const modifier = MODIFIER.exec(semicolon < 0 ? '' : picture.slice(semicolon + 1));
  if (token === '' || modifier === null) throw invalidPicture(picture);
  const style = {
    words: numberWordsOf(language) ?? ENGLISH,
    ordinal: modifier[1] === 'o',
    variant: modifier.at(2),
  };
  const text = formatByToken(absInteger(value), token, style);
  if (text === undefined) throw invalidPicture(picture);
  return value < 0 ? `-${text}` : text;
}

/** Formats a value that is not negative. `undefined` if the token is an invalid digit pattern. */
export function formatByToken(
  value: Integer,
  token: string,
  style: NumberingStyle,
  minimumWidth = 0,
): string | undefined {
  const numbered = typeof value === 'number' ? NUMBERINGS.get(token)?.(value, style) : undefined;
  if (numbered !== undefined) return numbered.padEnd(minimumWidth);
  const pattern = parseDigitPattern(hasDigit(token) ? token : '1');
  if (pattern === undefined) return undefined;
  const digits = String(value);
  const suffix = style.ordinal ? style.words.suffix(digits) : '';
  return formatDigits(digits, pattern, minimumWidth) + suffix;
}

function invalidPicture(picture: string): XyliteError {
  return new XyliteError(
    'FODF1310',
    `${quoted(picture)} is no picture for an integer, such as "001", "#,##0", "I" or "Ww;o".`,
  );
}
