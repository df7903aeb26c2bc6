/** PUT and DELETE. */
import {
  basexLoadOptions,
  checkDatabaseName,
  formatOptionString,
  indexOptions,
  load,
  NO_BYTES,
  optionValue,
  parseOption,
  parseOptionString,
  planChanges,
  resourcePath,
  type Environment,
  type NewResource,
  type Operation,
  type OptionValues,
} from '../../../interface/index.js';
import { checkConditions, stateHeaders, type State } from '../http/conditions.js';
import { parseMediaType, parserFor, parserOptionsOf } from '../http/media-types.js';
import { plainText, withHeaders, type WebRequest, type WebResponse } from '../http/messages.js';
import type { Exchange } from '../site/exchange.js';
import { Locks } from '../webdav/locks.js';
import { databaseAt, requireDatabase, stateAt, type Address } from './address.js';

/** It is known only once the change has been made. */
interface Stored {
  state?: State;
}

function parserOf({ headers }: WebRequest): string {
  const type = parseMediaType(headers['content-type'] || 'application/xml');
  return parserFor(type) ?? (type.name.startsWith('text/') ? 'text' : 'raw');
}

function parseBody(request: WebRequest, path: string, given: OptionValues): NewResource[] {
  const type = parseMediaType(request.headers['content-type'] ?? '');
  const parser = String(given.parser ?? parserOf(request));
  const options: Record<string, OptionValues[string]> = { xinclude: false, ...given, parser };
  const own = `${parser}parser`;
  if (optionValue({}, own) !== undefined) {
    const inUrl = parseOptionString(String(given[own] ?? ''));
    options[own] = formatOptionString(new Map([...inUrl, ...parserOptionsOf(type)]));
  }
  return load(request.body ?? NO_BYTES, {
    ...basexLoadOptions((name) => optionValue(options, name.toLowerCase())),
    path: resourcePath(path),
    encoding: type.parameters.get('charset'),
    addArchives: false,
  });
}

/** Rights, locks and conditions, in the job that then writes. */
function checkWrite(exchange: Exchange, environment: Environment, address: Address): void {
  const { database, path } = address;
  const { access, workspace } = environment;
  if (path === '') access.require('create', 'Creating or dropping a database');
  access.requireOn(database, 'write', `Changing the database '${database}'`);
  const locks = new Locks(workspace);
  locks.requireTokens(exchange, locks.around(path === '' ? database : `${database}/${path}`));
  // A damaged database cannot be read, and must still be dropped or replaced.
  const isConditional = Object.keys(exchange.request.headers).some((name) => /^if-/.test(name));
  if (isConditional) checkConditions(exchange.request, stateAt(workspace.find(database), path));
}

export async function put(exchange: Exchange, address: Address): Promise<WebResponse> {
  const { request, target } = exchange;
  const { database, path } = address;
  let resources: NewResource[] | undefined;
  const plan = (environment: Environment): { result: Stored; apply: () => void } => {
    const options = Object.fromEntries(
      Array.from(target.url.searchParams, ([name, value]) => [
        name.toLowerCase(),
        parseOption(name, value),
      ]),
    );
    if (path === '') checkDatabaseName(database);
    else requireDatabase(environment, database);
    checkWrite(exchange, environment, address);
    const name = path || `${database}.${parserOf(request).replace('text', 'txt')}`;
    const isEmpty = path === '' && !request.body?.length;
    resources ??= isEmpty ? [] : parseBody(request, path || name.replace(/\.raw$/, ''), options);
    const operation: Operation =
      path === ''
        ? { name: 'create', database, resources, options: indexOptions(options) }
        : { name: 'put', database, resources };
    const change = planChanges(environment.workspace, [operation]);
    const result: Stored = {};
    const apply = (): void => {
      change?.();
      result.state = stateAt(environment.workspace.find(database), path);
    };
    return { result, apply };
  };
  const { state } = await exchange.submit(plan, true);
  const text = path === '' ? `Database '${database}' created.` : '1 resource(s) stored.';
  return withHeaders(plainText(201, text), state ? stateHeaders(state) : []);
}

export function remove(exchange: Exchange, address: Address): Promise<WebResponse> {
  const { database, path } = address;
  return exchange.submit((environment) => {
    requireDatabase(environment, database);
    checkWrite(exchange, environment, address);
    if (path === '') {
      const apply = planChanges(environment.workspace, [{ name: 'drop', database }]);
      return { result: plainText(200, `Database '${database}' was dropped.`), apply };
    }
    const count = databaseAt(environment, address).resources(path).length;
    const operations: Operation[] = count > 0 ? [{ name: 'delete', database, path }] : [];
    const apply = planChanges(environment.workspace, operations);
    return { result: plainText(200, `${count} resource(s) deleted.`), apply };
  }, true);
}
