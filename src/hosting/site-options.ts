import { XyliteError } from '../errors/xylite-error.js';

export const DEFAULT_TIMEOUT = 10_000;
export const DEFAULT_MAX_BODY = 128 * 2 ** 20;

export interface SiteOptions {
  /** The path below which everything is served, such as `/app`. */
  base?: string;
  /** Every request runs as this user, without a login. */
  user?: string;
  /** Other origins that may send any request, such as `https://example.org`. They get CORS headers. */
  origins?: readonly string[];
  /** The milliseconds that the queries of a request may take. */
  timeout?: number;
  /** The most bytes that a request's body may have. */
  maxBody?: number;
}

interface Settings {
  readonly contextPath: string;
  readonly user: string | undefined;
  readonly origins: string[];
  readonly timeout: number;
  readonly maxBody: number;
}

export function checkedOrigin(text: string): string {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url && url.href === `${url.origin}/` && !text.includes('*')) return url.origin;
  const message = `'${text}' is not an origin, such as https://example.org.`;
  throw new XyliteError('xylite:option', message);
}

export function siteSettings(options: SiteOptions): Settings {
  const { base = '', user, timeout = DEFAULT_TIMEOUT, maxBody = DEFAULT_MAX_BODY } = options;
  if (!(timeout > 0 && maxBody >= 0)) {
    throw new XyliteError('xylite:option', 'The options timeout and maxBody are positive numbers.');
  }
  const contextPath = new URL(base, 'http://host').pathname.replace(/\/$/, '');
  return {
    contextPath,
    user,
    origins: (options.origins ?? []).map(checkedOrigin),
    timeout,
    maxBody,
  };
}
