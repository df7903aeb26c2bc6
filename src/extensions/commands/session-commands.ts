/** Options, packages and jobs. */
import { XyliteError } from '../../errors/xylite-error.js';
import { formatOptionString, parseOptionString } from '../../formats/options/option-string.js';
import { serialize } from '../../formats/serialize/serialize.js';
import {
  isOptionList,
  optionValue,
  parseOption,
  unknownOption,
} from '../../catalog/options.js';
import { systemProperties } from '../../catalog/properties.js';
import { jobDetails } from '../jobs/jobs.js';
import { deletePackage, installPackage, listPackages } from '../repo/repository.js';
import { packageDetails } from '../repo/repository.js';
import { Journal } from '../../xquery/context/journal/journal.js';
import type { Command, CommandContext } from './command.js';
import { listing } from './text-table.js';

function set(context: CommandContext, option: string, text: string): void {
  const name = option.toLowerCase();
  const { options } = context.session;
  const current = optionValue(options, name);
  const toggles = text === '' && typeof current === 'boolean';
  let value = parseOption(option, toggles ? String(!current) : text);
  if (isOptionList(name)) {
    value = formatOptionString([...parseOptionString(text)].sort());
  }
  context.setOption(name, value);
}

function get({ session: { options } }: CommandContext, option: string): string {
  const line = ([name, value]: [string, unknown]): string =>
    `${name.toUpperCase()}: ${String(value)}\n`;
  if (option === '') {
    const [, ...sections] = systemProperties(options);
    return sections
      .map(({ title, values }) => `${title}:\n${Object.entries(values).map(line).join('')}`)
      .join('\n');
  }
  const value = optionValue(options, option.toLowerCase());
  if (value === undefined) throw unknownOption(option);
  return line([option, value]);
}

/** A table whose columns are the attributes that the function of the same name reports. */
function report(
  header: readonly string[],
  records: readonly Record<string, string | undefined>[],
  noun: string,
): string {
  const rows = records.map((record) => header.map((title) => record[title.toLowerCase()] ?? ''));
  return listing(header, rows, noun);
}

async function jobResult({ host, run, script }: CommandContext, id: string): Promise<string> {
  const journal = new Journal();
  const wait = (): { result: void } => {
    journal.beginAttempt();
    return { result: journal.recall(id, () => host.jobs.endOfRun(id, false)) };
  };
  await run({ control: script.control, plan: wait });
  if (host.jobs.list().some((job) => job.id === id)) return serialize(host.jobs.takeResult(id));
  throw new XyliteError('jobs:unknown', `There is no job '${id}', or its result has been taken.`);
}

export const sessionCommands: Command[] = [
  {
    syntax: 'SET [option] ([value...])',
    permission: 'none',
    summary: 'Sets an option. Without a value, it flips a switch.',
    run: (context, { option, value }) => set(context, option, value),
  },
  {
    syntax: 'GET ([option])',
    aliases: ['SHOW OPTIONS'],
    permission: 'none',
    summary: 'Prints an option, or all of them.',
    run: (context, { option }) => get(context, option),
  },
  {
    syntax: 'REPO INSTALL [path...]',
    permission: 'create',
    summary: 'Installs the module or the `.xar` package at an address.',
    run: (context, { path }) =>
      context.read(({ systemFiles, resolver }) => installPackage(systemFiles, resolver, path)),
  },
  {
    syntax: 'REPO DELETE [name]',
    permission: 'create',
    summary: 'Deletes a module by its namespace, or a package by its name.',
    run: (context, { name }) => context.read(({ systemFiles }) => deletePackage(systemFiles, name)),
  },
  {
    syntax: 'REPO LIST',
    permission: 'read',
    summary: 'Lists the installed modules and packages.',
    run: (context) =>
      context.read(({ systemFiles }) =>
        report(
          ['Name', 'Version', 'Type', 'Path'],
          listPackages(systemFiles).map(packageDetails),
          'package',
        ),
      ),
  },
  {
    syntax: 'JOBS LIST',
    permission: 'admin',
    summary: 'Lists the background jobs.',
    run: ({ host }) => {
      const header = 'ID Type State User Duration Start End Interval Reads Writes Time'.split(' ');
      return report(header, host.jobs.list().map(jobDetails), 'Job');
    },
  },
  {
    syntax: 'JOBS RESULT [id]',
    permission: 'admin',
    summary: "Prints a job's cached result, once.",
    run: (context, { id }) => jobResult(context, id),
  },
  {
    syntax: 'JOBS STOP [id]',
    permission: 'admin',
    summary: 'Cancels a job, or drops its cached result.',
    run: ({ host }, { id }) => host.jobs.stop(id),
  },
];
