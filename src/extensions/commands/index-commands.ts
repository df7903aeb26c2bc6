import {
  buildIndex,
  freeValueIndexes,
  fullTextIndexer,
  INDEX_OPTIONS,
  optionValue,
  requireFrom,
  type Command,
  type CommandContext,
  type Database,
  type IndexKind,
  type OptionValues,
} from '../../interface/index.js';
import { openedDatabase, openedName } from './command.js';
import { indexInfo, type IndexReport } from './index-info.js';

const KINDS = 'TEXT|ATTRIBUTE|TOKEN|FULLTEXT';
const REPORTS = ['elemname', 'attrname', 'text', 'attribute', 'token', 'fulltext', 'path'];
const OLD_REPORTS: Readonly<Record<string, string>> = { tag: 'elemname', attname: 'attrname' };

/** The options that an index takes over from the session when it is created. */
function optionsOf(kind: IndexKind, session: OptionValues): OptionValues {
  const switchName = INDEX_OPTIONS[kind];
  const names = [switchName.replace('index', 'include')];
  if (kind === 'fulltext')
    names.push('language', 'stemming', 'casesens', 'diacritics', 'stopwords');
  const values = names.map((name) => [name, optionValue(session, name) ?? ''] as const);
  return { ...Object.fromEntries(values), [switchName]: true };
}

function build(database: Database, kind: IndexKind): void {
  for (const table of database.tables()) {
    if (kind === 'fulltext') fullTextIndexer.first()?.build(table);
    else buildIndex(table, kind);
  }
}

function free(database: Database, kind: IndexKind): void {
  for (const table of database.tables()) {
    if (kind === 'fulltext') fullTextIndexer.first()?.free(table);
    else freeValueIndexes(table, kind);
  }
}

async function createIndex(context: CommandContext, kind: IndexKind): Promise<void> {
  if (kind === 'fulltext') requireFrom(fullTextIndexer, 'fulltext', 'A full-text index');
  await context.change((environment) => ({
    name: 'optimize',
    database: openedName(environment),
    options: optionsOf(kind, environment.options),
  }));
  await context.read((environment) => build(openedDatabase(environment), kind));
}

async function dropIndex(context: CommandContext, kind: IndexKind): Promise<void> {
  await context.change((environment) => ({
    name: 'optimize',
    database: openedName(environment),
    options: { [INDEX_OPTIONS[kind]]: false },
    droppedIndex: kind,
  }));
  await context.read((environment) => free(openedDatabase(environment), kind));
}

function optimize(context: CommandContext): Promise<void> {
  return context.change((environment) => ({
    name: 'optimize',
    database: openedName(environment),
    options: {},
  }));
}

function report(database: Database, type: string): string {
  if (type !== 'fulltext') return indexInfo(database.tables(), type as IndexReport);
  const { options, droppedIndexes } = database;
  if (!options.ftindex || droppedIndexes.has(type)) return 'Full-Text Index\n- Not available';
  const lines = Object.entries(optionsOf(type, options)).map(
    ([name, value]) => `- ${name.toUpperCase()}: ${value}`,
  );
  return ['Full-Text Index', ...lines].join('\n');
}

export const indexCommands: Command[] = [
  {
    syntax: `CREATE INDEX [type:${KINDS}]`,
    permission: 'write',
    summary: 'Builds an index now, instead of when a query first profits from it.',
    run: (context, { type }) => createIndex(context, type as IndexKind),
  },
  {
    syntax: `DROP INDEX [type:${KINDS}]`,
    permission: 'write',
    summary: 'Frees an index, and keeps queries from building it again.',
    run: (context, { type }) => dropIndex(context, type as IndexKind),
  },
  {
    syntax: `INFO INDEX ([type:ELEMNAME|ATTRNAME|PATH|${KINDS}|TAG|ATTNAME])`,
    permission: 'read',
    summary: 'Prints statistics of one index, or of all.',
    run: (context, { type }) =>
      context.read((environment) => {
        const types = type === '' ? REPORTS : [OLD_REPORTS[type] ?? type];
        const text = types
          .map((each) => `${report(openedDatabase(environment), each)}\n`)
          .join('\n');
        // BaseX ends every section but the paths with an empty line.
        return types.at(-1) === 'path' ? text : `${text}\n`;
      }),
  },
  {
    syntax: 'OPTIMIZE',
    aliases: ['OPTIMIZE ALL'],
    permission: 'write',
    summary: 'Folds the log into new snapshots. Indexes are always current without it.',
    run: optimize,
  },
];
