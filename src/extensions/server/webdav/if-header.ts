/** The header `If`: lists of lock tokens and ETags, of which one list must hold. */
import { entityTag } from '../http/conditions.js';
import { HttpError } from '../http/errors.js';
import { decodePath, isWithin } from '../http/paths.js';
import type { Tree } from './tree.js';

const TAG_OR_LIST = /\s*(?:<([^<>]*)>|\(((?:[^()<[]|<[^<>]*>|\[[^\]]*\])*)\))\s*/gy;
const CONDITION = /(not\s*)?(?:<([^<>]*)>|\[([^\]]*)\])/gi;

/** The path below `/webdav/` that a URL in a header means, if it is one of this server's. */
export function pathOfUrl({ exchange, base }: Tree, address: string): string | undefined {
  const { url: own } = exchange.target;
  const url = URL.canParse(address, own.href) ? new URL(address, own) : undefined;
  if (url?.host !== own.host || !isWithin(url.pathname, base)) return undefined;
  return decodePath(url.pathname.slice(base.length)).slice(1);
}

function holds(tree: Tree, path: string, list: string): boolean {
  const entry = tree.find(path);
  const conditions = [...list.matchAll(CONDITION)];
  if (conditions.length === 0) throw new HttpError(400, 'The header If has an empty list.');
  return conditions.every(([, not, token, tag]) => {
    const isTrue =
      token === undefined
        ? entry !== undefined && tag.trim() === entityTag(entry)
        : tree.locks.aroundAndAbove(path).some((lock) => lock.token === token);
    return isTrue === (not === undefined);
  });
}

export function checkIfHeader(tree: Tree, ownPath: string): void {
  const header = tree.exchange.request.headers.if;
  if (header === undefined) return;
  const parts = [...header.matchAll(TAG_OR_LIST)];
  if (parts.reduce((length, [part]) => length + part.length, 0) !== header.length) {
    throw new HttpError(400, 'The header If is not valid.');
  }
  let path: string | undefined = ownPath;
  for (const [, tag, list] of parts) {
    if (tag !== undefined) path = pathOfUrl(tree, tag);
    else if (path !== undefined && holds(tree, path, list)) return;
  }
  throw new HttpError(412, 'No condition of the header If holds.');
}
