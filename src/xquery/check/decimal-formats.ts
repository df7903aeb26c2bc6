import { XyliteError } from '../../errors/xylite-error.js';
import type * as Ast from '../syntax/ast.js';

/** The properties that have a meaning in a picture string, and their defaults. */
const PICTURE_CHARACTERS = new Map([
  ['decimal-separator', '.'],
  ['grouping-separator', ','],
  ['exponent-separator', 'e'],
  ['percent', '%'],
  ['per-mille', '‰'],
  ['digit', '#'],
  ['pattern-separator', ';'],
]);

const DIGIT = /^\p{Nd}$/u;

/** Unicode keeps each script's digits in a run of ten, and a few runs touch. */
function isZeroDigit(character: string): boolean {
  let digitsBefore = 0;
  const codePoint = character.codePointAt(0) ?? 0;
  while (DIGIT.test(String.fromCodePoint(codePoint - digitsBefore - 1))) digitsBefore++;
  return DIGIT.test(character) && digitsBefore % 10 === 0;
}

export function checkDecimalFormat({ properties, position }: Ast.DecimalFormatDeclaration): void {
  for (const [name, value] of properties) {
    if (name === 'infinity' || name === 'NaN') continue;
    if ([...value].length !== 1) {
      throw new XyliteError(
        'XQST0097',
        `The ${name} of a decimal format must be one character.`,
        position,
      );
    }
  }
  const zero = properties.get('zero-digit') ?? '0';
  if (!isZeroDigit(zero))
    throw new XyliteError('XQST0097', `"${zero}" is not a digit with the value zero.`, position);
  const characters = Array.from({ length: 10 }, (_, digit) =>
    String.fromCodePoint((zero.codePointAt(0) ?? 0) + digit),
  );
  for (const [name, standard] of PICTURE_CHARACTERS) {
    const character = properties.get(name) ?? standard;
    if (characters.includes(character)) {
      throw new XyliteError(
        'XQST0098',
        `"${character}" has two meanings in this decimal format.`,
        position,
      );
    }
    characters.push(character);
  }
}
