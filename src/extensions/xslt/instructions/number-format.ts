import {
  formatInteger,
  integerOf,
  isFailure,
  memoized,
  quoted,
  splitOnWhitespace,
  trimWhitespace,
  XyliteError,
  type Integer,
} from '../../../interface/index.js';
import { Opaque } from '../model/opaque.js';
import { readBoolean } from '../source/names.js';
import { isLanguage } from '../source/validate.js';
import { oneOf } from './sorting.js';

/** The effective attributes of `xsl:number` that turn its numbers into text. */
export class NumberFormat extends Opaque {
  readonly #prefix: string;
  readonly #suffix: string;
  /** Each with the separator before it. */
  readonly #tokens: { separator: string; token: string }[] = [];
  readonly #language: string;
  /** The end of a picture for `fn:format-integer`. */
  readonly #modifier: string;
  readonly #grouping: { separator: string; size: number } | undefined;
  readonly #starts: readonly bigint[];

  constructor([
    format = '1',
    language = '',
    ordinal = '',
    letterValue,
    separator,
    size,
    startAt,
  ]: readonly (string | undefined)[]) {
    super();
    // The tokens are at the odd indexes.
    const parts = format.split(/([\p{L}\p{N}]+)/u);
    this.#prefix = parts[0];
    this.#suffix = parts[parts.length - 1];
    for (let index = 1; index < parts.length; index += 2)
      this.#tokens.push({ separator: index === 1 ? '.' : parts[index - 1], token: parts[index] });
    if (this.#tokens.length === 0) this.#tokens.push({ separator: '.', token: '1' });

    if (!isLanguage(language)) throw invalidValue('lang', language);
    this.#language = trimWhitespace(language);
    oneOf('letter-value', letterValue && trimWhitespace(letterValue), [
      'alphabetic',
      'traditional',
    ]);
    const isOrdinal = ordinal !== '' && readBoolean(ordinal) !== false;
    this.#modifier = !isOrdinal ? ';' : readBoolean(ordinal) ? ';o' : `;o(${ordinal})`;

    if (size !== undefined && !/^\s*[+-]?\d+\s*$/.test(size))
      throw invalidValue('grouping-size', size);
    this.#grouping =
      separator !== undefined && Number(size) > 0 ? { separator, size: Number(size) } : undefined;
    const starts = splitOnWhitespace(startAt ?? '1');
    if (starts.length === 0 || !starts.every((each) => /^-?\d+$/.test(each)))
      throw invalidValue('start-at', startAt ?? '');
    this.#starts = starts.map(BigInt);
  }

  format(numbers: readonly Integer[]): string {
    let text = this.#prefix;
    numbers.forEach((number, index) => {
      const { separator, token } = this.#tokens[Math.min(index, this.#tokens.length - 1)];
      const start = this.#starts[Math.min(index, this.#starts.length - 1)];
      if (index > 0) text += separator;
      text += this.#formatOne(
        start === 1n ? number : integerOf(BigInt(number) + start - 1n),
        token,
      );
    });
    return text + this.#suffix;
  }

  /** For XSLT 1.0's text of a value that is no number. */
  around(text: string): string {
    return this.#prefix + text + this.#suffix;
  }

  #formatOne(number: Integer, token: string): string {
    const grouping = this.#grouping;
    if (token === '1' && this.#modifier === ';' && !grouping) return String(number);
    let text: string;
    try {
      text = formatInteger(number, token + this.#modifier, this.#language);
    } catch (error) {
      // A token that names no numbering stands for 1.
      if (!isFailure(error)) throw error;
      text = String(number);
    }
    return grouping ? text.replace(/\p{Nd}+/u, (digits) => grouped([...digits], grouping)) : text;
  }
}

function grouped(
  digits: readonly string[],
  { separator, size }: { separator: string; size: number },
): string {
  return digits
    .map((digit, index) =>
      index > 0 && (digits.length - index) % size === 0 ? separator + digit : digit,
    )
    .join('');
}

function invalidValue(attribute: string, value: string): XyliteError {
  return new XyliteError(
    'XTDE0030',
    `The attribute ${attribute} of xsl:number cannot be ${quoted(value)}.`,
  );
}

const formatFor = memoized(
  (key: string) =>
    new NumberFormat((JSON.parse(key) as (string | null)[]).map((text) => text ?? undefined)),
);

export function numberFormatOf(attributes: readonly (string | undefined)[]): NumberFormat {
  return formatFor(JSON.stringify(attributes));
}
