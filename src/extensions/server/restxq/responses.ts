/** What a function's result means for the response. */
import {
  attributeValue,
  checkParameter,
  childElements,
  ELEMENT,
  firstItem,
  inScopeNamespaces,
  lengthOf,
  MODULE_NAMESPACES,
  sliceOf,
  XNode,
  XyliteError,
  type Header,
  type Sequence,
} from '../../../interface/index.js';
import { parseMediaType } from '../http/media-types.js';
import { checkedHeader, checkedLine, isFraming, plainText } from '../http/messages.js';
import type { WebResponse } from '../http/messages.js';
import { resultResponse } from '../http/output.js';
import type { Endpoint } from './endpoint.js';

export interface Forward {
  readonly forward: string;
}

function is(node: unknown, prefix: string, local: string): node is XNode {
  if (!(node instanceof XNode) || node.kind !== ELEMENT) return false;
  return node.name.local === local && node.name.uri === MODULE_NAMESPACES.get(prefix);
}

function invalid(message: string): XyliteError {
  return new XyliteError('basex:restxq', message);
}

function checkedStatus(status: number): number {
  if (Number.isInteger(status) && status >= 200 && status <= 599) return status;
  throw invalid(`The status of a response is from 200 to 599, and not ${status}.`);
}

/** The content of a `rest:response`. */
class Description {
  status = 200;
  message: string | undefined;
  readonly headers: Header[] = [];

  constructor(readonly parameters: Map<string, string>) {}

  read(response: XNode): void {
    for (const child of childElements(response)) {
      if (is(child, 'http', 'response')) this.#readHttp(child);
      else if (is(child, 'output', 'serialization-parameters')) this.#readParameters(child);
      else throw invalid(`<rest:response> cannot hold <${(child as XNode).name.lexical}>.`);
    }
  }

  #readHttp(response: XNode): void {
    this.status = checkedStatus(Number(attributeValue(response, 'status') ?? 200));
    this.message = attributeValue(response, 'message') ?? attributeValue(response, 'reason');
    for (const child of childElements(response).filter((each) => is(each, 'http', 'header'))) {
      const [name = '', value = ''] = ['name', 'value'].map((each) => attributeValue(child, each));
      this.#addHeader(name, value);
    }
  }

  #addHeader(name: string, value: string): void {
    const isLocation = name.toLowerCase() === 'location';
    const header = checkedHeader(name, isLocation ? value.replace(/[^\0-~]+/g, encodeURI) : value);
    if (name.toLowerCase() === 'content-type') {
      this.parameters.set('media-type', value);
      const charset = parseMediaType(value).parameters.get('charset');
      if (charset) this.parameters.set('encoding', charset);
    } else if (!isFraming(header)) {
      this.headers.push(header);
    }
  }

  #readParameters(parent: XNode): void {
    for (const child of childElements(parent)) {
      const { local } = child.name;
      const namespaces = inScopeNamespaces(child.table, child.pre);
      const value = attributeValue(child, 'value') ?? '';
      this.parameters.set(local, checkParameter(local, value, namespaces));
    }
  }
}

export function responseFor(endpoint: Endpoint, result: Sequence): WebResponse | Forward {
  const first = firstItem(result);
  if (is(first, 'rest', 'forward')) return { forward: first.stringValue().trim() };
  const description = new Description(new Map(endpoint.output));
  let content = result;
  if (is(first, 'rest', 'response')) {
    description.read(first);
    content = sliceOf(result, 1, lengthOf(result));
  }
  const isEmpty = lengthOf(content) === 0;
  if (!isEmpty && endpoint.methods.size === 1 && endpoint.methods.has('HEAD')) {
    throw invalid('A function for HEAD gives only a <rest:response>.');
  }
  const { status, message, headers, parameters } = description;
  const { headers: ofBody, body } =
    isEmpty && status >= 400 && message
      ? plainText(status, message)
      : resultResponse(content, parameters);
  return {
    status,
    message: message && checkedLine(message, 'The message of a response'),
    headers: [...ofBody, ...headers],
    body: isEmpty && !(status >= 400 && message) ? '' : body,
  };
}
