import {
  asText,
  notFound,
  optionValue,
  QueryRun,
  textOfResource,
  type Command,
  type CommandContext,
} from '../../interface/index.js';
import { openedName } from './command.js';
import { keywordQuery } from './keyword-query.js';

async function runQuery(context: CommandContext, text: string, baseUri?: string): Promise<string> {
  const { control, permission, hooks } = context.script;
  const { host, session } = context;
  const { options } = session;
  const query = new QueryRun(
    host,
    { text, permission, baseUri },
    { ...hooks, session, acts: control.acts },
  );
  if (!optionValue(options, 'runquery')) {
    await context.read(({ workspace }) => query.compile(workspace));
    return '';
  }
  const job = query.asJob(control, optionValue(options, 'serialize') ? asText : () => '');
  return context.run(job);
}

function readText(context: CommandContext, address: string): Promise<string> {
  return context.read(({ resolver }) => {
    const resource = resolver.resource(address);
    if (!resource) throw notFound(address);
    return textOfResource(resource);
  });
}

/** A stored file's address starts with a slash, so that relative ones resolve beside it. */
function absolute(address: string): string {
  return /^([a-z]+:|\/)/i.test(address) ? address : `/${address}`;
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
      return /\.bxs$/i.test(file)
        ? context.script.execute(text)
        : runQuery(context, text, absolute(file));
    },
  },
  {
    syntax: 'EXECUTE [input...]',
    permission: 'none',
    summary: 'Runs a script.',
    run: (context, { input }) => context.script.execute(input),
  },
];
