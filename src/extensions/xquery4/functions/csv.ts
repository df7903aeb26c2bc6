/** The drafts' CSV. Unlike the reader of files, it guesses nothing and forgives nothing. */
import {
  ATTRIBUTE,
  booleanOption,
  builtin,
  checkLength,
  contextual,
  converterTo,
  didYouMean,
  ELEMENT,
  FN_NAMESPACE,
  MapBuilder,
  names,
  normalizeLineEnds,
  readType,
  sequenceOf,
  stringOption,
  stringValueOf,
  TableBuilder,
  textOf,
  tick,
  toArray,
  toDouble,
  trimWhitespace,
  XArray,
  XNode,
  XyliteError,
  type Atomic,
  type Builtin,
  type Call,
  type Numeric,
  type Options,
  type Sequence,
  type XMap,
} from '../../../interface/index.js';
import { draftOptions } from '../../common/draft-options.js';
import { coerce, coercing } from '../types/coercion.js';
import { NativeFunction } from '../types/native-function.js';
import { CSV_RECORD } from '../types/standard-records.js';
import { standard } from './standard.js';

const SYNTAX_OPTIONS = {
  separator: stringOption,
  'quote-character': stringOption,
  'comment-marker': stringOption,
  'trim-whitespace': booleanOption,
};

const TABLE_OPTIONS = {
  ...SYNTAX_OPTIONS,
  header: (value: Sequence): boolean | string[] =>
    typeof value === 'boolean'
      ? value
      : toArray(coerce(value, readType('xs:string*'), 'The option header')).map(stringValueOf),
  'select-columns': (value: Sequence): number[] =>
    (
      toArray(
        coerce(value, coercing(readType('xs:positiveInteger*')), 'The option select-columns'),
      ) as Numeric[]
    ).map(toDouble),
  'trim-rows': booleanOption,
};

function readRows(input: string, options: Options<typeof SYNTAX_OPTIONS>): string[][] {
  const { separator = ',', 'quote-character': quote = '"', 'comment-marker': comment } = options;
  const marks = [separator, quote, ...(comment === undefined ? [] : [comment])];
  if (marks.some((mark) => !/^[^\r\n]$/u.test(mark)) || new Set(marks).size < marks.length) {
    throw new XyliteError(
      'FOCV0002',
      'The separator, the quote and the comment marker must be single, different characters, and no line breaks.',
    );
  }
  const text = normalizeLineEnds(input);
  let offset = 0;
  const fail = (problem: string): XyliteError =>
    new XyliteError(
      'FOCV0001',
      `The CSV is invalid in line ${text.slice(0, offset).split('\n').length}: ${problem}.`,
    );
  const endsField = (): boolean =>
    offset === text.length || text[offset] === '\n' || text.startsWith(separator, offset);
  const quotedField = (): string => {
    const start = offset + quote.length;
    let end = text.indexOf(quote, start);
    while (end >= 0 && text.startsWith(quote, end + quote.length))
      end = text.indexOf(quote, end + 2 * quote.length);
    if (end < 0) throw fail('a quote is not closed');
    offset = end + quote.length;
    if (!endsField()) throw fail('text follows a closing quote');
    return text
      .slice(start, end)
      .split(quote + quote)
      .join(quote);
  };
  const plainField = (): string => {
    const start = offset;
    while (!endsField()) offset++;
    const field = text.slice(start, offset);
    if (field.includes(quote)) throw fail('a quote stands inside a field');
    return options['trim-whitespace'] ? trimWhitespace(field) : field;
  };
  const rows: string[][] = [];
  for (; offset < text.length; offset++) {
    if (comment !== undefined && text.startsWith(comment, offset)) {
      while (offset < text.length && text[offset] !== '\n') offset++;
      continue;
    }
    const startsWithQuote = text.startsWith(quote, offset);
    const row: string[] = [];
    for (; ; offset += separator.length) {
      tick();
      row.push(text.startsWith(quote, offset) ? quotedField() : plainField());
      if (!text.startsWith(separator, offset)) break;
    }
    const isBlank = row.length === 1 && row[0] === '' && !startsWithQuote;
    if (!isBlank || offset < text.length) checkLength(rows.push(isBlank ? [] : row));
  }
  return rows;
}

