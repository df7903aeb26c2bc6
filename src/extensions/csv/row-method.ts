/** The CSV output method of Serialization 4.0, which writes arrays as rows. */
import {
  Characters,
  describeValue,
  isAtomic,
  stringValueOf,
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

/** Whether the value is for this method, and not for one of BaseX's formats. */
export function isRowData(value: Sequence, settings: Settings): boolean {
  if (settings.get('csv') !== undefined) return false;
  const [first] = toArray(value);
  return first instanceof XArray || (first instanceof XMap && !first.has('records'));
}

export function writeRows(value: Sequence, settings: Settings, output: Output): void {
  const separator = delimiter(settings, 'csv-separator', ',');
  const quote = delimiter(settings, 'csv-quote-character', '"');
  if (separator === quote) {
    throw new XyliteError('SEPM0016', 'csv-separator and csv-quote-character must differ.');
  }
  const characters = new Characters(settings);
  const field = (member: Sequence): string => {
    const text = fieldText(member).replace(/\r\n?/g, '\n');
    const needsQuotes = [separator, quote, '\n'].some((each) => text.includes(each));
    return needsQuotes ? quote + text.split(quote).join(quote + quote) + quote : text;
  };
  for (const row of rowsOf(toArray(value), settings.flag('csv-header'))) {
    if (!(row instanceof XArray))
      throw unwritable(`A row must be an array, not ${describeValue(row)}.`);
    const line = characters.expandRaw(row.members().map(field).join(separator));
    // An empty line would be read as a row without fields.
    output.write(`${line === '' && row.length === 1 ? quote + quote : line}\n`);
  }
}

const unwritable = (message: string): XyliteError => new XyliteError('SERE0025', message);

function delimiter(settings: Settings, name: string, standard: string): string {
  const text = settings.get(name) ?? standard;
  if (/^[^\n\r]$/u.test(text)) return text;
  throw new XyliteError('SEPM0016', `${name} must be one character, and no line break.`);
}

/** One map is a table as `fn:parse-csv` gives it. */
function rowsOf(items: readonly Item[], hasHeader: boolean): readonly Item[] {
  const [table] = items;
  if (items.length > 1 || !(table instanceof XMap)) return items;
  if (!table.has('rows')) throw unwritable("A map must have the entry 'rows'.");
  const rows = toArray(table.get('rows'));
  if (!hasHeader) return rows;
  if (!table.has('columns')) throw unwritable("csv-header needs a map with the entry 'columns'.");
  return [new XArray([...toArray(table.get('columns'))]), ...rows];
}

function fieldText(member: Sequence): string {
  if (member === undefined) return '';
  if (isAtomic(member) || member instanceof XNode) return stringValueOf(member);
  throw unwritable(`A field must be one atomic value or node, not ${describeValue(member)}.`);
}
