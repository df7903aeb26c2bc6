/** LOCK and UNLOCK. */
import { encodeHex, NO_BYTES, serializeNode } from '../../../interface/index.js';
import type { Operation, Plan } from '../../../interface/index.js';
import { HttpError } from '../http/errors.js';
import { escaped } from '../http/markup.js';
import { withHeaders, type WebRequest, type WebResponse } from '../http/messages.js';
import { encodePath, splitFirst } from '../http/paths.js';
import { bodyElement, davChild, davResponse, depthOf } from './dav-xml.js';
import { checkNewMember } from './files.js';
import type { Lock } from './locks.js';
import type { Entry, Tree } from './tree.js';

const LONGEST_SECONDS = 3600;
const LONGEST_OWNER = 4096;

export function describeLocks({ base }: Tree, locks: readonly Lock[]): string {
  const describe = ({ token, path, isDeep, isExclusive, owner, expires }: Lock): string =>
    [
      '<D:activelock><D:locktype><D:write/></D:locktype>',
      `<D:lockscope><D:${isExclusive ? 'exclusive' : 'shared'}/></D:lockscope>`,
      `<D:depth>${isDeep ? 'infinity' : 0}</D:depth>${owner}`,
      `<D:timeout>Second-${Math.ceil((expires - Date.now()) / 1000)}</D:timeout>`,
      `<D:locktoken><D:href>${token}</D:href></D:locktoken>`,
      `<D:lockroot><D:href>${escaped(`${base}/${encodePath(path)}`)}</D:href></D:lockroot>`,
      '</D:activelock>',
    ].join('');
  return locks.map(describe).join('');
}

function expiryOf({ headers }: WebRequest): number {
  const seconds = Number(/^\s*Second-(\d+)/i.exec(headers.timeout ?? '')?.[1] ?? Infinity);
  return Date.now() + Math.max(1, Math.min(seconds, LONGEST_SECONDS)) * 1000;
}

function newToken(): string {
  const digits = encodeHex(crypto.getRandomValues(new Uint8Array(16))).toLowerCase();
  return `opaquelocktoken:${digits.replace(/(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-')}`;
}

function granting(tree: Tree, status: number, lock: Lock): WebResponse {
  tree.locks.put(lock);
  const content = `<D:lockdiscovery>${describeLocks(tree, [lock])}</D:lockdiscovery>`;
  return davResponse(status, 'prop', content);
}

function refresh(tree: Tree, path: string): Plan<WebResponse> {
  const { request, user } = tree.exchange;
  const held = tree.locks
    .on(path)
    .find((each) => each.user === user.name && request.headers.if?.includes(`<${each.token}>`));
  if (!held) throw new HttpError(412, 'The header If names no lock to refresh.');
  const result = granting(tree, 200, { ...held, expires: expiryOf(request) });
  return { result, apply: tree.plan([]) };
}

/** Where there is nothing yet, it makes an empty file. */
export function lock(tree: Tree, path: string, entry: Entry | undefined): Plan<WebResponse> {
  const { request, user } = tree.exchange;
  if (path === '') throw new HttpError(403, 'The root cannot be locked.');
  tree.requireWrite(path);
  const wish = bodyElement(request, 'lockinfo');
  if (!wish) return refresh(tree, path);
  const isDeep = depthOf(request, ['0', 'infinity']) > 0;
  const isExclusive = !davChild(davChild(wish, 'lockscope'), 'shared');
  const ownerElement = davChild(wish, 'owner');
  const owner = ownerElement ? serializeNode(ownerElement) : '';
  if (owner.length > LONGEST_OWNER) throw new HttpError(413, "The lock's owner is too long.");
  const others = isDeep ? tree.locks.around(path) : tree.locks.on(path);
  const rival = others.find((other) => isExclusive || other.isExclusive);
  if (rival) throw new HttpError(423, `'${rival.path}' is locked by ${rival.user}.`);

  if (!entry) checkNewMember(tree, path, false);
  const [database, inner] = splitFirst(path);
  const resources = [{ type: 'binary', path: inner, bytes: NO_BYTES } as const];
  const operations: Operation[] = entry ? [] : [{ name: 'put', database, resources }];
  const token = newToken();
  const expires = expiryOf(request);
  const granted = { token, path, isDeep, isExclusive, owner, user: user.name, expires };
  const response = granting(tree, entry ? 200 : 201, granted);
  const result = withHeaders(response, [['Lock-Token', `<${token}>`]]);
  return { result, apply: tree.plan(operations) };
}

export function unlock(tree: Tree, path: string): Plan<WebResponse> {
  const { request, user, permission } = tree.exchange;
  const token = request.headers['lock-token']?.trim().replace(/^<|>$/g, '');
  if (!token) throw new HttpError(400, 'The header Lock-Token is missing.');
  tree.requireWrite(path);
  const held = tree.locks.on(path).find((each) => each.token === token);
  if (!held) throw new HttpError(409, 'There is no such lock on this path.');
  if (held.user !== user.name && permission !== 'admin') {
    throw new HttpError(403, `The lock is that of ${held.user}.`);
  }
  tree.locks.remove([held]);
  return { result: { status: 204, headers: [] }, apply: tree.plan([]) };
}
