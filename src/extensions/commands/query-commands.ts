import { XyliteError } from '../../errors/xylite-error.js';
import { serialize } from '../../formats/serialize/serialize.js';
import { notFound } from '../../catalog/inputs.js';
import { splitAddress } from '../../catalog/names.js';
import { optionValue } from '../../catalog/options.js';
import { textOfResource } from '../../functions/common/resources.js';
import { runTests } from '../helpers/unit/runner.js';
import type { Environment } from '../../database/host/environment.js';
import { asText, QueryRun } from '../../database/host/query-run.js';
import { openedName, type Command, type CommandContext } from './command.js';
import { keywordQuery } from './keyword-query.js';

async function runQuery(context: CommandContext, text: string, baseUri?: string): Promise<string> {
  const { control, permission } = context.script;
  const { host, session } = context;
  const { options } = session;
  const query = new QueryRun(host, { text, permission, baseUri }, { session, acts: control.acts });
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

/** The modules in a directory of a database, or else the one at the address. */
function testModules({ databases }: Environment, address: string): string[] {
  const { database = '', path = '' } = splitAddress(address) ?? {};
  const stored = databases.find(database)?.resources(path);
  if (!stored) return [address];
  if (stored.length === 0) throw notFound(address);
  const modules = stored.filter(
    (each) => each.path === path || /\.xq(m|y|l|u|uery)?$/i.test(each.path),
  );
  return modules.map((each) => `/${database}/${each.path}`);
}

async function test(context: CommandContext, address: string): Promise<string> {
  const { control, permission } = context.script;
  const uris = await context.read((environment) => testModules(environment, address));
  const { report, summary, failures, errors } = await runTests(uris, (text, bindings) => {
    const hooks = { bindings, session: context.session, acts: control.acts };
    const query = new QueryRun(context.host, { text, permission }, hooks);
    return context.run(query.asJob(control, (value) => value));
  });
  const printed = `${serialize(report, new Map([['indent', 'yes']]))}\n`;
  if (failures + errors === 0) return printed;
  throw new XyliteError('unit:fail', `Result: ${summary}\n${printed}`);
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
    syntax: 'TEST [path]',
    permission: 'admin',
    summary: 'Runs the `%unit:test` functions of a module, or of all in a stored directory.',
    run: (context, { path }) => test(context, path),
  },
  {
    syntax: 'EXECUTE [input...]',
    permission: 'none',
    summary: 'Runs a script.',
    run: (context, { input }) => context.script.execute(input),
  },
];
