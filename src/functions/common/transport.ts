import { XyliteError } from '../../errors/xylite-error.js';
import { ContextKey } from '../../xquery/context/dynamic-context.js';

export type Header = readonly [name: string, value: string];

export interface HttpRequest {
  readonly method: string;
  readonly url: string;
  readonly headers: readonly Header[];
  readonly body?: Uint8Array<ArrayBuffer>;
  /** In milliseconds. */
  readonly timeout?: number;
  /** A browser follows redirects whatever this says. */
  readonly followRedirects?: boolean;
}

export interface HttpResponse {
  /** Where the response came from, after any redirects. */
  readonly url: string;
  readonly status: number;
  readonly message: string;
  readonly headers: readonly Header[];
  readonly body: Uint8Array;
}

export interface Transport {
  /** Waits for the whole response. Throws what `requestFailed` makes if there is none. */
  send(request: HttpRequest): HttpResponse;
}

export const HTTP_FAILURE = 'experr:HC0001';

export function requestFailed(url: string, reason: string): XyliteError {
  return new XyliteError(HTTP_FAILURE, `'${url}' cannot be reached: ${reason}.`);
}

/** How a query sends requests. Whoever runs it sets this; by default it cannot. */
export const transport = new ContextKey<Transport>(
  () => ({
    send({ url }) {
      throw requestFailed(
        url,
        'only a store that is opened with the option network sends requests',
      );
    },
  }),
  { needs: 'create', action: 'Sending a request' },
);

export function headerValue(headers: readonly Header[], name: string): string | undefined {
  return headers.find(([each]) => each.toLowerCase() === name)?.[1];
}

/** Reads lines of `Name: value`. */
export function parseHeaders(text: string): Header[] {
  const lines = text.replace(/\r?\n[ \t]+/g, ' ').split(/\r?\n/);
  return lines.flatMap((line): Header[] => {
    const colon = line.indexOf(':');
    return colon > 0 ? [[line.slice(0, colon), line.slice(colon + 1).trim()]] : [];
  });
}

/** `text/xml` for `Text/XML; charset=utf-8`. */
export function bareMediaType(contentType: string): string {
  return contentType.split(';')[0].trim().toLowerCase();
}

export function mediaTypeParameter(
  contentType: string,
  name: 'charset' | 'boundary',
): string | undefined {
  const found = new RegExp(`;\\s*${name}\\s*=\\s*(?:"([^"]*)"|([^;\\s]+))`, 'i').exec(contentType);
  return found?.[1] ?? found?.[2];
}
