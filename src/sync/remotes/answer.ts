import { XyliteError } from '../../errors/xylite-error.js';
import { concatBytes } from '../common/bytes.js';
import { MalformedMarkup, readMarkup, type Markup } from '../common/markup.js';

interface Asked {
  readonly method: string;
  readonly url: string;
}

const HTML_START = /^\s*(<\?xml[^>]*>\s*)?<(!doctype html|html|head|body|form)/i;
const PASSING_STATUSES = [408, 425, 429];
/** Not implemented, and out of storage. */
const LASTING_STATUSES = [501, 507];

/** A response that has been read to its end. */
export class Answer {
  private constructor(
    readonly request: Asked,
    readonly response: Response,
    readonly bytes: Uint8Array,
  ) {}

  static async read(request: Asked, response: Response, onData: () => void): Promise<Answer> {
    const reader = response.body?.getReader();
    let bytes: Uint8Array = new Uint8Array(0);
    const chunks: Uint8Array[] = [];
    for (let next = await reader?.read(); next && !next.done; next = await reader?.read()) {
      onData();
      // Joined now and then, since a call takes only so many arguments.
      if (chunks.push(next.value) === 10_000) bytes = concatBytes(bytes, ...chunks.splice(0));
    }
    return new Answer(request, response, concatBytes(bytes, ...chunks));
  }

  get status(): number {
    return this.response.status;
  }

  get ok(): boolean {
    return this.response.ok;
  }

  get text(): string {
    return new TextDecoder().decode(this.bytes);
  }

  get #start(): string {
    return new TextDecoder().decode(this.bytes.subarray(0, 1000));
  }

  get isHtml(): boolean {
    return /^text\/html/i.test(this.header('Content-Type') ?? '');
  }

  /** S3 reports an expired token as a bad request. */
  get rejectsLogin(): boolean {
    const hasExpired = this.status === 400 && /ExpiredToken|InvalidToken/.test(this.#start);
    return hasExpired || this.status === 401 || this.status === 403;
  }

  get mayPass(): boolean {
    const { status } = this;
    return status >= 500 ? !LASTING_STATUSES.includes(status) : PASSING_STATUSES.includes(status);
  }

  /** In milliseconds. */
  get retryAfter(): number {
    const value = this.header('Retry-After') ?? '';
    return (/^[\d.]+$/.test(value) ? Number(value) * 1000 : Date.parse(value) - Date.now()) || 0;
  }

  /** The request, the status, and the server's own words unless they are a web page. */
  get summary(): string {
    const { method, url } = this.request;
    const start = this.isHtml ? '' : this.#start;
    // The rest of an S3 error may repeat the request's key and token.
    const code = /<Code>([^<]*)<\/Code>(?:\s*<Message>([^<]*))?/.exec(start)?.slice(1).join(' ');
    const words = (code ?? start.replace(/<[^>]*>/g, ' ')).replace(/\s+/g, ' ').trim();
    const said = words && `: ${words.slice(0, 200)}`;
    return `${method} ${url.replace(/\?.*/, '')} was answered with ${this.status}${said}`;
  }

  header(name: string): string | undefined {
    return this.response.headers.get(name) ?? undefined;
  }

  /** For an answer that the caller has no use for. */
  failure(): XyliteError {
    if (this.rejectsLogin) {
      const advice = 'The login is not authorized: check the credentials and their rights.';
      return new XyliteError('sync:login', `${this.summary}. ${advice}`);
    }
    const code = this.mayPass ? 'sync:unavailable' : 'sync:server';
    const { retryAfter } = this;
    return Object.assign(new XyliteError(code, `${this.summary}.`), { retryAfter });
  }

  /** For a successful answer that is not what the protocol says. */
  unexpected(expected: string): XyliteError {
    if (this.isHtml || HTML_START.test(this.#start)) return loginPage(this);
    return new XyliteError('sync:server', `${this.summary}. That is not ${expected}.`);
  }

  /** The JSON of a successful answer, if it passes the check. */
  json<Value>(expected: string, check: (value: Value) => boolean): Value {
    if (!this.ok) throw this.failure();
    try {
      const value = JSON.parse(this.text) as Value;
      if (check(value)) return value;
    } catch {
      // Reported below, like any other surprise.
    }
    throw this.unexpected(expected);
  }

  /** Reads a successful answer whose root has this local name. */
  xml<Value>(rootName: string, expected: string, read: (root: Markup) => Value): Value {
    if (!this.ok) throw this.failure();
    try {
      const root = readMarkup(this.text).find((node) => node.isNamed(rootName));
      if (root) return read(root);
    } catch (error) {
      if (!(error instanceof MalformedMarkup)) throw error;
    }
    throw this.unexpected(expected);
  }
}

/** A server that has moved keeps the names of its files. */
export function isLoginRedirect({ request, response }: Answer): boolean {
  const nameOf = (url: string): string | undefined =>
    new URL(url).pathname.split('/').findLast((step) => step !== '');
  return response.redirected && nameOf(response.url) !== nameOf(request.url);
}

export function loginPage({ request }: Answer): XyliteError {
  return new XyliteError(
    'sync:login',
    `${request.method} ${request.url.replace(/\?.*/, '')} was answered with an HTML page or a ` +
      'redirect to one, probably a login page. Log in to the server or the network, or check the address.',
  );
}
