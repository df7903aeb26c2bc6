import {
  notFound,
  QueryRun,
  serialize,
  splitAddress,
  XyliteError,
  type Command,
  type CommandContext,
  type Environment,
} from '../../../interface/index.js';
import { runTests } from './runner.js';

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
    const hooks = {
      ...context.script.hooks,
      bindings,
      session: context.session,
      acts: control.acts,
    };
    const query = new QueryRun(context.host, { text, permission }, hooks);
    return context.run(query.asJob(control, (value) => value));
  });
  const printed = `${serialize(report, new Map([['indent', 'yes']]))}\n`;
  if (failures + errors === 0) return printed;
  throw new XyliteError('unit:fail', `Result: ${summary}\n${printed}`);
}

export const testCommand: Command = {
  syntax: 'TEST [path]',
  permission: 'admin',
  summary: 'Runs the `%unit:test` functions of a module, or of all in a stored directory.',
  run: (context, { path }) => test(context, path),
};
