import { notFound } from '../../functions/db/inputs.js';
import { optionValue } from '../../functions/db/options.js';
import { textOfResource } from '../../functions/fn/resources.js';
import { resuming } from '../queries/background-jobs.js';
import { QueryRun } from '../queries/query-run.js';
import { openedName, type Command, type CommandContext } from './command.js';
import { keywordQuery } from './keyword-query.js';

async function runQuery(context: CommandContext, text: string, baseUri?: string): Promise<string> {
  const { control, permission } = context.script;
  const { options } = context.session;
  const query = new QueryRun(context.host, { text, permission, baseUri });
  if (!optionValue(options, 'runquery')) {
    await context.read(({ workspace }) => query.compile(workspace));
    return '';
  }
  const job = query.asJob(control, (value, compiled) =>
    optionValue(options, 'serialize') ? query.serialize(value, compiled) : '',
  );
  return resuming(context.run, job);
}

export function readText(context: CommandContext, address: string): Promise<string> {
  return context.read(({ resolver }) => {
    const resource = resolver.resource(address);
    if (!resource) throw notFound(address);
    return textOfResource(resource);
  });
}

export const queryCommands: Command[] = [
  {
    syntax: 'XQUERY [query...]',
    permission: 'none',
    summary: 'Runs a query, which takes the whole rest of the line.',
    run: (context, { query }) => runQuery(context, query),
  },
  {
    syntax: 'FIND [query...]',
    permission: 'read',
    summary:
      'Searches the opened database for `word`, `"a phrase"`, `=exact`, `~fuzzy`, `@word` or `@=exact`.',
    async run(context, { query }) {
      await context.read(openedName);
      return runQuery(context, keywordQuery(query));
    },
  },
  {
    syntax: 'RUN [file]',
    permission: 'read',
    summary: 'Runs the query at an address, or the commands if it ends in `.bxs`.',
    async run(context, { file }) {
      const text = await readText(context, file);
      return /\.bxs$/i.test(file) ? context.script.execute(text) : runQuery(context, text, file);
    },
  },
  {
    syntax: 'EXECUTE [input...]',
    permission: 'none',
    summary: 'Runs a script.',
    run: (context, { input }) => context.script.execute(input),
  },
];
