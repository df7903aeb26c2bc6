/** WebDAV, by RFC 4918. Folders are listed one level at a time, as many servers allow no more. */
import { MalformedMarkup, type Markup } from '../common/markup.js';
import type { Remote } from '../common/remote.js';
import { mapConcurrently } from '../common/waiting.js';
import { HttpFiles, versionOf, type FileServer } from './http-files.js';
import { connect, decodeLeniently, encodePath } from './http.js';
import type { HttpCredentials, HttpOptions } from './http.js';

interface Member {
  /** The decoded path of its address, without a final slash. */
  readonly href: string;
  readonly isFolder: boolean;
  readonly tag: string;
}

const PROPERTIES =
  '<?xml version="1.0" encoding="utf-8"?>' +
  '<D:propfind xmlns:D="DAV:"><D:prop><D:getetag/><D:resourcetype/></D:prop></D:propfind>';

function pathOf(address: string): string {
  const path = address.replace(/^https?:\/\/[^/]*/i, '').replace(/\/+$/, '');
  return path.split('/').map(decodeLeniently).join('/');
}

function memberOf(response: Markup, url: string): Member[] {
  const href = response.textOf('href')?.trim();
  if (href === undefined) throw new MalformedMarkup('A response has no href.');
  if (/ 404\b/.test(response.textOf('status') ?? '')) return [];
  const properties = response.all('propstat').flatMap((group) => group.all('prop'));
  const types = properties.flatMap((list) => list.all('resourcetype'));
  const isFolder = href.endsWith('/') || types.some((type) => type.all('collection').length > 0);
  const tag = properties.map((list) => list.textOf('getetag')?.trim()).find(Boolean) ?? '';
  const isRelative = !/^(\/|https?:\/\/)/i.test(href);
  return [{ href: pathOf(isRelative ? new URL(`./${href}`, url).href : href), isFolder, tag }];
}

/** The folder's path as the server spells it, which behind a proxy is not what was asked for. */
function ownHref(members: readonly Member[], url: string): string {
  const asked = pathOf(url);
  if (members.every(({ href }) => `${href}/`.startsWith(`${asked}/`))) return asked;
  const shortest = members.reduce((best, each) =>
    each.href.length < best.href.length ? each : best,
  );
  return shortest.isFolder ? shortest.href : shortest.href.replace(/\/[^/]*$/, '');
}

/** A folder on a WebDAV server. It is made if it does not exist. */
export function webdav(
  address: string | URL,
  options: HttpCredentials & HttpOptions<HttpCredentials> = {},
): Remote {
  const { root, http } = connect(address, options);

  async function find(url: string, depth: string, signal: AbortSignal): Promise<Member[]> {
    const headers = { Depth: depth, 'Content-Type': 'application/xml; charset=utf-8' };
    const answer = await http.send({ method: 'PROPFIND', url, headers, body: PROPERTIES }, signal);
    if (answer.status === 404) return [];
    return answer.xml('multistatus', 'a WebDAV listing', (listing) =>
      listing.all('response').flatMap((response) => memberOf(response, url)),
    );
  }

  /** A failure shows when the file is put again. */
  async function makeFolder(url: string, signal: AbortSignal): Promise<void> {
    const { status } = await http.send({ method: 'MKCOL', url }, signal);
    const parent = new URL('..', url);
    if ((status !== 409 && status !== 404) || parent.pathname === '/') return;
    await makeFolder(parent.href, signal);
    await http.send({ method: 'MKCOL', url }, signal);
  }

  const server: FileServer = {
    root,
    send: (request, signal) => http.send(request, signal),
    listedTag: async (path, signal) => {
      const member = (await find(root + encodePath(path), '0', signal)).at(0);
      return member?.isFolder ? undefined : member?.tag;
    },
    makeFolders: (path, signal) => makeFolder(new URL('.', root + encodePath(path)).href, signal),
  };
  const files = new HttpFiles(server);

  return {
    address: root,
    async list({ prefix }, signal) {
      const versions = new Map<string, string>();
      const listFolder = async (folder: string): Promise<string[]> => {
        const url = root + encodePath(folder);
        const members = await find(url, '1', signal);
        const start = `${ownHref(members, url)}/`;
        const folders: string[] = [];
        for (const { href, isFolder, tag } of members) {
          const name = href.slice(start.length);
          if (!href.startsWith(start) || /^\.{0,2}$|\//.test(name)) continue;
          if (isFolder) folders.push(`${folder}${name}/`);
          else versions.set(folder + name, versionOf(tag));
        }
        return folders;
      };
      for (let level = [prefix]; level.length > 0;) {
        level = (await mapConcurrently(level, listFolder)).flat();
      }
      return { versions, complete: true };
    },
    read: (paths, signal) => mapConcurrently(paths, (path) => files.read(path, signal)),
    write: (writes, signal) => mapConcurrently(writes, (write) => files.write(write, signal)),
  };
}
