import type { Resolver } from '../engine/resolver.js';
import { XyliteError } from '../errors/xylite-error.js';

/** Reads files of the page's own origin, synchronously, as the browsers' XSLT does. */
export const sameOriginResolver: Resolver = {
  resource(uri) {
    const url = new URL(uri, document.baseURI);
    if (!isOwn(url)) throw refusal(url);
    const request = new XMLHttpRequest();
    request.open('GET', url, false);
    // A page cannot ask for bytes synchronously, but this encoding keeps them.
    request.overrideMimeType('text/plain; charset=x-user-defined');
    request.send();
    if (request.responseURL && !isOwn(new URL(request.responseURL)))
      throw refusal(new URL(request.responseURL));
    if (request.status !== 200) return undefined;
    const { responseText } = request;
    const content = new Uint8Array(responseText.length).map((_byte, index) =>
      responseText.charCodeAt(index),
    );
    const encoding = /charset="?([\w-]+)/i.exec(
      request.getResponseHeader('content-type') ?? '',
    )?.[1];
    return { content, encoding: encoding === 'x-user-defined' ? undefined : encoding };
  },
};

function isOwn({ origin }: URL): boolean {
  return origin !== 'null' && origin === globalThis.origin;
}

function refusal({ href }: URL): XyliteError {
  return new XyliteError(
    'FODC0002',
    `A stylesheet cannot read ${href}, which is of another origin.`,
  );
}
