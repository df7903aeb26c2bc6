import {
  asText,
  notFound,
  optionValue,
  QueryRun,
  textOfResource,
  type Command,
  type CommandContext,
  type CompiledQuery,
} from '../../interface/index.js';
import { openedName } from './command.js';
import { keywordQuery } from './keyword-query.js';
import { traceQueryInfo } from './query-info.js';

async function runQuery(context: CommandContext, text: string, baseUri?: string): Promise<string> {
  const { control, permission, hooks } = context.script;
  const { host, session } = context;
  const { options } = session;
  let compiled: CompiledQuery | undefined;
  const noteCompiled = (given: CompiledQuery): void => {
    hooks?.compiled?.(given);
    compiled = given;
  };
  const query = new QueryRun(
    host,
    { text, permission, baseUri },
    { ...hooks, session, acts: control.acts, compiled: noteCompiled },
  );
  const finish = optionValue(options, 'serialize') ? asText : (): string => '';
  const output = optionValue(options, 'runquery')
    ? await context.run(query.asJob(control, finish))
    : await context.read(({ workspace }) => query.compile(workspace)).then(() => '');
  if (compiled) traceQueryInfo(host, compiled, options);
  return output;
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
