/** Tells the requests of this site from those that another has caused. */
import type { Header } from '../../../interface/index.js';
import type { WebRequest, WebResponse } from './messages.js';

const EXPOSED = 'ETag, Last-Modified, Location, Lock-Token, DAV, Content-Range';

export function isForeign(request: WebRequest, url: URL, listed: readonly string[]): boolean {
  const { origin, referer, 'sec-fetch-site': site, 'user-agent': agent = '' } = request.headers;
  if (origin !== undefined && listed.includes(origin)) return false;
  if (request.isForeign) return true;
  if (site !== undefined && site !== 'same-origin' && site !== 'none') return true;
  // Behind a proxy the browser's word counts, as the address that it sees is another.
  if (site !== undefined) return false;
  const source = origin ?? referer;
  if (source !== undefined) return !URL.canParse(source) || new URL(source).host !== url.host;
  // Over plain HTTP a browser sends no `Sec-Fetch-Site`, and a link can withhold its referrer.
  return request.isForeign === undefined && agent.startsWith('Mozilla/') && isBrowser(request);
}

/** Some command-line clients call themselves Mozilla too, but prefer no language. */
function isBrowser({ headers }: WebRequest): boolean {
  return (headers['accept-language'] ?? '*') !== '*';
}

/** What a response says about other origins. */
export function originHeaders({ headers }: WebRequest, listed: readonly string[]): Header[] {
  if (listed.length === 0) return [['Cross-Origin-Resource-Policy', 'same-origin']];
  const { origin = '' } = headers;
  const vary: Header = ['Vary', 'Origin'];
  if (!listed.includes(origin)) return [vary, ['Cross-Origin-Resource-Policy', 'same-origin']];
  return [
    vary,
    ['Access-Control-Allow-Origin', origin],
    ['Access-Control-Allow-Credentials', 'true'],
    ['Access-Control-Expose-Headers', EXPOSED],
  ];
}

/** The answer, if this is a preflight from a listed origin. It comes without a login. */
export function preflight(
  { method, headers }: WebRequest,
  listed: readonly string[],
): WebResponse | undefined {
  const wanted = headers['access-control-request-method'];
  if (method !== 'OPTIONS' || !wanted || !listed.includes(headers.origin ?? '')) return undefined;
  return {
    status: 204,
    headers: [
      ['Access-Control-Allow-Methods', wanted],
      ['Access-Control-Allow-Headers', headers['access-control-request-headers'] ?? ''],
      ['Access-Control-Max-Age', '600'],
    ],
  };
}
