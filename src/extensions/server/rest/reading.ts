/** GET without an operation: a listing or a resource. */
import {
  concatenate,
  element,
  FileResource,
  type Database,
  type Environment,
  type Outline,
  type Parameters,
  type Sequence,
} from '../../../interface/index.js';
import { checkConditions, fileResponse, stateHeaders } from '../http/conditions.js';
import { checkedHeader, withHeaders, type WebResponse } from '../http/messages.js';
import { resultResponse } from '../http/output.js';
import type { Exchange } from '../site/exchange.js';
import { databaseAt, stateAt, type Address } from './address.js';
import { REST_NAMESPACE } from './operation.js';

function listDatabases({ access, databases }: Environment): Outline {
  const all = access.permission === 'none' ? [] : databases.list();
  const entries = all.map(({ name, resources, bytes }) =>
    element('rest:database', { resources, size: bytes }, name),
  );
  return element('rest:databases', { resources: all.length }, entries);
}

function listResources(database: Database, directory: string): Outline {
  const entries = database.resources(directory).map(({ path, type, contentType, size }) => {
    const attributes = { type: type.replace('binary', 'raw'), 'content-type': contentType, size };
    return element('rest:resource', attributes, path);
  });
  return element('rest:database', { name: database.name, resources: entries.length }, entries);
}

export function retrieve(
  { request }: Exchange,
  environment: Environment,
  address: Address,
  parameters: Parameters,
): WebResponse {
  if (address.database === '') {
    return resultResponse(listDatabases(environment).toNode(REST_NAMESPACE), parameters);
  }
  const database = databaseAt(environment, address);
  const state = stateAt(database, address.path);
  checkConditions(request, state);
  const resources = database.resourcesAt(address.path);
  const [first] = resources;
  if (state && first instanceof FileResource && first.type === 'binary') {
    const type = checkedHeader('Content-Type', parameters.get('media-type') ?? first.contentType);
    return fileResponse(request, state, type, first.bytes);
  }
  const value =
    resources.length > 0
      ? resources.reduce<Sequence>((all, each) => concatenate(all, each.content()), undefined)
      : listResources(database, address.path).toNode(REST_NAMESPACE);
  return withHeaders(resultResponse(value, parameters), state ? stateHeaders(state) : []);
}
