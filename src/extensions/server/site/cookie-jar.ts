/** A service worker can neither set cookies nor see them, so the store keeps them in its place. */
import { encodeText, readJob, SystemDatabase, type Host } from '../../../interface/index.js';
import type { WebRequest, WebResponse } from '../http/messages.js';
import { isWithin, parentOf } from '../http/paths.js';

const FOLDER = 'cookies';
const FILE = 'all';
const MOST_COOKIES = 150;
const LONGEST_COOKIE = 4096;

interface Cookie {
  readonly name: string;
  readonly value: string;
  /** Without a final slash. */
  readonly path: string;
  readonly expires?: number;
}

function liveCookies(files: SystemDatabase): Cookie[] {
  const bytes = files.read(FOLDER, FILE);
  return (bytes ? (JSON.parse(new TextDecoder().decode(bytes)) as Cookie[]) : []).filter(isLive);
}

function isLive({ expires = Infinity }: Cookie): boolean {
  return expires > Date.now();
}

function parseCookie(line: string, requestPath: string): Cookie {
  const [[name, value], ...rest] = line.split(';').map((pair) => {
    const [key, ...parts] = pair.split('=');
    return [key.trim(), parts.join('=').trim()];
  });
  const attributes = new Map(rest.map(([key, text]) => [key.toLowerCase(), text]));
  const maxAge = Number(attributes.get('max-age') || NaN);
  const expires = Number.isNaN(maxAge)
    ? Date.parse(attributes.get('expires') ?? '')
    : Date.now() + maxAge * 1000;
  const path = attributes.get('path')?.replace(/\/$/, '') ?? parentOf(requestPath);
  return { name, value, path, expires: Number.isNaN(expires) ? undefined : expires };
}

export async function withStoredCookies(host: Host, request: WebRequest): Promise<WebRequest> {
  const { pathname } = new URL(request.url);
  const job = readJob({}, (workspace) => liveCookies(new SystemDatabase(workspace)));
  const pairs = (await host.submit({}, job))
    .filter(({ path }) => isWithin(pathname, path))
    .sort((left, right) => right.path.length - left.path.length)
    .map(({ name, value }) => `${name}=${value}`);
  if (pairs.length === 0) return request;
  return { ...request, headers: { ...request.headers, cookie: pairs.join('; ') } };
}

export async function storeCookies(host: Host, url: URL, { headers }: WebResponse): Promise<void> {
  const added = headers
    .filter(([name, line]) => name.toLowerCase() === 'set-cookie' && line.length <= LONGEST_COOKIE)
    .map(([, line]) => parseCookie(line, url.pathname));
  if (added.length === 0) return;
  await host.submit(
    {},
    {
      control: {},
      plan(workspace) {
        const files = new SystemDatabase(workspace);
        const all = [...liveCookies(files), ...added];
        const latest = new Map(all.map((cookie) => [`${cookie.name};${cookie.path}`, cookie]));
        const kept = [...latest.values()].filter(isLive).slice(-MOST_COOKIES);
        files.write(FOLDER, FILE, encodeText(JSON.stringify(kept)));
        return { result: undefined, apply: files.planWrites() };
      },
    },
  );
}
