import {
  databaseProperties,
  normalizePath,
  propertyText,
  systemProperties,
  XyliteError,
  type Command,
  type Environment,
  type Section,
} from '../../interface/index.js';
import { openedDatabase } from './command.js';
import { existingName } from './database-commands.js';
import { nameOf, unknownCommand, usageOf } from './grammar.js';
import { inspectionReport, storageReport } from './storage-report.js';
import { listing } from './text-table.js';

const ROWS_BY_DEFAULT = 1000;

function sectionsText(sections: readonly Section[]): string {
  const texts = sections.map(({ title, values }) => {
    const lines = Object.entries(values).map(
      ([name, value]) => ` ${name.toUpperCase()}: ${propertyText(name, value)}\n`,
    );
    return `${title}\n${lines.join('')}`;
  });
  return texts.join('\n');
}

function list(environment: Environment, name: string, path: string): string {
  if (name === '') {
    const rows = environment.databases
      .list()
      .map((each) => [each.name, each.resources, each.bytes, '']);
    return listing(['Name', 'Resources', 'Size', 'Input Path'], rows, 'database');
  }
  const rows = environment.workspace
    .open(existingName(environment, name))
    .resources(normalizePath(path))
    .toSorted((left, right) => (left.path < right.path ? -1 : Number(left.path > right.path)))
    .map(({ path, type, contentType, size }) => [
      path,
      type.replace('binary', 'raw'),
      contentType,
      size,
    ]);
  return listing(['Input Path', 'Type', 'Content-Type', 'Size'], rows, 'Resource');
}

function rowNumber(text: string): number {
  if (/^\d+$/.test(text)) return Number(text);
  throw new XyliteError('basex:command', `INFO STORAGE takes row numbers, and not '${text}'.`);
}

function help(commands: readonly Command[], topic: string): string {
  const words = topic.toUpperCase().replace('DATABASE', 'DB').split(/\s+/).join(' ');
  const isAbout = (name: string): boolean => topic === '' || `${name} `.startsWith(`${words} `);
  const found = commands.filter((command) =>
    [nameOf(command), ...(command.aliases ?? [])].some(isAbout),
  );
  if (found.length === 0) throw unknownCommand(topic.split(/\s+/), commands);
  const entries = found.map((command) => `${usageOf(command)}\n  ${command.summary}\n`);
  return entries.sort().join('');
}

export const informationCommands: Command[] = [
  {
    syntax: 'LIST ([name]) ([path])',
    permission: 'read',
    summary: "Lists the databases, or one's resources.",
    run: (context, { name, path }) => context.read((environment) => list(environment, name, path)),
  },
  {
    syntax: 'INFO',
    permission: 'none',
    summary: 'Prints the version and all options.',
    run: ({ session }) => sectionsText(systemProperties(session.options)),
  },
  {
    syntax: 'INFO DB',
    permission: 'read',
    summary: 'Prints the properties of the opened database.',
    run: (context) =>
      context.read((environment) =>
        sectionsText(databaseProperties(environment.databases, openedDatabase(environment))),
      ),
  },
  {
    syntax: 'INFO STORAGE ([start]) ([end])',
    permission: 'read',
    summary: `Prints rows of the opened database's node table, by default the first ${ROWS_BY_DEFAULT}.`,
    run: (context, { start, end }) =>
      context.read((environment) => {
        const last = start === '' && end === '' ? ROWS_BY_DEFAULT - 1 : rowNumber(end || start);
        return storageReport(openedDatabase(environment), rowNumber(start || '0'), last);
      }),
  },
  {
    syntax: 'INSPECT',
    permission: 'read',
    summary: "Checks the structure of the opened database's node table.",
    run: (context) => context.read((environment) => inspectionReport(openedDatabase(environment))),
  },
  {
    syntax: 'HELP ([command...])',
    permission: 'none',
    summary: 'Describes a command, or all of them.',
    run: ({ script }, { command }) => help(script.commands, command),
  },
];
