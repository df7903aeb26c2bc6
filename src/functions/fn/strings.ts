import { tick } from '../../errors/watchdog.js';
import { XyliteError } from '../../errors/xylite-error.js';
import { stringOf, type Atomic, type Integer } from '../../xdm/atomic/atomic.js';
import { collapseWhitespace, isXmlChar, trimWhitespace } from '../../xdm/atomic/lexical.js';
import { stringValueOf } from '../../xdm/atomize.js';
import { checkLength } from '../../xdm/size-limits.js';
import { builtin, contextual, type Builtin, type Call } from '../../xquery/plan/builtin.js';
import { codePointsOf, countCodePoints, sliceCodePoints, textOfCodePoints } from './code-points.js';

const NORMALIZATION_FORMS = ['NFC', 'NFD', 'NFKC', 'NFKD'];

function contextString({ focus }: Call): string {
  if (focus.item === undefined) throw new XyliteError('XPDY0002', 'There is no context item.');
  return stringValueOf(focus.item);
}

function codepointsToString(codePoints: readonly Integer[]): string {
  for (const codePoint of codePoints) {
    if (typeof codePoint === 'number' && isXmlChar(codePoint)) continue;
    throw new XyliteError('FOCH0001', `${codePoint} is not the code point of an XML character.`);
  }
  tick(codePoints.length);
  return textOfCodePoints(codePoints as readonly number[]);
}

function concat(first?: Atomic, second?: Atomic, ...more: (Atomic | undefined)[]): string {
  let text = stringOf(first ?? '') + stringOf(second ?? '');
  for (const value of more) text += stringOf(value ?? '');
  return text;
}

/** So many strings are added up before `join` has started. */
const FEW_PARTS = 8;

function stringJoin(values: readonly Atomic[], separator = ''): string {
  tick(values.length);
  if (values.length <= FEW_PARTS) {
    let text = values.length === 0 ? '' : stringOf(values[0]);
    for (let index = 1; index < values.length; index++) text += separator + stringOf(values[index]);
    return text;
  }
  // `join` converts objects far more slowly than a direct call does.
  const allText = values.every((value) => typeof value !== 'object');
  return (allText ? values : values.map(stringOf)).join(separator);
}

function substring(text = '', start: number, length?: number): string {
  const first = Math.round(start) - 1;
  const end = length === undefined ? Infinity : first + Math.round(length);
  const from = Math.max(first, 0);
  return from < end ? sliceCodePoints(text, from, end) : '';
}

function normalizeUnicode(text = '', form = 'NFC'): string {
  const name = trimWhitespace(form).toUpperCase();
  if (name === '') return text;
  if (NORMALIZATION_FORMS.includes(name)) return text.normalize(name);
  throw new XyliteError(
    'FOCH0003',
    `'${form}' is no normalization form. Use one of: ${NORMALIZATION_FORMS.join(', ')}.`,
  );
}

/** What `translate` puts for each code point that it changes; ASCII is looked up by index. */
class Translation {
  readonly ascii = new Array<string | undefined>(128).fill(undefined);
  readonly others = new Map<number, string>();

  constructor(
    readonly from: string,
    readonly to: string,
  ) {
    const replacements = Array.from(to);
    codePointsOf(from).forEach((codePoint, index) => {
      const replacement = replacements[index] ?? '';
      if (codePoint < this.ascii.length) this.ascii[codePoint] ??= replacement;
      else if (!this.others.has(codePoint)) this.others.set(codePoint, replacement);
    });
  }
}

let lastTranslation: Translation | undefined;

function translate(text = '', from: string, to: string): string {
  if (lastTranslation?.from !== from || lastTranslation.to !== to) {
    lastTranslation = new Translation(from, to);
  }
  const { ascii, others } = lastTranslation;
  tick(text.length >> 4);
  let result = '';
  let copied = 0;
  for (let index = 0; index < text.length;) {
    const codePoint = text.codePointAt(index) as number;
    const next = index + (codePoint > 0xffff ? 2 : 1);
    const replacement = codePoint < ascii.length ? ascii[codePoint] : others.get(codePoint);
    if (replacement !== undefined) {
      result += text.slice(copied, index) + replacement;
      copied = next;
    }
    index = next;
  }
  return result + text.slice(copied);
}

export const stringFunctions: Builtin[] = [
  builtin('fn:codepoints-to-string($arg as xs:integer*) as xs:string', codepointsToString),
  builtin('fn:string-to-codepoints($arg as xs:string?) as xs:integer*', (text = '') => {
    checkLength(text.length);
    return codePointsOf(text);
  }),
  builtin(
    'fn:codepoint-equal($comparand1 as xs:string?, $comparand2 as xs:string?) as xs:boolean?',
    (left, right) => (left === undefined || right === undefined ? undefined : left === right),
  ),
  builtin(
    'fn:concat($arg1 as xs:anyAtomicType?, $arg2 as xs:anyAtomicType?, $more... as xs:anyAtomicType?) as xs:string',
    concat,
  ),
  builtin(
    'fn:string-join($values as xs:anyAtomicType*, $separator? as xs:string) as xs:string',
    stringJoin,
  ),
  builtin(
    'fn:substring($source as xs:string?, $start as xs:double, $length? as xs:double) as xs:string',
    substring,
  ),
  // Without an argument these two take `string(.)`, so the context item may be a number.
  contextual('fn:string-length() as xs:integer', (call) => countCodePoints(contextString(call)), {
    focus: true,
  }),
  builtin('fn:string-length($arg as xs:string?) as xs:integer', (text = '') =>
    countCodePoints(text),
  ),
  contextual(
    'fn:normalize-space() as xs:string',
    (call) => collapseWhitespace(contextString(call)),
    { focus: true },
  ),
  builtin('fn:normalize-space($arg as xs:string?) as xs:string', (text = '') =>
    collapseWhitespace(text),
  ),
  builtin(
    'fn:normalize-unicode($arg as xs:string?, $form? as xs:string) as xs:string',
    normalizeUnicode,
  ),
  builtin('fn:upper-case($arg as xs:string?) as xs:string', (text = '') => text.toUpperCase()),
  builtin('fn:lower-case($arg as xs:string?) as xs:string', (text = '') => text.toLowerCase()),
  builtin(
    'fn:translate($arg as xs:string?, $from as xs:string, $to as xs:string) as xs:string',
    translate,
  ),
];
