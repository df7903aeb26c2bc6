import { HttpError } from '../http/errors.js';
import type { WebResponse } from '../http/messages.js';
import type { Exchange } from '../site/exchange.js';
import { parseAddress } from './address.js';
import { downloadBackup, uploadBackup } from './backups.js';
import { operationInBody, operationInUrl } from './operation.js';
import { runOperation } from './queries.js';
import { retrieve } from './reading.js';
import { put, remove } from './writing.js';

/** @param below What follows `/rest/`. */
export function serveRest(exchange: Exchange, below: string): Promise<WebResponse> {
  const { request, target } = exchange;
  const { method } = request;
  const address = parseAddress(below);
  if (method === 'PUT' || method === 'DELETE') {
    if (address.database === '') throw new HttpError(404, 'The address names no database.');
    if (method === 'DELETE') return remove(exchange, address);
    const isBackup = address.path === '' && target.url.searchParams.has('backup');
    return isBackup ? uploadBackup(exchange, address.database) : put(exchange, address);
  }
  if (method !== 'GET' && method !== 'POST') {
    throw new HttpError(501, `REST has no method ${method}.`);
  }
  const operation = exchange.compute(() =>
    method === 'GET' ? operationInUrl(exchange) : operationInBody(exchange),
  );
  if (operation.kind === undefined) {
    const parameters = new Map(Object.entries(operation.indented));
    return exchange.submit((environment) => ({
      result: retrieve(exchange, environment, address, parameters),
    }));
  }
  if (exchange.isForeign) {
    throw new HttpError(
      403,
      'A request that another site may have caused runs no query or command.',
    );
  }
  if (operation.kind !== 'backup') return runOperation(exchange, address, operation);
  return downloadBackup(exchange, operation.text || address.database);
}
