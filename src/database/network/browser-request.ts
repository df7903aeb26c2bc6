import { parseHeaders, requestFailed } from '../../functions/common/transport.js';
import type { HttpRequest, HttpResponse } from '../../functions/common/transport.js';

/** Only a worker may give a synchronous request a timeout and a binary response. */
export function sendInBrowser(request: HttpRequest): HttpResponse {
  const { method, url, headers, body, timeout = 0 } = request;
  const exchange = new XMLHttpRequest();
  try {
    exchange.open(method, url, false);
    exchange.responseType = 'arraybuffer';
    exchange.timeout = timeout;
    for (const [name, value] of headers) exchange.setRequestHeader(name, value);
    exchange.send(body);
  } catch (error) {
    throw requestFailed(url, reasonFor(error as Error, timeout));
  }
  if (exchange.status === 0) throw requestFailed(url, 'there was no response');
  return {
    url: exchange.responseURL || url,
    status: exchange.status,
    message: exchange.statusText,
    headers: parseHeaders(exchange.getAllResponseHeaders()),
    body: new Uint8Array((exchange.response as ArrayBuffer | null) ?? new ArrayBuffer(0)),
  };
}

function reasonFor({ name, message }: Error, timeout: number): string {
  if (name === 'TimeoutError') return `there was no response within ${timeout} ms`;
  if (name !== 'NetworkError') return message.replace(/\.$/, '');
  return "the server is down, or CORS or the page's content security policy forbids the request";
}
