/** The script of `xylite/service-worker`, which holds the store and the site. */
import { Site, type WebResponse } from '../src/extensions/server/extension.js';
import { readRequest, toResponse } from '../src/hosting/fetch-messages.js';
import type { ServiceWorkerOptions } from '../src/hosting/service-worker-options.js';
import { siteSettings } from '../src/hosting/site-options.js';
import { openHost } from './service/store-host.js';
import { WebappCache } from './service/webapp-cache.js';

/** The little of a service worker's scope that is used. Its types clash with those of the DOM. */
interface Scope {
  readonly registration: { readonly scope: string };
  readonly clients: { claim(): Promise<void> };
  skipWaiting(): Promise<void>;
  addEventListener(type: string, listener: (event: WorkerEvent) => void): void;
}

interface WorkerEvent {
  readonly request: Request;
  waitUntil(work: Promise<unknown>): void;
  respondWith(response: Promise<Response>): void;
}

/**
 * Only a navigation reaches this worker from another site, and only its referrer tells from where.
 * A link can withhold that, so an address that was typed cannot be trusted either.
 */
function isForeign({ mode, referrer }: Request, listed: readonly string[]): boolean {
  if (mode !== 'navigate') return false;
  return referrer === '' || ![location.origin, ...listed].includes(new URL(referrer).origin);
}

/** A response that was not fetched has no address against which a relative one could resolve. */
function withAbsoluteLocation(response: WebResponse, base: string): WebResponse {
  if (response.status < 300 || response.status >= 400) return response;
  const headers = response.headers.map(([name, value]) =>
    name.toLowerCase() === 'location' && URL.canParse(value, base)
      ? ([name, new URL(value, base).href] as const)
      : ([name, value] as const),
  );
  return { ...response, headers };
}

function serve(options: ServiceWorkerOptions = {}): void {
  const scope = globalThis as unknown as Scope;
  const { scope: scopeUrl } = scope.registration;
  const { maxBody, ...settings } = siteSettings({ base: scopeUrl, user: 'admin', ...options });
  const files = new WebappCache(scopeUrl, options.webapp ?? 'webapp', options.files ?? []);
  let opening: Promise<Site> | undefined;

  async function openSite(): Promise<Site> {
    await files.load();
    const { webapp } = files;
    return new Site(await openHost(options), { ...settings, webapp, keepsCookies: true });
  }

  async function answer(given: Request): Promise<Response> {
    const site = await (opening ??= openSite()).catch((error: unknown) => {
      opening = undefined;
      throw error;
    });
    const read = await readRequest(given.clone(), maxBody);
    if (read instanceof Response) return read;
    const request = { ...read, isForeign: isForeign(given, settings.origins) };
    if (new URL(given.url).pathname === `${settings.contextPath}/.init` && !request.isForeign) {
      await files.download().then(
        () => files.load(),
        () => undefined,
      );
    }
    const response = await site.handle(request);
    const own = (): Response => toResponse(withAbsoluteLocation(response, given.url), request);
    return response.isUnmatched ? fetch(given).catch(own) : own();
  }

  /** A store that does not open must not take the rest of the site with it. */
  async function answerOrPass(request: Request): Promise<Response> {
    try {
      return await answer(request);
    } catch (error) {
      console.error(error);
      return fetch(request).catch(() => new Response(String(error), { status: 503 }));
    }
  }

  scope.addEventListener('install', (event) =>
    event.waitUntil(files.download().then(() => scope.skipWaiting())),
  );
  scope.addEventListener('activate', (event) => event.waitUntil(scope.clients.claim()));
  scope.addEventListener('fetch', (event) => {
    const { origin, pathname } = new URL(event.request.url);
    if (origin !== location.origin || !`${pathname}/`.startsWith(`${settings.contextPath}/`))
      return;
    event.respondWith(answerOrPass(event.request));
  });
}

Object.assign(globalThis, { xylite: { serve } });
