import {
  attributeValue,
  decodeKey,
  encodeKey,
  unwritableFile,
  type XNode,
} from '../../interface/index.js';
import type { CsvLayout } from './csv-layout.js';
import type { CsvOptions } from './csv-options.js';

interface Column {
  /** Absent for a column beyond the header. */
  readonly title: string | undefined;
  /** Its place in the file as it came, or -1. */
  readonly origin: number;
  isUsed: boolean;
  place: number;
}

/** The key of a field that no header names. No name or title is a NUL. */
const UNNAMED = '\0';

/** A file's columns, with those that updates have added, renamed or removed. */
export class Columns {
  readonly #layout: CsvLayout;
  readonly #lax: boolean;
  readonly #hasLabels: boolean;
  /** A record may repeat a name, and each time that is another column. */
  readonly #byKey = new Map<string, Column[]>();
  #columns: Column[] = [];

  constructor(layout: CsvLayout, { lax = true, format }: CsvOptions) {
    this.#layout = layout;
    this.#lax = lax;
    this.#hasLabels = format === 'attributes';
    const { names = [], width = 0 } = layout;
    for (let origin = 0; origin < Math.max(names.length, width); origin++) {
      const title = names.at(origin);
      const key = title === undefined || this.#hasLabels ? title : encodeKey(title, lax);
      this.#columns.push(this.#add(key ?? UNNAMED, title, origin));
    }
  }

  get header(): string[] {
    const last = this.#columns.findLastIndex(({ title }) => title !== undefined);
    return this.#columns.slice(0, last + 1).map(({ title }) => title ?? '');
  }

  get origins(): number[] {
    return this.#columns.map(({ origin }) => origin);
  }

  get haveChanged(): boolean {
    const { length } = this.header;
    const hasMoved = ({ origin, place }: Column): boolean => origin !== place;
    return length !== this.#layout.names?.length || this.#columns.slice(0, length).some(hasMoved);
  }

  /** A new column goes behind that of the field before it. */
  learn(fields: readonly XNode[]): void {
    let previous: Column | undefined;
    this.#match(fields, (field, key, known) => {
      const column = known ?? this.#add(key, this.#titleOf(field, key), -1);
      const at = previous && !known ? this.#columns.indexOf(previous) + 1 : 0;
      if (!known) this.#columns.splice(at, 0, column);
      column.isUsed = true;
      previous = column;
    });
  }

  /** Drops the columns that records had and none has any more. */
  settle(hasRecords: boolean): void {
    const isGone = ({ isUsed, origin }: Column): boolean =>
      hasRecords && !isUsed && origin < (this.#layout.width ?? 0);
    this.#columns = this.#columns.filter((column) => !isGone(column));
    this.#columns.forEach((column, place) => (column.place = place));
  }

  /** A record's fields by column. It is as short as it came, if the file had short rows. */
  arrange(fields: readonly XNode[]): (XNode | undefined)[] {
    const { ragged, names = [], width = 0 } = this.#layout;
    const mayBeShort = ragged === true || (width > 0 && width < names.length);
    const row = Array<XNode | undefined>(mayBeShort ? 0 : this.#columns.length);
    this.#match(fields, (field, _, column) => (row[(column as Column).place] = field));
    return Array.from(row);
  }

  #match(
    fields: readonly XNode[],
    visit: (field: XNode, key: string, column: Column | undefined) => void,
  ): void {
    const uses = new Map<string, number>();
    for (const field of fields) {
      const key = this.#keyOf(field, uses);
      const use = uses.get(key) ?? 0;
      uses.set(key, use + 1);
      visit(field, key, this.#byKey.get(key)?.[use]);
    }
  }

  #keyOf(field: XNode, uses: ReadonlyMap<string, number>): string {
    const label = this.#hasLabels ? attributeValue(field, 'name') : undefined;
    const key = label ?? field.name.lexical;
    if (label !== undefined || key !== 'entry') return key;
    // A header may have a column that is called `entry`.
    return (uses.get(key) ?? 0) < (this.#byKey.get(key)?.length ?? 0) ? key : UNNAMED;
  }

  #titleOf(field: XNode, key: string): string | undefined {
    if (key === UNNAMED) return undefined;
    if (!this.#layout.names)
      throw unwritableFile(`it has no header for the name of <${field.name.lexical}>`);
    return this.#hasLabels ? key : (decodeKey(key, this.#lax) ?? key);
  }

  #add(key: string, title: string | undefined, origin: number): Column {
    const column = { title, origin, isUsed: false, place: origin };
    const namesakes = this.#byKey.get(key) ?? [];
    namesakes.push(column);
    this.#byKey.set(key, namesakes);
    return column;
  }
}
