import type { Store } from './client/types.js';
import { server } from './extensions/server.js';
import type { SiteCall, WebResponse } from './extensions/server/extension.js';
import { readRequest, toResponse } from './hosting/fetch-messages.js';
import { siteSettings, type SiteOptions } from './hosting/site-options.js';

export interface HandlerOptions extends SiteOptions {
  /** The application's modules and static files, by their paths. */
  webapp?: Readonly<Record<string, string | Uint8Array>>;
  /** Only RESTXQ and the static files run as this user without a login. */
  restxqUser?: string;
}

/** REST, RESTXQ and WebDAV over a store, for any server that speaks in `Request` and `Response`. */
export async function createHandler(
  store: Pick<Store, 'use' | 'call'>,
  options: HandlerOptions = {},
): Promise<(request: Request) => Promise<Response>> {
  const entries = Object.entries(options.webapp ?? {}).map(([path, content]) => [
    path,
    typeof content === 'string' ? new TextEncoder().encode(content) : content,
  ]);
  const { maxBody, ...general } = siteSettings(options);
  const settings = {
    ...general,
    restxqUser: options.restxqUser,
    files: Object.fromEntries(entries),
  };
  const site = String(Math.random());
  const ask = (call: SiteCall): Promise<WebResponse | undefined> => store.call('xylite:http', call);
  await store.use(server);
  return async (given) => {
    const request = await readRequest(given, maxBody);
    if (request instanceof Response) return request;
    // A worker that has taken over knows nothing of this site.
    const response = (await ask({ site, request })) ?? (await ask({ site, request, settings }));
    return toResponse(response as WebResponse, request);
  };
}
