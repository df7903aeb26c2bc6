/** Requests with credentials, retries, a time limit, and errors that name their cause. */
import { badArgument } from '../../client/page/arguments.js';
import { XyliteError } from '../../errors/xylite-error.js';
import { encode, toBase64 } from '../common/bytes.js';
import { jittered, pause } from '../common/waiting.js';
import { Answer, isLoginRedirect, loginPage } from './answer.js';

export interface HttpCredentials {
  username?: string;
  password?: string;
  /** Sent as a bearer token. */
  token?: string;
  headers?: Readonly<Record<string, string>>;
}

export interface HttpOptions<Credentials> {
  /** Asked before the first request, and with `refresh` whenever the server rejects its answer. */
  credentials?:
    Credentials | ((reason: { refresh: boolean }) => Credentials | Promise<Credentials>);
  /** Sends cookies to another origin too. */
  cookies?: boolean;
  /** How often a request is repeated after a failure that may pass. By default 3. */
  retries?: number;
  /** After how many milliseconds of silence a request has failed. By default 30,000. */
  timeout?: number;
  /** In the place of the global one. */
  fetch?: typeof fetch;
}

export interface HttpRequest {
  readonly method: string;
  readonly url: string;
  readonly headers?: Readonly<Record<string, string>>;
  readonly body?: string | Uint8Array;
  /** For how many milliseconds the server may rightly say nothing. */
  readonly patience?: number;
}

type Authorize<Credentials> = (
  request: HttpRequest,
  credentials: Credentials,
) => HeadersInit | Promise<HeadersInit>;

const FIRST_RETRY_PAUSE = 100;
/** A server that asks for a longer pause ends the round. */
const LONGEST_RETRY_PAUSE = 15_000;
/** The slowest upload that is waited for, in bytes a millisecond. Its progress cannot be seen. */
const SLOWEST_UPLOAD = 10;

/** The address as a folder, and apart from it the login that it may hold. */
export function parseAddress(address: string | URL): { url: URL; login: HttpCredentials } {
  const base = (globalThis.location as Location | undefined)?.href;
  const url = address && URL.canParse(address, base) ? new URL(address, base) : undefined;
  if (!url || !/^https?:$/.test(url.protocol)) {
    throw badArgument('The address of a remote must be an http: or https: URL.');
  }
  const [username, password] = [url.username, url.password].map(decodeLeniently);
  Object.assign(url, { username: '', password: '', search: '', hash: '' });
  if (!url.pathname.endsWith('/')) url.pathname += '/';
  return { url, login: username ? { username, password } : {} };
}

