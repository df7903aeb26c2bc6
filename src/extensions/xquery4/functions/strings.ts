import {
  builtin,
  checkLength,
  choiceOption,
  collapseWhitespace,
  collationOf,
  contextual,
  htmlSupport,
  isXmlChar,
  QName,
  quoted,
  readType,
  requireFrom,
  splitQName,
  stringOption,
  textOf,
  tickForSlowStep,
  toDouble,
  XyliteError,
  type Atomic,
  type Builtin,
  type Call,
  type Integer,
  type Numeric,
  type XMap,
} from '../../../interface/index.js';
import { draftOptions } from '../../common/draft-options.js';
import { coerce, coercing, firstToAccept } from '../types/coercion.js';

const ESCAPES = new Map([
  ['\\n', '\n'],
  ['\\r', '\r'],
  ['\\t', '\t'],
  ['\\b', '\b'],
  ['\\f', '\f'],
]);

function character(value: Atomic): string {
  const name = textOf(value);
  if (name === undefined) {
    const codePoint = toDouble(
      coerce(value, coercing(readType('xs:positiveInteger')), 'The code point') as Numeric,
    );
    if (isXmlChar(codePoint)) return String.fromCodePoint(codePoint);
    throw new XyliteError('FOCH0005', `${String(value)} is not a character that XML allows.`);
  }
  const reference = `&${name};`;
  const found = /^[a-z][a-z\d]*$/i.test(name)
    ? requireFrom(htmlSupport, 'html', 'The name of a character').decodeReference(reference)
    : (ESCAPES.get(name) ?? reference);
  if (found !== reference) return found;
  throw new XyliteError(
    'FOCH0005',
    `'${name}' is no name of a character in HTML, and no escape such as \\n.`,
  );
}

const PAD_OPTIONS = { padding: stringOption, side: choiceOption('start', 'end', 'both') };

function padString(value: Atomic = '', length: Integer, options?: XMap): string {
  const { padding = ' ', side = 'end' } = draftOptions(options, PAD_OPTIONS, 'fn:pad-string');
  if (padding === '') throw new XyliteError('FORG0001', 'The padding cannot be empty.');
  const text = String(value);
  const missing = Math.max(Number(length) - [...text].length, 0);
  checkLength(missing);
  const characters = [...padding];
  const fill = (count: number): string =>
    padding.repeat(Math.floor(count / characters.length)) +
    characters.slice(0, count % characters.length).join('');
  const before = { start: missing, end: 0, both: Math.floor(missing / 2) }[side];
  return fill(before) + text + fill(missing - before);
}

/** `{ 'case-first': 'upper' }` becomes `…/UCA?caseFirst=upper`. */
function collationUri(options: XMap): string {
  const parameters = options.keys().map((key) => {
    const name = String(key).replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());
    const value = coerce(
      options.get(key),
      readType('xs:anyAtomicType'),
      `The option ${String(key)}`,
    ) as Atomic;
    return `${name}=${typeof value === 'boolean' ? (value ? 'yes' : 'no') : String(value)}`;
  });
  return `http://www.w3.org/2013/collation/UCA${parameters.length > 0 ? '?' : ''}${parameters.join(';')}`;
}

function parseQName(call: Call, text: string): QName {
  const [, uri, rest] = /^(?:Q\{([^{}]*)\})?(.*)$/s.exec(collapseWhitespace(text)) as (
    string | undefined
  )[];
  const parts = splitQName(rest ?? '');
  if (!parts || (uri === '' && parts.prefix !== ''))
    throw new XyliteError('FOCA0002', `${quoted(text)} is no QName.`);
  const found = uri ?? (parts.prefix === '' ? '' : call.static.namespaces.get(parts.prefix));
  if (found === undefined)
    throw new XyliteError('FONS0004', `The prefix '${parts.prefix}' is not declared.`);
  return new QName(found, parts.local, parts.prefix);
}

export const draftStringFunctions: Builtin[] = [
  builtin('fn:char($value as xs:anyAtomicType) as xs:string', character),
  builtin('fn:characters($value as xs:string?) as xs:string*', (text = '') => {
    checkLength(text.length);
    return [...text];
  }),
  builtin('fn:graphemes($value as xs:string?) as xs:string*', (text = '') => {
    tickForSlowStep();
    return Array.from(new Intl.Segmenter().segment(text), ({ segment }) => segment);
  }),
  builtin(
    'fn:pad-string($value as xs:anyAtomicType?, $length as xs:integer, $options? as map(*)?) as xs:string',
    padString,
  ),
  contextual('fn:collation($options as map(*)) as xs:string', (call, options) => {
    const uri = collationUri(options);
    collationOf(call, uri);
    return uri;
  }),
  contextual(
    'fn:collation-available($collation as xs:string) as xs:boolean',
    (call, uri) => firstToAccept([() => collationOf(call, uri).uri], undefined) !== undefined,
  ),
  contextual('fn:parse-QName($value as xs:string?) as xs:QName?', (call, text) =>
    text === undefined ? undefined : parseQName(call, text),
  ),
  builtin('fn:expanded-QName($value as xs:QName?) as xs:string?', (name) => name?.expanded),
];
