/** Turns an `http:request` element of the EXPath HTTP Client into a request. */
import {
  childElements,
  XyliteError,
  type Call,
  type HttpRequest,
  type Item,
  type XNode,
} from '../../interface/index.js';
import { payloadOf, withContentType } from './payload.js';
import { attributesOf, booleanAttribute } from './request-elements.js';
import { invalidRequest, readHeader, TOKEN } from './request-elements.js';

const REQUEST_ATTRIBUTES = (
  'method href http-version status-only override-media-type follow-redirect timeout ' +
  'username password auth-method send-authorization csv json html text'
).split(' ');

/** The request, and what its element says about authentication and the response. */
export interface Exchange {
  readonly request: HttpRequest;
  readonly attributes: ReadonlyMap<string, string>;
}

export function readExchange(
  call: Call,
  element: XNode | undefined,
  href: string | undefined,
  bodies: readonly Item[],
): Exchange {
  const attributes = attributesOf(element);
  checkAttributes(attributes);
  const method = element ? (attributes.get('method') ?? '') : 'GET';
  if (!TOKEN.test(method)) throw invalidRequest('it needs a method, such as method="get"');
  const url = href || attributes.get('href');
  if (!url) throw new XyliteError('experr:HC0005', 'The request has no address: give it an href.');
  const children = childElements(element);
  const content = children.find(({ name }) => name.local !== 'header');
  const payload = content && payloadOf(call, content, bodies);
  const headers = children.filter(({ name }) => name.local === 'header').map(readHeader);
  const seconds = attributes.get('timeout');
  const request = {
    method: method.toUpperCase(),
    url,
    headers: payload ? withContentType(headers, payload) : headers,
    body: payload?.bytes,
    timeout: Number(seconds) > 0 ? Number(seconds) * 1000 : undefined,
    followRedirects: booleanAttribute(attributes, 'follow-redirect'),
  };
  if (payload && ['GET', 'HEAD'].includes(request.method)) {
    throw invalidRequest(`${request.method} cannot have a body`);
  }
  return { request, attributes };
}

function checkAttributes(attributes: ReadonlyMap<string, string>): void {
  for (const name of attributes.keys()) {
    if (!REQUEST_ATTRIBUTES.includes(name)) throw invalidRequest(`there is no attribute ${name}`);
  }
  booleanAttribute(attributes, 'status-only');
  if (!/^\d+(\.\d+)?$/.test(attributes.get('timeout') ?? '0')) {
    throw invalidRequest('timeout must be a number of seconds');
  }
  if (attributes.has('username') !== attributes.has('password')) {
    throw invalidRequest('username and password go together');
  }
  if (!/^(basic|digest)$/i.test(attributes.get('auth-method') ?? 'basic')) {
    throw invalidRequest('auth-method must be Basic or Digest');
  }
}
