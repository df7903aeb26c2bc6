/** Turns a response into an `http:response` element and the items of its bodies. */
import {
  bareMediaType,
  Binary,
  element,
  headerValue,
  isAboutResource,
  isXmlMediaType,
  latin1,
  mediaTypeParameter,
  MODULE_NAMESPACES,
  parseHeaders,
  textOfResource,
  unreadable,
  withLegalCharacters,
  xs,
  type Format,
  type Header,
  type HttpResponse,
  type Item,
  type Outline,
} from '../../interface/index.js';
import { parseDocument } from './parse-document.js';
import { booleanAttribute } from './request-elements.js';

const TEXT_TYPE = /^text\/|^application\/(javascript|xquery|xml-dtd|x-www-form-urlencoded)$/;

type Attributes = ReadonlyMap<string, string>;

interface Part {
  readonly headers: readonly Header[];
  readonly body: Uint8Array;
}

const contentTypeOf = ({ headers }: Part): string =>
  headerValue(headers, 'content-type') ?? 'text/plain';

/** `attributes` are those of the request's element. */
export function readResponse(response: HttpResponse, attributes: Attributes): Item[] {
  const items: Item[] = [];
  const wantsItems = !booleanAttribute(attributes, 'status-only');
  const describeBody = (body: Uint8Array, contentType: string): Outline => {
    if (wantsItems && body.length > 0) items.push(convert(response, body, contentType, attributes));
    return element('http:body', { 'media-type': bareMediaType(contentType) });
  };
  const contentType = attributes.get('override-media-type') ?? contentTypeOf(response);
  const mediaType = bareMediaType(contentType);
  const boundary =
    mediaTypeParameter(contentType, 'boundary') ??
    mediaTypeParameter(contentTypeOf(response), 'boundary');
  const content =
    mediaType.startsWith('multipart/') && boundary !== undefined
      ? element(
          'http:multipart',
          { boundary, 'media-type': mediaType },
          splitParts(response.body, boundary).map((part) => [
            describeHeaders(part),
            describeBody(part.body, contentTypeOf(part)),
          ]),
        )
      : describeBody(response.body, contentType);
  const status = { status: response.status, message: withLegalCharacters(response.message) };
  const report = element('http:response', status, describeHeaders(response), content);
  return [report.toNode(MODULE_NAMESPACES.get('http')), ...items];
}

function describeHeaders({ headers }: Part): Outline[] {
  return headers.map(([name, value]) =>
    element('http:header', { name: withLegalCharacters(name), value: withLegalCharacters(value) }),
  );
}

function splitParts(bytes: Uint8Array, boundary: string): Part[] {
  // One character a byte, so that positions in the text are positions in the bytes.
  const text = latin1(bytes);
  const escaped = boundary.replace(/[^\w]/g, '\\$&');
  const delimiters = [...text.matchAll(new RegExp(`(?:^|\\r?\\n)--${escaped}(--)?[ \\t]*$`, 'gm'))];
  const parts: Part[] = [];
  for (let index = 0; index + 1 < delimiters.length && !delimiters[index][1]; index++) {
    const start = delimiters[index].index + delimiters[index][0].length;
    const end = delimiters[index + 1].index;
    const head = /^[^]*?\r?\n\r?\n/.exec(text.slice(start, end))?.[0] ?? text.slice(start, end);
    parts.push({ headers: parseHeaders(head), body: bytes.slice(start + head.length, end) });
  }
  return parts;
}

function formatOf(mediaType: string): Format | undefined {
  if (isXmlMediaType(mediaType)) return 'xml';
  if (/[/+]json$/.test(mediaType)) return 'json';
  if (mediaType === 'text/html') return 'html';
  return mediaType === 'text/csv' ? 'csv' : undefined;
}

function convert(
  { url }: HttpResponse,
  content: Uint8Array,
  contentType: string,
  attributes: Attributes,
): Item {
  const mediaType = bareMediaType(contentType);
  const encoding = mediaTypeParameter(contentType, 'charset');
  const format = formatOf(mediaType);
  try {
    if (format) {
      const options = { format, encoding, [format]: attributes.get(format) };
      return parseDocument(content, url, options);
    }
    if (TEXT_TYPE.test(mediaType))
      return withLegalCharacters(textOfResource({ content, encoding }));
    return new Binary(xs.base64Binary, content);
  } catch (error) {
    throw isAboutResource(error) ? unreadable('experr:HC0002', url, error) : error;
  }
}