function readTable(
  text: string,
  given: XMap | undefined,
  owner: string,
): { columns: string[]; rows: string[][] } {
  const options = draftOptions(given, TABLE_OPTIONS, owner);
  const { header = false, 'trim-rows': trimsRows } = options;
  let rows = readRows(text, options);
  const selected =
    options['select-columns'] ?? (trimsRows ? rows.at(0)?.map((_, index) => index + 1) : undefined);
  if (selected) rows = rows.map((row) => selected.map((column) => row.at(column - 1) ?? ''));
  if (header !== true) return { columns: header || [], rows };
  return { columns: rows.shift()?.map(trimWhitespace) ?? [], rows };
}

function parseCsv(text: string, given: XMap | undefined, owner: string): XMap {
  const { columns, rows } = readTable(text, given, owner);
  const builder = new MapBuilder();
  columns.forEach((name, index) => name !== '' && builder.add(name, index + 1));
  const columnIndex = builder.build();
  const position = converterTo(coercing(readType('xs:positiveInteger')), 'A row or column');
  const get = NativeFunction.of(
    'function(xs:positiveInteger, xs:anyAtomicType) as xs:string',
    (row, column) => {
      const name = textOf(column as Atomic);
      const index = name === undefined ? position(column) : columnIndex.get(name);
      if (index === undefined)
        throw new XyliteError(
          'FOCV0004',
          `There is no column '${String(name)}'.${didYouMean(String(name), columns)}`,
        );
      return rows.at(toDouble(row as Numeric) - 1)?.at(toDouble(index as Numeric) - 1) ?? '';
    },
  );
  return CSV_RECORD.of(
    sequenceOf(columns),
    columnIndex,
    sequenceOf(rows.map((row) => new XArray(row))),
    get,
  );
}

function csvToXml(call: Call, text: string, given: XMap | undefined): XNode {
  const { columns, rows } = readTable(text, given, 'fn:csv-to-xml');
  const builder = new TableBuilder();
  const column = names.intern(ATTRIBUTE, 'column');
  const write = <Part>(
    local: string,
    parts: readonly Part[],
    writePart: (part: Part, index: number) => void,
  ): void => {
    builder.startElement(names.intern(ELEMENT, local, FN_NAMESPACE));
    parts.forEach(writePart);
    builder.end();
  };
  const writeText = (local: string, value: string, name = ''): void =>
    write(local, [value], () => {
      if (name !== '') builder.attribute(column, name);
      builder.text(value);
    });
  builder.startDocument();
  builder.startElement(names.intern(ELEMENT, 'csv', FN_NAMESPACE));
  builder.declareNamespaces([{ prefix: '', uri: FN_NAMESPACE }]);
  if (columns.length > 0) write('columns', columns, (name) => writeText('column', name));
  write('rows', rows, (row) =>
    write('row', row, (field, index) => writeText('field', field, columns.at(index))),
  );
  builder.end();
  builder.end();
  const table = builder.finish();
  table.baseUri = call.static.baseUri;
  return new XNode(table, 0);
}

export const csvFunctions: Builtin[] = [
  builtin(
    'fn:csv-to-arrays($value as xs:string?, $options? as map(*)?) as array(xs:string)*',
    (text = '', options) =>
      readRows(text, draftOptions(options, SYNTAX_OPTIONS, 'fn:csv-to-arrays')).map(
        (row) => new XArray(row),
      ),
  ),
  builtin('fn:parse-csv($value as xs:string?, $options? as map(*)?) as map(*)?', (text, options) =>
    text === undefined ? undefined : parseCsv(text, options, 'fn:parse-csv'),
  ),
  contextual(
    'fn:csv-doc($source as xs:string?, $options? as map(*)?) as map(*)?',
    (call, href, options) =>
      href === undefined
        ? undefined
        : parseCsv(standard('fn:unparsed-text', call, href) as string, options, 'fn:csv-doc'),
    { permission: 'read' },
  ),
  contextual(
    'fn:csv-to-xml($value as xs:string?, $options? as map(*)?) as document-node()?',
    (call, text, options) => (text === undefined ? undefined : csvToXml(call, text, options)),
    { constructs: true },
  ),
];
