import {
  checkDatabaseName,
  exportOperation,
  fileNameOf,
  indexOptions,
  isDatabaseName,
  isInline,
  normalizePath,
  noSuchDatabase,
  optionValue,
  parseOptionString,
  readInput,
  requirePermission,
  XyliteError,
  type Command,
  type CommandContext,
  type Environment,
} from '../../interface/index.js';
import { matching, openedDatabase } from './command.js';

export function existingName({ databases }: Environment, name: string): string {
  if (!databases.summary(checkDatabaseName(name))) throw noSuchDatabase(name);
  return name;
}

/** The databases that a pattern matches. One without wildcards must name a database. */
export function matchingDatabases(environment: Environment, pattern: string): string[] {
  if (!/[*?,]/.test(pattern)) return [existingName(environment, pattern)];
  return matching(
    pattern,
    environment.databases.list().map(({ name }) => name),
  );
}

async function create(context: CommandContext, name: string, input: string): Promise<void> {
  const database = checkDatabaseName(name);
  await context.change((environment) => {
    const { options } = environment;
    const extension = options.parser === 'text' ? 'txt' : optionValue(options, 'parser');
    const path = isInline(input, options) ? `${name}.${extension}` : '';
    const resources = input === '' ? [] : readInput(input, path, environment);
    const inputPath = path || input;
    return { name: 'create', database, resources, inputPath, options: indexOptions(options) };
  });
  context.setOpened(context.session.options.createonly ? undefined : name);
}

async function open(context: CommandContext, name: string, path = ''): Promise<void> {
  await context.read((environment) => existingName(environment, name));
  context.setOpened(name, normalizePath(path) || undefined);
}

async function check(context: CommandContext, input: string): Promise<void> {
  const stem = fileNameOf(input).replace(/\.[^.]*$/, '');
  const { isName, exists } = await context.read(({ databases }) => ({
    isName: isDatabaseName(input) && (input === stem || databases.summary(input) !== undefined),
    exists: [input, stem].some((each) => databases.summary(each)),
  }));
  const name = isName ? input : stem;
  if (exists) return open(context, name);
  requirePermission(context.script.permission, 'create', 'Creating a database');
  return create(context, name, isName ? '' : input);
}

/** The manual has these commands refuse to overwrite, unlike the functions of the same names. */
function transfer(
  context: CommandContext,
  name: 'copy' | 'alter',
  from: string,
  to: string,
): Promise<void> {
  return context.change((environment) => {
    const database = existingName(environment, from);
    if (environment.databases.summary(checkDatabaseName(to))) {
      throw new XyliteError('db:conflict', `There is a database '${to}' already. Drop it first.`);
    }
    return { name, database, target: to };
  });
}

export const databaseCommands: Command[] = [
  {
    syntax: 'CREATE DB [name] ([input...])',
    permission: 'create',
    summary: 'Creates a database, in the place of any other of that name, and opens it.',
    run: (context, { name, input }) => create(context, name, input),
  },
  {
    syntax: 'OPEN [name] ([path])',
    permission: 'read',
    summary:
      'Opens a database, whose documents, or those at a path, become the context of queries.',
    run: (context, { name, path }) => open(context, name, path),
  },
  {
    syntax: 'CHECK [input...]',
    permission: 'read',
    summary: 'Opens the database that is named like the input, or else creates it.',
    run: (context, { input }) => check(context, input),
  },
  {
    syntax: 'CLOSE',
    aliases: ['EXIT', 'QUIT'],
    permission: 'none',
    summary: 'Closes the opened database.',
    run: (context) => context.setOpened(undefined),
  },
  {
    syntax: 'DROP DB [name]',
    permission: 'create',
    summary: 'Drops a database, or those that a glob matches.',
    async run(context, { name: pattern }) {
      await context.change((environment) =>
        matchingDatabases(environment, pattern).map((database) => ({ name: 'drop', database })),
      );
      const { opened = '' } = context.session;
      if (matching(pattern, [opened]).length > 0) context.setOpened(undefined);
    },
  },
  {
    syntax: 'ALTER DB [name] [newname]',
    permission: 'create',
    summary: 'Renames a database.',
    async run(context, { name, newname }) {
      await transfer(context, 'alter', name, newname);
      if (context.session.opened === name) context.setOpened(newname, context.session.openedPath);
    },
  },
  {
    syntax: 'COPY [name] [newname]',
    permission: 'create',
    summary: 'Copies a database.',
    run: (context, { name, newname }) => transfer(context, 'copy', name, newname),
  },
  {
    syntax: 'EXPORT [path]',
    permission: 'create',
    summary: "Writes the opened database's resources as binaries below `database/directory`.",
    run: (context, { path }) =>
      context.change((environment) => {
        const parameters = parseOptionString(String(optionValue(environment.options, 'exporter')));
        return exportOperation(
          environment.databases,
          openedDatabase(environment),
          path,
          parameters,
        );
      }),
  },
];
