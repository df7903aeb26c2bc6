/** What `db:info`, `db:property` and `INFO DB` report, and `db:system` and `INFO`. */
import type { Databases, StoredDatabase } from './databases.js';
import type { OptionValue } from './option-table.js';
import { optionNames, optionValue, type OptionValues } from './options.js';

export interface Section {
  readonly title: string;
  readonly values: OptionValues;
}

/** The release of BaseX whose behaviour Xylite follows, which is what scripts test for. */
const BASEX_VERSION = '9.7.2';

export function timestamp(time: number): string {
  return new Date(time).toISOString();
}

export function databaseProperties(store: Databases, database: StoredDatabase): Section[] {
  const { bytes = 0, modified = 0 } = store.summary(database.name) ?? {};
  const count = (type: string): number =>
    database.resources().filter((resource) => resource.type === type).length;
  const indexes = valuesOf(database.options, optionNames('indexing'));
  return [
    {
      title: 'Database Properties',
      values: {
        name: database.name,
        size: bytes,
        nodes: database.tables().reduce((sum, { length }) => sum + length, 0),
        documents: count('xml'),
        binaries: count('binary'),
        timestamp: timestamp(modified),
        uptodate: true,
      },
    },
    {
      title: 'Resource Properties',
      values: {
        inputpath: database.settings.inputPath,
        inputsize: 0,
        inputdate: timestamp(database.settings.created),
      },
    },
    { title: 'Indexes', values: { ...indexes, language: languageName(String(indexes.language)) } },
  ];
}

export function systemProperties(options: OptionValues): Section[] {
  const local = optionNames('parsing', 'adding', 'indexing', 'querying', 'output');
  return [
    { title: 'General Information', values: { version: BASEX_VERSION, product: 'Xylite' } },
    { title: 'Global options', values: valuesOf(options, optionNames('global').sort()) },
    { title: 'Local options', values: valuesOf(options, local.sort()) },
  ];
}

/** A property as text, with sizes in BaseX's units. */
export function propertyText(name: string, value: OptionValue): string {
  if (name !== 'size' && name !== 'inputsize') return String(value);
  let size = Number(value);
  const units = ['b', 'kB', 'MB', 'GB'];
  for (; size >= 10_000 && units.length > 1; size /= 1024) units.shift();
  return `${Math.round(size)} ${units[0]}`;
}

function valuesOf(options: OptionValues, names: readonly string[]): OptionValues {
  return Object.fromEntries(names.map((name) => [name, optionValue(options, name) ?? '']));
}

function languageName(language: string): string {
  if (!/^[a-z]{2,3}$/i.test(language)) return language;
  return new Intl.DisplayNames('en', { type: 'language' }).of(language) ?? language;
}
