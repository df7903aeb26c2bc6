import { tick } from '../../errors/watchdog.js';
import { XyliteError } from '../../errors/xylite-error.js';
import { recoded } from '../../functions/common/resources.js';
import { headerValue, HTTP_FAILURE, mediaTypeParameter } from '../../functions/common/transport.js';
import { requestFailed } from '../../functions/common/transport.js';
import type { HttpRequest, HttpResponse, Transport } from '../../functions/common/transport.js';
import { isAbsoluteUri } from '../../xdm/atomic/uri.js';
import type { Resource } from '../../xquery/context/dynamic-context.js';
import { sendInBrowser } from './browser-request.js';
import { sendInNode } from './node-request.js';

/** A browser cannot interrupt a synchronous request, so none may wait for ever. */
const DEFAULT_TIMEOUT = 60_000;
const MOST_REDIRECTS = 20;
const REDIRECT_STATUSES = [301, 302, 303, 307, 308];
const CREDENTIAL_HEADERS = ['authorization', 'cookie'];
/** Enough steps to make the watchdogs look at the time that a request took. */
const STEPS_OF_A_REQUEST = 10_000;

/** The way out for a store's queries: it reaches the origins that the option `network` allows. */
export class Network implements Transport {
  readonly #allowed: true | ReadonlySet<string>;
  readonly #baseUrl: string | undefined;

  /** @param baseUrl The page's address, against which relative ones are resolved. */
  constructor(setting: boolean | readonly string[], baseUrl?: string) {
    this.#allowed = setting === true || new Set((setting || []).map(originOf));
    this.#baseUrl = baseUrl;
  }

  allows(address: string): boolean {
    return this.#allowed === true || this.#allowed.has(webAddress(address)?.origin ?? '');
  }

  send(original: HttpRequest): HttpResponse {
    const sendOnce = typeof XMLHttpRequest === 'undefined' ? sendInNode : sendInBrowser;
    let request = { ...original, timeout: original.timeout ?? DEFAULT_TIMEOUT };
    for (let redirects = 0; redirects <= MOST_REDIRECTS; redirects++) {
      const url = this.#checked(request.url);
      const response = sendOnce({ ...request, url });
      tick(STEPS_OF_A_REQUEST);
      // A browser has followed the redirects itself, so all that is left is to withhold the answer.
      this.#checked(response.url);
      const location = headerValue(response.headers, 'location');
      const follows = request.followRedirects !== false && location !== undefined;
      if (!follows || !REDIRECT_STATUSES.includes(response.status)) return response;
      const target = webAddress(location, url);
      if (!target) throw requestFailed(url, `it redirects to '${location}'`);
      request = { ...request, ...redirected({ ...request, url }, response.status, target) };
    }
    throw requestFailed(original.url, `it redirects more than ${MOST_REDIRECTS} times`);
  }

  /** What a `GET` gives; `undefined` if `uri` is nothing that the network could serve. */
  resource(uri: string): Resource | undefined {
    const isOff = this.#allowed !== true && this.#allowed.size === 0;
    const url = webAddress(uri, this.#baseUrl);
    if (!url || (isOff && !isAbsoluteUri(uri))) return undefined;
    try {
      const { status, message, headers, body } = this.send({
        method: 'GET',
        url: uri,
        headers: [],
      });
      if (status >= 300)
        throw requestFailed(url.href, `the server says ${status} ${message}`.trim());
      const mediaType = headerValue(headers, 'content-type');
      return { content: body, mediaType, encoding: mediaTypeParameter(mediaType ?? '', 'charset') };
    } catch (error) {
      throw recoded(error, new Map([[HTTP_FAILURE, 'FODC0002']]));
    }
  }

  #checked(address: string): string {
    const url = webAddress(address, this.#baseUrl);
    if (!url) throw requestFailed(address, 'it is no http or https address');
    if (this.#allowed === true || this.#allowed.has(url.origin)) return url.href;
    throw requestFailed(url.origin, "the store's option network does not allow this origin");
  }
}

function webAddress(address: string, base?: string): URL | undefined {
  try {
    const url = new URL(address, base);
    return url.protocol === 'http:' || url.protocol === 'https:' ? url : undefined;
  } catch {
    return undefined;
  }
}

function originOf(text: string): string {
  const url = webAddress(text);
  // A path would look like a limit, and be none.
  if (url && url.href === `${url.origin}/` && !text.includes('*')) return url.origin;
  throw new XyliteError(
    'xylite:option',
    `The option network takes origins such as 'https://example.com', and '${text}' is none.`,
  );
}

/** The next request, by the rules of the Fetch standard. */
function redirected(request: HttpRequest, status: number, target: URL): HttpRequest {
  const becomesGet =
    status === 303 ? request.method !== 'HEAD' : status < 303 && request.method === 'POST';
  const leavesOrigin = new URL(request.url).origin !== target.origin;
  const headers = request.headers.filter(([name]) => {
    if (CREDENTIAL_HEADERS.includes(name.toLowerCase())) return !leavesOrigin;
    return !(becomesGet && /^content-/i.test(name));
  });
  const next = { ...request, url: target.href, headers };
  return becomesGet ? { ...next, method: 'GET', body: undefined } : next;
}
