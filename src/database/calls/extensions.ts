import { XyliteError } from '../../errors/xylite-error.js';
import { javascriptFunctions } from '../../functions/javascript/functions.js';
import type { Handlers, WorkerExtension } from '../host/extension.js';
import type { Host } from '../host/host.js';
import { functionValues } from '../host/wire-values.js';
import type { ExtensionSource } from '../protocol/calls.js';
import { appExtension, noSuchCall } from './app-extensions.js';

function importModule(url: string): Promise<{ default?: unknown }> {
  return import(/* @vite-ignore */ /* webpackIgnore: true */ url);
}

async function registerModule(host: Host, namespace: string, url: string): Promise<void> {
  const exports = await importModule(url).catch((cause: unknown) => {
    const message = `The module ${url} cannot be imported (${String(cause)}).`;
    throw new XyliteError('xylite:javascript', message, undefined, { cause });
  });
  host.extensions.add([{ functions: javascriptFunctions(namespace, exports, functionValues) }]);
}

async function load(host: Host, { name, url, isApps }: ExtensionSource): Promise<WorkerExtension> {
  if (isApps) return appExtension(name, (await importModule(url ?? '')).default);
  const present = await host.findExtension?.(name);
  if (present) return present;
  // Running such a script only announces it.
  if (url !== undefined) await importModule(url);
  const announced = await host.findExtension?.(name);
  if (!announced) throw new Error('its script is not in the worker');
  return announced;
}

/** Does nothing for an extension that the store has. */
export async function useExtension(host: Host, source: ExtensionSource): Promise<void> {
  const { extensions } = host;
  if (extensions.has(source.name)) return;
  const extension = await load(host, source).catch((cause: unknown) => {
    if (cause instanceof XyliteError && cause.code === 'xylite:version') throw cause;
    const { message } = extensions.noteFailure(source.name, cause);
    // The page may have another way to deliver the script of one of Xylite's own.
    const code = source.isApps ? 'xylite:extension' : 'xylite:worker';
    throw new XyliteError(code, message, undefined, { cause });
  });
  await extensions.install([extension]);
}

export const extensionCalls = {
  use: useExtension,
  appCall: (host, request, control) => {
    const handler = host.extensions.appCalls.get(request.name);
    if (!handler) throw noSuchCall(request.name);
    return handler(host, request, control);
  },
  registerModule: (host, { namespace, url }) =>
    host.exclusively({}, () => registerModule(host, namespace, url)),
} satisfies Partial<Handlers>;
