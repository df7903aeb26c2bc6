/** BaseX 12's formats `w3`, `w3-arrays` and `w3-xml`, which are those of XQuery 4.0's functions. */
import {
  childElements,
  extensionAdvice,
  FN_NAMESPACE,
  QName,
  sequenceOf,
  serialize,
  XArray,
  XMap,
  XNode,
  XyliteError,
  type Call,
  type Item,
  type Sequence,
} from '../../interface/index.js';
import { SEPARATORS } from './csv-options.js';

const PARSERS = new Map([
  ['w3', 'parse-csv'],
  ['w3-arrays', 'csv-to-arrays'],
  ['w3-xml', 'csv-to-xml'],
]);
const FLAGS = new Map([
  ['yes', true],
  ['no', false],
]);

const textAt = (options: XMap, name: string): string => String(options.get(name) ?? '');

export const isW3Format = (options: Item | undefined): options is XMap =>
  options instanceof XMap && PARSERS.has(textAt(options, 'format'));

/** The options as the standard functions take them. */
function standardOptions(given: XMap): XMap {
  const separator = SEPARATORS.get(textAt(given, 'separator'));
  const header = FLAGS.get(textAt(given, 'header'));
  const options = given.remove('format');
  const separated = separator === undefined ? options : options.put('separator', separator);
  return header === undefined ? separated : separated.put('header', header);
}

export function parseW3(call: Call, text: string | undefined, options: XMap): Sequence {
  const format = textAt(options, 'format');
  const name = new QName(FN_NAMESPACE, PARSERS.get(format) ?? '');
  const parser = call.runtime.options.library.named(name).at(0)?.builtin;
  if (!parser)
    throw new XyliteError('XPTY0004', extensionAdvice('xquery4', `The format ${format}`));
  const args = [...(parser.contextual ? [call] : []), text, standardOptions(options)];
  return (parser.body as (...all: unknown[]) => Sequence)(...args);
}

export function serializeW3(value: Sequence, given: XMap): string {
  const options = standardOptions(given);
  const parameters = new Map([['method', 'csv']]);
  for (const name of ['header', 'separator', 'quote-character']) {
    if (options.has(name)) parameters.set(`csv-${name}`, textAt(options, name));
  }
  const hasHeader = options.get('header') === true;
  return serialize(value instanceof XNode ? rowsIn(value, hasHeader) : value, parameters);
}

/** The rows of what `fn:csv-to-xml` gives. */
function rowsIn(node: XNode, hasHeader: boolean): Sequence {
  const rowsOf = (element: XNode): XNode[] => {
    if (element.name.local === 'columns') return hasHeader ? [element] : [];
    return element.name.local === 'row' ? [element] : childElements(element).flatMap(rowsOf);
  };
  return sequenceOf(rowsOf(node).map((row) => new XArray(childElements(row))));
}
