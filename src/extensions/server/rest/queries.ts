/** The operations `query`, `command` and `run`. */
import {
  decodeText,
  formatOptionString,
  QueryRun,
  type Environment,
  type Sequence,
  type Session,
} from '../../../interface/index.js';
import { runScript } from '../../commands/extension.js';
import { HttpError } from '../http/errors.js';
import type { WebResponse } from '../http/messages.js';
import { contentTypeFor, encoded, resultResponse } from '../http/output.js';
import { encodePath } from '../http/paths.js';
import type { Exchange } from '../site/exchange.js';
import { isModulePath } from '../site/webapp.js';
import { requireDatabase, type Address } from './address.js';
import type { Operation } from './operation.js';

/** @param file The application's file that the query is. */
function runQuery(
  exchange: Exchange,
  { database, path }: Address,
  { variables, indented: serialization, options }: Operation,
  text: string,
  file?: string,
): Promise<WebResponse> {
  const { host, permission, control, settings } = exchange;
  const isOwnCode = file !== undefined || permission === 'admin';
  const baseUri = isOwnCode ? settings.webapp.baseUri + encodePath(file ?? '') : undefined;
  // Bound only once it has compiled, so that no stray parameter passes for an undeclared variable.
  const bindings = new Map<string, Sequence>();
  const compiled = (): void => variables.forEach((value, name) => bindings.set(name, value));
  const hooks = { ...exchange.hooks(isOwnCode), session: { options }, bindings, compiled };
  const run = new QueryRun(
    host,
    { text, permission, serialization, baseUri, database: database || undefined },
    { ...hooks, contextPath: path },
  );
  const job = run.asJob(control, (value, query) => resultResponse(value, run.parametersOf(query)));
  if (database === '') return host.submit({}, job);
  const plan: typeof job.plan = (workspace) => {
    requireDatabase(exchange.environment(workspace), database);
    return job.plan(workspace);
  };
  return host.submit({}, { ...job, plan });
}

async function runCommands(
  exchange: Exchange,
  { database }: Address,
  { variables, serialization, options }: Operation,
  script: string,
  isOwnCode: boolean,
): Promise<WebResponse> {
  const { host, permission, control } = exchange;
  const check = (environment: Environment): { result: void } => ({
    result: requireDatabase(environment, database),
  });
  if (database !== '') await exchange.submit(check);
  const parameters = new Map(Object.entries(serialization));
  const serializer = formatOptionString(parameters);
  const session: Session = { opened: database || undefined, options: { serializer, ...options } };
  const hooks = { ...exchange.hooks(isOwnCode), bindings: variables };
  const output = await runScript(host, { script, permission }, control, { session, hooks });
  return {
    status: 200,
    headers: [contentTypeFor(parameters, 'text/plain')],
    body: encoded(output, parameters),
  };
}

export function runOperation(
  exchange: Exchange,
  address: Address,
  operation: Operation,
): Promise<WebResponse> {
  const { kind, text } = operation;
  if (kind === 'query') return runQuery(exchange, address, operation, text);
  if (kind === 'command') return runCommands(exchange, address, operation, text, false);
  const path = text.trim().replace(/^\/+/, '');
  const isScript = /\.bxs$/i.test(path);
  // An error in any other file would quote from it.
  const file = isScript || isModulePath(path) ? exchange.settings.webapp.read(path) : undefined;
  if (!file) throw new HttpError(404, `The application has no query or script '${path}'.`);
  const source = decodeText(file.bytes);
  return isScript
    ? runCommands(exchange, address, operation, source, true)
    : runQuery(exchange, address, operation, source, path);
}
