import {
  contextual,
  headerValue,
  latin1,
  toArray,
  transport,
  type Builtin,
  type HttpResponse,
  type Transport,
} from '../../interface/index.js';
import { basicAuthorization, digestAuthorization } from './authorization.js';
import { booleanAttribute } from './request-elements.js';
import { readExchange, type Exchange } from './request.js';
import { readResponse } from './response.js';

const UNAUTHORIZED = 401;
/** By HTTP's rules these change nothing on the server. */
const SAFE_METHODS = ['GET', 'HEAD', 'OPTIONS'];

/** Credentials are sent when the server asks for them, unless `send-authorization` is set. */
function send(carrier: Transport, { request, attributes }: Exchange): HttpResponse {
  const username = attributes.get('username');
  if (username === undefined) return carrier.send(request);
  const credentials = { username, password: attributes.get('password') ?? '' };
  const sendWith = (authorization: string): HttpResponse =>
    carrier.send({ ...request, headers: [...request.headers, ['Authorization', authorization]] });
  const wantsDigest = attributes.get('auth-method')?.toLowerCase() === 'digest';
  if (!wantsDigest && booleanAttribute(attributes, 'send-authorization')) {
    return sendWith(basicAuthorization(credentials));
  }
  const response = carrier.send(request);
  if (response.status !== UNAUTHORIZED) return response;
  const challenge = headerValue(response.headers, 'www-authenticate') ?? '';
  if (/\bdigest\s/i.test(challenge)) {
    return sendWith(digestAuthorization(credentials, challenge, request.method, response.url));
  }
  return wantsDigest ? response : sendWith(basicAuthorization(credentials));
}

export const httpFunctions: Builtin[] = [
  contextual(
    'http:send-request($request as element()?, $href? as xs:string?, $bodies? as item()*) as item()+',
    (call, element, href, bodies) => {
      const exchange = readExchange(call, element, href, toArray(bodies));
      const { method, url, headers, body } = exchange.request;
      const key = JSON.stringify([method, url, headers, body && latin1(body)]);
      const carrier = call.dynamic.get(transport);
      const isEffect = (): boolean => !SAFE_METHODS.includes(method.toUpperCase());
      const response = call.dynamic.journal.record(key, () => send(carrier, exchange), isEffect);
      return readResponse(response, exchange.attributes);
    },
    { permission: 'create', nondeterministic: true, constructs: true },
  ),
];
