/** Requests and responses as plain data, which can pass between threads. */
import { encodeText, latin1, XyliteError, type Header } from '../../../interface/index.js';

export interface WebRequest {
  readonly method: string;
  /** Absolute. */
  readonly url: string;
  /** By their names in lower case. */
  readonly headers: Readonly<Record<string, string | undefined>>;
  readonly body?: Uint8Array;
  readonly connection?: Connection;
  /** Set by a host that knows better than the headers that another site may have caused it. */
  readonly isForeign?: boolean;
}

export interface Connection {
  readonly address: string;
  readonly port: number;
  readonly localAddress: string;
}

export interface WebResponse {
  readonly status: number;
  readonly message?: string;
  readonly headers: readonly Header[];
  /** A string is sent as UTF-8. */
  readonly body?: string | Uint8Array;
  /** Who was logged in. */
  readonly user?: string;
  /** Set if the site has nothing at this path, so that a host may look elsewhere. */
  readonly isUnmatched?: boolean;
}

export const XML_TYPE = 'application/xml; charset=UTF-8';

const TOKEN = /^[\w!#$%&'*+.^`|~-]+$/;
/** The host frames the message, and a wrong value here would make a second response of the body. */
const FRAMING = /^(content-length|transfer-encoding|connection|keep-alive|upgrade|trailer)$/i;

export function plainText(status: number, body: string, headers: Header[] = []): WebResponse {
  return { status, headers: [['Content-Type', 'text/plain; charset=UTF-8'], ...headers], body };
}

export function withHeaders(response: WebResponse, headers: readonly Header[]): WebResponse {
  return { ...response, headers: [...response.headers, ...headers] };
}

export function isFraming([name]: Header): boolean {
  return FRAMING.test(name);
}

/** For every header that a query or a user has had a say in. */
export function checkedHeader(name: string, value: string): Header {
  if (!TOKEN.test(name)) {
    throw new XyliteError('web:invalid', `${JSON.stringify(name)} is not the name of a header.`);
  }
  return [name, checkedLine(value, `The header ${name}`)];
}

/** What is beyond ASCII goes as UTF-8, a byte to a character. */
export function checkedLine(text: string, subject: string): string {
  if (/^[ -~]*$/.test(text)) return text;
  if (!/[\0-\x08\n-\x1f\x7f]/.test(text)) return latin1(encodeText(text));
  throw new XyliteError('web:invalid', `${subject} holds a line break or a control character.`);
}
