import { XyliteError, type Host, type WorkerExtension } from '../../interface/index.js';
import type { WebRequest, WebResponse } from './http/messages.js';
import { requestFunctions } from './modules/request.js';
import { sessionFunctions } from './modules/sessions.js';
import { Site } from './site.js';
import type { SiteSettings } from './site/exchange.js';
import { FilesInMemory } from './site/webapp.js';

export { describeError } from './http/errors.js';
export type { WebRequest, WebResponse } from './http/messages.js';
export { bodyOf } from './http/output.js';
export { Site } from './site.js';
export { FilesInMemory, isModulePath, type Webapp, type WebappFile } from './site/webapp.js';

/** What `xylite/server` sends. The settings come along only if the worker has asked for them. */
export interface SiteCall {
  readonly site: string;
  readonly request: WebRequest;
  readonly settings?: Omit<SiteSettings, 'webapp'> & { files: Record<string, Uint8Array> };
}

const sitesByHost = new WeakMap<Host, Map<string, Site>>();

/** `undefined` if this worker has not had the site's settings yet. */
function serve(host: Host, call: SiteCall): Promise<WebResponse> | undefined {
  const sites = sitesByHost.get(host) ?? new Map<string, Site>();
  sitesByHost.set(host, sites);
  if (call.settings && !sites.has(call.site)) {
    const webapp = new FilesInMemory().replace(Object.entries(call.settings.files));
    sites.set(call.site, new Site(host, { ...call.settings, webapp }));
  }
  return sites.get(call.site)?.handle(call.request);
}

export default {
  name: 'server',
  functions: [...requestFunctions, ...sessionFunctions],
  appCalls: new Map([
    [
      'xylite:http',
      (host, { request, permission = 'admin', transaction }) => {
        if (permission === 'admin' && transaction === undefined) {
          return serve(host, request as SiteCall);
        }
        const message = 'Requests are served only with every permission, and in no transaction.';
        throw new XyliteError('basex:permission', message);
      },
    ],
  ]),
} satisfies WorkerExtension;
