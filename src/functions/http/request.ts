/** Turns an `http:request` element of the EXPath HTTP Client into a request. */
import { XyliteError } from '../../errors/xylite-error.js';
import { joinBytes } from '../../formats/bytes.js';
import { encodeText } from '../../formats/encode.js';
import { serialize } from '../../formats/serialize/serialize.js';
import { ELEMENT, TEXT } from '../../table/kinds.js';
import { Binary } from '../../xdm/atomic/binary.js';
import { trimWhitespace } from '../../xdm/atomic/lexical.js';
import { xs } from '../../xdm/atomic/types.js';
import { attributeValue } from '../../xdm/attribute-value.js';
import { FunctionItem } from '../../xdm/function-item.js';
import type { XNode } from '../../xdm/node.js';
import { sequenceOf, type Item } from '../../xdm/sequence.js';
import type { Call } from '../../xquery/builtin.js';
import { isXmlMediaType, loadResource, textOfResource } from '../fn/resources.js';
import { bareMediaType, headerValue, mediaTypeParameter } from './transport.js';
import type { Header, HttpRequest } from './transport.js';

const REQUEST_ATTRIBUTES = (
  'method href http-version status-only override-media-type follow-redirect timeout ' +
  'username password auth-method send-authorization csv json html text'
).split(' ');
const TOKEN = /^[!#$%&'*+.^_`|~\w-]+$/;

/** The request, and what its element says about authentication and the response. */
export interface Exchange {
  readonly request: HttpRequest;
  readonly attributes: ReadonlyMap<string, string>;
}

interface Payload {
  readonly contentType: string;
  readonly bytes: Uint8Array<ArrayBuffer>;
}

export function invalidRequest(problem: string): XyliteError {
  return new XyliteError('experr:HC0004', `The request is invalid: ${problem}.`);
}

function attributesOf(element: XNode | undefined): Map<string, string> {
  const plain = element?.attributes().filter(({ name }) => name.uri === '') ?? [];
  return new Map(plain.map((attribute) => [attribute.name.local, attribute.stringValue()]));
}

function childElements(parent: XNode | undefined): XNode[] {
  return parent?.children().filter(({ kind }) => kind === ELEMENT) ?? [];
}

export function booleanAttribute(
  attributes: ReadonlyMap<string, string>,
  name: string,
): boolean | undefined {
  const value = attributes.get(name);
  if (value === undefined) return undefined;
  if (/^(true|false|yes|no|1|0)$/.test(value)) return /^(true|yes|1)$/.test(value);
  throw invalidRequest(`${name} must be true or false, not '${value}'`);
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

function readHeader(element: XNode): Header {
  const name = attributeValue(element, 'name') ?? '';
  if (!TOKEN.test(name)) throw invalidRequest(`'${name}' is no name for a header`);
  return checkedHeader(name, attributeValue(element, 'value') ?? '');
}

function checkedHeader(name: string, value: string): Header {
  if (/[\r\n]/.test(value)) throw invalidRequest(`the header ${name} has a line break`);
  return [name, value];
}

function withContentType(headers: readonly Header[], { contentType }: Payload): readonly Header[] {
  if (headerValue(headers, 'content-type') !== undefined) return headers;
  return [...headers, checkedHeader('Content-Type', contentType)];
}

function payloadOf(call: Call, element: XNode, bodies: readonly Item[]): Payload {
  const { local, lexical } = element.name;
  if (local !== 'body' && local !== 'multipart') throw invalidRequest(`it cannot have ${lexical}`);
  const contentType = attributeValue(element, 'media-type');
  if (contentType === undefined) throw invalidRequest(`${lexical} needs a media-type`);
  if (local === 'multipart') return multipart(call, element, contentType, bodies);
  return { contentType, bytes: bodyBytes(call, element, contentType, bodies) };
}

function multipart(
  call: Call,
  element: XNode,
  mediaType: string,
  bodies: readonly Item[],
): Payload {
  const parts: Uint8Array[] = [];
  let headers: Header[] = [];
  let used = 0;
  for (const child of childElements(element)) {
    if (child.name.local === 'header') {
      headers.push(readHeader(child));
      continue;
    }
    const isEmpty = contentOf(child).length === 0 && attributeValue(child, 'src') === undefined;
    const payload = payloadOf(call, child, isEmpty ? bodies.slice(used, ++used) : []);
    const head = withContentType(headers, payload).map(([name, value]) => `${name}: ${value}\r\n`);
    parts.push(joinBytes([encodeText(`${head.join('')}\r\n`), payload.bytes]));
    headers = [];
  }
  const boundary = attributeValue(element, 'boundary') ?? boundaryFor(parts);
  const framed = parts.flatMap((part) => [
    encodeText(`--${boundary}\r\n`),
    part,
    encodeText('\r\n'),
  ]);
  const quoted = TOKEN.test(boundary) ? boundary : `"${boundary}"`;
  return {
    contentType: `${mediaType}; boundary=${quoted}`,
    bytes: joinBytes([...framed, encodeText(`--${boundary}--\r\n`)]),
  };
}

/** Not random, so that a query that is run again is seen to repeat its request. */
function boundaryFor(parts: readonly Uint8Array[]): string {
  const texts = parts.map((part) => new TextDecoder().decode(part));
  for (let attempt = 1; ; attempt *= 2) {
    const boundary = `xylite-part-${attempt}`;
    if (!texts.some((text) => text.includes(boundary))) return boundary;
  }
}

/** The children of a body, without the whitespace that lays out elements. */
function contentOf(body: XNode): XNode[] {
  const children = body.children();
  const isLayout = (child: XNode): boolean =>
    child.kind === TEXT && trimWhitespace(child.stringValue()) === '';
  return children.filter((child) => !isLayout(child));
}

function bodyBytes(
  call: Call,
  body: XNode,
  contentType: string,
  given: readonly Item[],
): Uint8Array<ArrayBuffer> {
  const parameters = attributesOf(body);
  parameters.delete('media-type');
  const source = parameters.get('src');
  if (source !== undefined) {
    if (parameters.size > 1 || contentOf(body).length > 0) {
      throw new XyliteError('experr:HC0003', 'A body with src can have only a media-type besides.');
    }
    const resource = loadResource(call, source, 'FODC0002');
    const { content } = resource;
    return content instanceof Uint8Array
      ? joinBytes([content])
      : encodeText(textOfResource(resource));
  }
  const items = given.length > 0 ? given : contentOf(body);
  if (items.every((item) => item instanceof Binary))
    return joinBytes(items.map(({ bytes }) => bytes));
  const method = parameters.get('method') ?? methodFor(contentType, items);
  parameters.set('method', /^(binary|base64|hex)$/.test(method) ? 'basex' : method);
  const text = serialize(
    sequenceOf(items),
    new Map([['omit-xml-declaration', 'yes'], ...parameters]),
  );
  if (method === 'base64' || method === 'hex') {
    const binary = Binary.tryParse(text, method === 'hex' ? xs.hexBinary : xs.base64Binary);
    if (!binary) throw invalidRequest(`the body is not ${method}`);
    return joinBytes([binary.bytes]);
  }
  return encodeText(text, parameters.get('encoding') ?? mediaTypeParameter(contentType, 'charset'));
}

function methodFor(contentType: string, items: readonly Item[]): string {
  const type = bareMediaType(contentType);
  if (isXmlMediaType(type)) return 'xml';
  if (type === 'text/html') return 'html';
  if (type.startsWith('text/')) return 'text';
  return /[/+]json$/.test(type) && items[0] instanceof FunctionItem ? 'json' : 'basex';
}
