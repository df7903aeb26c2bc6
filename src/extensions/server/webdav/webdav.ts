/** WebDAV, classes 1 and 2. A request is one job, so its conditions and its change are one step. */
import type { Plan } from '../../../interface/index.js';
import { checkConditions } from '../http/conditions.js';
import { HttpError } from '../http/errors.js';
import type { WebResponse } from '../http/messages.js';
import type { Exchange } from '../site/exchange.js';
import { get, makeFolder, put, remove } from './files.js';
import { checkIfHeader } from './if-header.js';
import { lock, unlock } from './locking.js';
import { findProperties, patchProperties } from './properties.js';
import { transfer } from './transfers.js';
import { Tree, type Entry } from './tree.js';

type Method = (tree: Tree, path: string, entry: Entry | undefined) => Plan<WebResponse>;

function ofExisting(method: (tree: Tree, entry: Entry) => Plan<WebResponse>): Method {
  return (tree, path, entry) => {
    if (!entry) throw new HttpError(404, `There is nothing at '${path}'.`);
    return method(tree, entry);
  };
}

const READING = new Map<string, Method>([
  ['GET', ofExisting(get)],
  ['HEAD', ofExisting(get)],
  ['PROPFIND', ofExisting(findProperties)],
]);

const WRITING = new Map<string, Method>([
  ['PUT', put],
  ['MKCOL', makeFolder],
  ['DELETE', ofExisting(remove)],
  ['COPY', ofExisting(transfer)],
  ['MOVE', ofExisting(transfer)],
  ['PROPPATCH', ofExisting(patchProperties)],
  ['LOCK', lock],
  ['UNLOCK', unlock],
]);

const ALLOWED = ['OPTIONS', ...READING.keys(), ...WRITING.keys()].join(', ');

export const DAV_OPTIONS: WebResponse = {
  status: 200,
  headers: [
    ['DAV', '1, 2'],
    ['MS-Author-Via', 'DAV'],
    ['Allow', ALLOWED],
  ],
};

/** @param path What follows `/webdav/`. */
export function serveWebdav(exchange: Exchange, path: string): Promise<WebResponse> | WebResponse {
  const { request } = exchange;
  if (request.method === 'OPTIONS') return DAV_OPTIONS;
  const method = READING.get(request.method) ?? WRITING.get(request.method);
  if (!method) {
    throw new HttpError(405, `WebDAV has no method ${request.method}.`, [['Allow', ALLOWED]]);
  }
  return exchange.submit((environment) => {
    const tree = new Tree(exchange, environment);
    const entry = tree.find(path);
    checkIfHeader(tree, path);
    checkConditions(request, entry);
    return method(tree, path, entry);
  }, WRITING.has(request.method));
}
