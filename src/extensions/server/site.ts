import { asXyliteError, headerValue, type Header, type Host } from '../../interface/index.js';
import { loginsOf, REALM, type User } from '../users/extension.js';
import { errorResponse, HttpError } from './http/errors.js';
import { plainText, withHeaders, type WebRequest, type WebResponse } from './http/messages.js';
import { isForeign, originHeaders, preflight } from './http/origins.js';
import { decodePath, isWithin } from './http/paths.js';
import { sessionCookie } from './modules/sessions.js';
import { serveRest } from './rest/rest.js';
import { Modules } from './restxq/modules.js';
import { ANSWER_TO_OPTIONS, raisedResponse, serveRestxq } from './restxq/restxq.js';
import { storeCookies, withStoredCookies } from './site/cookie-jar.js';
import { Exchange, type SiteSettings } from './site/exchange.js';
import { DAV_OPTIONS, serveWebdav } from './webdav/webdav.js';

const READING_METHODS = ['GET', 'HEAD', 'OPTIONS'];

/** What users have stored or asked for is shown, but runs no script and counts as no origin. */
const SANDBOX: Header = [
  'Content-Security-Policy',
  "sandbox allow-downloads; default-src 'none'; style-src 'unsafe-inline'; img-src data:",
];

type Service = 'rest' | 'webdav' | 'restxq';

function serviceAt(path: string): Service {
  if (isWithin(path, '/rest')) return 'rest';
  return isWithin(path, '/webdav') ? 'webdav' : 'restxq';
}

function credentialsOf({ headers }: WebRequest): [name: string, password: string] | undefined {
  try {
    const text = atob(/^Basic +(\S+)$/i.exec(headers.authorization ?? '')?.[1] ?? '');
    const pair = /^[ -~]*$/.test(text)
      ? text
      : new TextDecoder().decode(Uint8Array.from(text, (byte) => byte.charCodeAt(0)));
    const colon = pair.indexOf(':');
    return colon < 0 ? undefined : [pair.slice(0, colon), pair.slice(colon + 1)];
  } catch {
    return undefined;
  }
}

/** REST, RESTXQ and WebDAV over a store. A service worker and Node's server are its hosts. */
export class Site {
  readonly application: Modules;

  constructor(
    readonly host: Host,
    readonly settings: SiteSettings,
  ) {
    this.application = new Modules(host, settings.webapp);
  }

  /** It never rejects. */
  async handle(request: WebRequest): Promise<WebResponse> {
    const admitted = await this.admit(request);
    if (!(admitted instanceof Exchange)) return admitted;
    const service = serviceAt(admitted.target.path);
    const response = await this.#serve(admitted, service).catch((error: unknown) =>
      this.#failure(error, service),
    );
    const whole = withHeaders({ ...response, user: admitted.user.name }, sessionCookie(admitted));
    try {
      const keepsCookies = this.settings.keepsCookies && !admitted.isForeign;
      if (keepsCookies) await storeCookies(this.host, admitted.target.url, whole);
      return this.#completed(request, whole, service);
    } catch (error) {
      return this.#completed(request, this.#failure(error, service), service);
    }
  }

  /** Checks all that needs no body, so that a host can refuse a large one before it reads it. */
  async admit(request: WebRequest): Promise<Exchange | WebResponse> {
    const admitted = await this.#admit(request).catch((error) => this.#failure(error, 'rest'));
    return admitted instanceof Exchange ? admitted : this.#completed(request, admitted, 'rest');
  }

  async #admit(given: WebRequest): Promise<Exchange | WebResponse> {
    const { contextPath = '', origins = [], keepsCookies } = this.settings;
    if (!URL.canParse(given.url)) throw new HttpError(400, 'The address is not valid.');
    const url = new URL(given.url);
    if (!isWithin(url.pathname, contextPath)) {
      return { ...plainText(404, 'The path is outside the application.'), isUnmatched: true };
    }
    const path = decodePath(url.pathname.slice(contextPath.length));
    const permitted = preflight(given, origins);
    if (permitted) return permitted;
    const foreign = isForeign(given, url, origins);
    if (foreign && !READING_METHODS.includes(given.method)) {
      throw new HttpError(403, 'A request that another site may have caused can only read.');
    }
    const service = serviceAt(path);
    const user = await this.#userFor(given, service);
    if (user) {
      const request = keepsCookies ? await withStoredCookies(this.host, given) : given;
      return new Exchange(this, request, { url, path }, user, foreign);
    }
    if (given.method === 'OPTIONS' && given.headers.authorization === undefined) {
      return service === 'webdav' ? DAV_OPTIONS : ANSWER_TO_OPTIONS;
    }
    return plainText(401, 'Log in with a name and a password.', [
      ['WWW-Authenticate', `Basic realm="${REALM}"`],
    ]);
  }

  async #userFor(request: WebRequest, service: Service): Promise<User | undefined> {
    const logins = loginsOf(this.host);
    const { user: everyone, restxqUser } = this.settings;
    const name = (service === 'restxq' ? restxqUser : undefined) ?? everyone;
    if (name === undefined) {
      const credentials = credentialsOf(request);
      return credentials && logins.byPassword(...credentials, request.connection?.address ?? '');
    }
    const user = await logins.find(name);
    if (!user) throw new HttpError(500, `There is no user '${name}', as whom requests are to run.`);
    return user;
  }

  async #serve(exchange: Exchange, service: Service): Promise<WebResponse> {
    if (service === 'restxq') return serveRestxq(exchange, this.application);
    const below = exchange.target.path.slice(`/${service}/`.length);
    return service === 'rest' ? serveRest(exchange, below) : serveWebdav(exchange, below);
  }

  /** The query of a REST request is the client's, and that of RESTXQ the server's. */
  #failure(thrown: unknown, service: Service): WebResponse {
    const error = asXyliteError(thrown);
    const usual = service === 'restxq' ? 500 : 400;
    return raisedResponse(error) ?? errorResponse(error, usual, this.settings.webapp.baseUri);
  }

  #completed(request: WebRequest, response: WebResponse, service: Service): WebResponse {
    const { origins = [] } = this.settings;
    const has = (name: string): boolean => headerValue(response.headers, name) !== undefined;
    const headers: Header[] = [['X-Content-Type-Options', 'nosniff']];
    // A browser does not show a PDF in a sandbox, and runs its scripts apart from the origin.
    const isPdf = headerValue(response.headers, 'content-type') === 'application/pdf';
    if (service !== 'restxq' && !isPdf && response.status !== 304) headers.push(SANDBOX);
    if (service === 'restxq' && !has('content-security-policy') && !has('x-frame-options')) {
      headers.push([
        'Content-Security-Policy',
        ['frame-ancestors', "'self'", ...origins].join(' '),
      ]);
    }
    if (has('etag') && !has('cache-control')) headers.push(['Cache-Control', 'no-cache']);
    const defaults = [...headers, ...originHeaders(request, origins)];
    return withHeaders(
      response,
      defaults.filter(([name]) => name === 'Vary' || !has(name.toLowerCase())),
    );
  }
}