export function decodeLeniently(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

export function encodePath(path: string): string {
  return path.split('/').map(encodeURIComponent).join('/');
}

function withLogin(request: HttpRequest, credentials: HttpCredentials): HeadersInit {
  const { username, password = '', token, headers } = credentials;
  const basic = username && `Basic ${toBase64(encode(`${username}:${password}`))}`;
  const authorization = token ? `Bearer ${token}` : basic;
  return { ...(authorization && { Authorization: authorization }), ...headers, ...request.headers };
}

/** For servers that take a password or a token. */
export function connect(
  address: string | URL,
  options: HttpCredentials & HttpOptions<HttpCredentials>,
): { root: string; http: Http<HttpCredentials> } {
  const { url, login } = parseAddress(address);
  return { root: url.href, http: new Http({ ...login, ...options }, withLogin) };
}

export class Http<Credentials> {
  readonly #options: Credentials & HttpOptions<Credentials>;
  readonly #authorize: Authorize<Credentials>;
  #credentials: Promise<Credentials> | undefined;

  constructor(options: Credentials & HttpOptions<Credentials>, authorize: Authorize<Credentials>) {
    this.#options = options;
    this.#authorize = authorize;
  }

  /** Every request of sync is conditional or only reads, so any may be repeated. */
  async send(request: HttpRequest, signal: AbortSignal): Promise<Answer> {
    const { retries = 3, credentials: source } = this.#options;
    let mayRefresh = typeof source === 'function';
    for (let failures = 0; ;) {
      const credentials = (this.#credentials ??= this.#ask(false));
      const headers = await this.#headersFor(request, await credentials);
      const answer = await this.#sendOnce(request, headers, signal).catch((cause: unknown) => {
        signal.throwIfAborted();
        return { cause };
      });
      if (answer instanceof Answer) {
        if (answer.rejectsLogin && mayRefresh) {
          mayRefresh = false;
          // Requests that were rejected together share one refresh.
          if (this.#credentials === credentials) this.#credentials = this.#ask(true);
          continue;
        }
        if (answer.status === 401) throw answer.failure();
        if (isLoginRedirect(answer)) throw loginPage(answer);
        if (!answer.mayPass) return answer;
      }
      const asked = answer instanceof Answer ? answer.retryAfter : 0;
      if (failures >= retries || asked > LONGEST_RETRY_PAUSE) {
        if (answer instanceof Answer) throw answer.failure();
        throw await this.#unreachable(request, answer.cause);
      }
      await pause(Math.max(asked, jittered(FIRST_RETRY_PAUSE * 3 ** failures++)), signal);
    }
  }

  async #ask(refresh: boolean): Promise<Credentials> {
    const source = this.#options.credentials;
    if (!(source instanceof Function)) return { ...this.#options, ...source };
    try {
      // Deferred, so that a failure clears the promise after it has been kept.
      return { ...this.#options, ...(await Promise.resolve({ refresh }).then(source)) };
    } catch (cause) {
      this.#credentials = undefined;
      throw new XyliteError('sync:login', 'The app gave no credentials.', undefined, { cause });
    }
  }

  async #headersFor(request: HttpRequest, credentials: Credentials): Promise<Headers> {
    try {
      return new Headers(await this.#authorize(request, credentials));
    } catch (error) {
      if (error instanceof XyliteError) throw error;
      // The platform's own message would quote the value.
      throw new XyliteError('sync:login', 'The credentials cannot be sent in an HTTP header.');
    }
  }

  async #sendOnce(request: HttpRequest, headers: Headers, signal: AbortSignal): Promise<Answer> {
    const { timeout = 30_000, cookies, fetch: send = fetch } = this.#options;
    const { method, url, body, patience = 0 } = request;
    signal.throwIfAborted();
    const controller = new AbortController();
    const abort = (): void => controller.abort(new Error('the server did not answer in time'));
    signal.addEventListener('abort', abort);
    let timer = setTimeout(abort, timeout + patience + (body?.length ?? 0) / SLOWEST_UPLOAD);
    try {
      const response = await send(url, {
        method,
        headers,
        body: body as BodyInit | undefined,
        signal: controller.signal,
        cache: 'no-store',
        credentials: cookies ? 'include' : 'same-origin',
      });
      return await Answer.read(request, response, () => {
        clearTimeout(timer);
        timer = setTimeout(abort, timeout + patience);
      });
    } finally {
      clearTimeout(timer);
      signal.removeEventListener('abort', abort);
    }
  }

  async #unreachable({ method, url }: HttpRequest, cause: unknown): Promise<XyliteError> {
    const { origin } = new URL(url);
    const own = (globalThis.location as Location | undefined)?.origin;
    if (own && own !== origin && cause instanceof TypeError && (await this.#isUp(url))) {
      return new XyliteError(
        'sync:cors',
        `${origin} is up, but the browser let no answer to ${method} through. Its CORS headers ` +
          `must allow the origin ${own}, that method and sync's request headers.`,
      );
    }
    const { message, cause: inner } = Object(cause) as Error;
    const reason = inner instanceof Error ? inner.message : message;
    const text = `${origin} cannot be reached (${reason}).`;
    return new XyliteError('sync:offline', text, undefined, { cause });
  }

  /** A browser does not tell why a request failed, but one whose answer stays unread needs no CORS. */
  async #isUp(url: string): Promise<boolean> {
    const { fetch: send = fetch } = this.#options;
    const signal = AbortSignal.timeout(5000);
    const init = {
      method: 'HEAD',
      mode: 'no-cors',
      credentials: 'omit',
      cache: 'no-store',
    } as const;
    return send(url, { ...init, signal }).then(
      () => true,
      () => false,
    );
  }
}
