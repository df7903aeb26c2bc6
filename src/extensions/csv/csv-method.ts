import {
  atomize,
  attributeValue,
  Characters,
  childElements,
  decodeKey,
  describeValue,
  ELEMENT,
  optionEntries,
  OptionReader,
  toArray,
  XArray,
  XMap,
  XNode,
  XyliteError,
  type Item,
  type Output,
  type Sequence,
  type Settings,
} from '../../interface/index.js';
import { readCsvOptions, type CsvOptions } from './csv-options.js';

const BACKSLASH_ESCAPES = new Map([
  ['\n', 'n'],
  ['\r', 'r'],
  ['\t', 't'],
]);
const FORMULA = /^(?![-+]?[\d.,]+([eE][-+]?\d+)?$)[=+\-@\t\r]/;

const unwritable = (message: string): XyliteError => new XyliteError('csv:serialize', message);

/** The CSV output method: the way back from each format of the parser. */
export class CsvMethod {
  readonly #options: CsvOptions;
  readonly #separator: string;
  readonly #allowed: RegExp | undefined;
  readonly #characters: Characters;
  readonly #output: Output;

  constructor(settings: Settings, output: Output) {
    const reader = new OptionReader(optionEntries(settings.get('csv')), 'SEPM0017');
    this.#options = readCsvOptions(reader);
    this.#separator = this.#options.separator ?? ',';
    this.#allowed = this.#options.allow ? wholeMatch(this.#options.allow) : undefined;
    this.#characters = new Characters(settings);
    this.#output = output;
  }

  write(value: Sequence): void {
    if (this.#options.format === 'xquery') {
      for (const item of toArray(value)) this.#writeMap(item);
      return;
    }
    const records = toArray(value).flatMap(recordsOf);
    if (this.#options.header) {
      this.#writeWithHeader(records);
    } else {
      for (const record of records) this.#row(cellsOf(record).map((each) => each.stringValue()));
    }
  }

  #writeMap(item: Item): void {
    if (!(item instanceof XMap && item.has('records'))) {
      throw unwritable(`The format xquery needs a map with records, not ${describeValue(item)}.`);
    }
    if (this.#options.header) this.#row(fieldsOf(item.get('names'), 'names'));
    for (const record of toArray(item.get('records'))) this.#row(fieldsOf(record, 'records'));
  }

  /** Every name that any record has gets a column, or as many as a record repeats it. */
  #writeWithHeader(records: readonly XNode[]): void {
    const header: string[] = [];
    const columnsByName = new Map<string, number[]>();
    const place = (record: XNode, put?: (column: number, field: XNode) => void): void => {
      const uses = new Map<string, number>();
      for (const field of cellsOf(record)) {
        const name = this.#nameOf(field);
        const use = uses.get(name) ?? 0;
        const columns = columnsByName.get(name) ?? [];
        if (use === columns.length) columns.push(header.push(name) - 1);
        uses.set(name, use + 1);
        columnsByName.set(name, columns);
        put?.(columns[use], field);
      }
    };
    for (const record of records) place(record);
    if (records.length > 0) this.#row(header);
    for (const record of records) {
      const fields = header.map(() => '');
      place(record, (column, field) => (fields[column] = field.stringValue()));
      this.#row(fields);
    }
  }

  #nameOf(field: XNode): string {
    const { format, lax = true } = this.#options;
    const { local } = field.name;
    if (format === 'attributes') return attributeValue(field, 'name') ?? local;
    const name = decodeKey(local, lax);
    if (name !== undefined) return name;
    throw unwritable(`The underscore in <${local}> must be doubled, unless lax is set.`);
  }

  #row(fields: readonly string[]): void {
    const { separator, quoteCharacter = '"' } = this.#options;
    if (separator === '' && fields.length > 1) {
      throw unwritable(`A record of ${fields.length} fields needs a separator.`);
    }
    const line = fields.map((field) => this.#field(field)).join(this.#separator);
    // An empty line would be read as no record at all.
    const isLost = line === '' && fields.length === 1 && this.#options.quotes !== false;
    this.#output.write(`${isLost ? quoteCharacter.repeat(2) : this.#characters.expandRaw(line)}\n`);
  }

  #field(value: string): string {
    const { quotes = true, quoteCharacter: quote = '"', backslashes, spreadsheet } = this.#options;
    const separator = this.#separator;
    if (this.#allowed?.test(value) === false) {
      throw unwritable(`The field '${value}' does not match the option allow.`);
    }
    const text = spreadsheet && FORMULA.test(value) ? `'${value}` : value;
    const splits = (separator !== '' && text.includes(separator)) || /[\n\r]/.test(text);
    const needsQuotes = splits || text.includes(quote) || text.includes('\t');
    if (backslashes) {
      const escaped = text.replace(
        /[\n\r\t"\\]/g,
        (each) => `\\${BACKSLASH_ESCAPES.get(each) ?? each}`,
      );
      const inner = quote === '"' ? escaped : escaped.replaceAll(quote, () => `\\${quote}`);
      if (quotes) return needsQuotes ? quote + inner + quote : escaped;
      return separator === '' ? escaped : escaped.replaceAll(separator, () => `\\${separator}`);
    }
    if (quotes) return needsQuotes ? quote + text.split(quote).join(quote + quote) + quote : text;
    if (splits) throw unwritable(`The field '${text}' needs quotes or backslashes.`);
    return text;
  }
}

/** A field that was selected by itself is a record of one. */
function cellsOf(record: XNode): XNode[] {
  const children = childElements(record);
  if (children.length > 0) return children;
  const parent = record.parent();
  const isField = parent?.kind === ELEMENT && parent.name.local === 'record';
  return isField || record.stringValue().trim() !== '' ? [record] : [];
}

/** A record holds fields of text, where a table holds records of fields. */
function isRecord(element: XNode, children: readonly XNode[]): boolean {
  if (children.length === 0) return cellsOf(element).length > 0;
  if (element.name.local === 'record' && children.every(({ name }) => name.local !== 'record'))
    return true;
  if (children.some((child) => childElements(child).length > 0)) return false;
  if (element.name.local === 'csv') return false;
  const isEmptyRecord = (child: XNode): boolean =>
    child.name.local === 'record' && child.stringValue().trim() === '';
  return element.name.local === 'record' || !children.every(isEmptyRecord);
}

/** As in BaseX, the pattern has the platform's syntax. */
function wholeMatch(pattern: string): RegExp {
  try {
    // Alone first, so that a stray parenthesis cannot pair with those around it.
    const { source } = new RegExp(pattern, 'u');
    return new RegExp(`^(?:${source})$`, 'u');
  } catch {
    throw unwritable(`The option allow is no regular expression: ${pattern}`);
  }
}

function recordsOf(item: Item): XNode[] {
  if (item instanceof XNode && item.kind <= ELEMENT) {
    if (item.kind !== ELEMENT) return childElements(item).flatMap(childElements);
    const children = childElements(item);
    return isRecord(item, children) ? [item] : children;
  }
  throw new XyliteError(
    item instanceof XMap ? 'SENR0001' : 'csv:serialize',
    `CSV is made of an element with records, not ${describeValue(item)}. ` +
      'For a map, use the format xquery.',
  );
}

function fieldsOf(row: Sequence, key: string): string[] {
  if (!(row instanceof XArray)) throw unwritable(`The entry '${key}' must hold arrays.`);
  return row.members().map((member) => {
    const values = atomize(member);
    if (values.length !== 1) throw unwritable(`A field must be one item, not ${values.length}.`);
    return String(values[0]);
  });
}
