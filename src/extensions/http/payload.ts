/** Writes the bytes of an `http:body` or an `http:multipart`. */
import {
  attributeValue,
  bareMediaType,
  Binary,
  childElements,
  copyBytes,
  copyTree,
  ELEMENT,
  encodeText,
  FunctionItem,
  headerValue,
  isXmlMediaType,
  joinBytes,
  loadResource,
  mediaTypeParameter,
  MODULE_NAMESPACES,
  names,
  sequenceOf,
  serialize,
  TEXT,
  textOfResource,
  trimWhitespace,
  XNode,
  xs,
  XyliteError,
  type Call,
  type Header,
  type Item,
} from '../../interface/index.js';
import { attributesOf, checkedHeader, invalidRequest } from './request-elements.js';
import { readHeader, TOKEN } from './request-elements.js';

interface Payload {
  readonly contentType: string;
  readonly bytes: Uint8Array<ArrayBuffer>;
}

export function withContentType(
  headers: readonly Header[],
  { contentType }: Payload,
): readonly Header[] {
  if (headerValue(headers, 'content-type') !== undefined) return headers;
  return [...headers, checkedHeader('Content-Type', contentType)];
}

export function payloadOf(call: Call, element: XNode, bodies: readonly Item[]): Payload {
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

/** The namespace that a body's content only inherits from the request is not for the server. */
function withoutHttpNamespace(node: XNode): XNode {
  if (node.kind !== ELEMENT) return node;
  const table = copyTree(node.table, node.pre);
  const http = MODULE_NAMESPACES.get('http');
  const isUsed = table.name.subarray(0, table.length).some((name) => names.get(name).uri === http);
  const kept = table.namespaces.get(0)?.filter(({ uri }) => isUsed || uri !== http);
  if (kept) table.namespaces.set(0, kept);
  return new XNode(table, 0);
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
      ? copyBytes(content)
      : encodeText(textOfResource(resource));
  }
  const items = given.length > 0 ? given : contentOf(body).map(withoutHttpNamespace);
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
    return copyBytes(binary.bytes);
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
