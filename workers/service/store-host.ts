import type { WorkerExtension } from '../../src/database/host/extension.js';
import type { Host } from '../../src/database/host/host.js';
import { openService } from '../../src/database/service.js';
import * as server from '../../src/extensions/server/extension.js';
import * as users from '../../src/extensions/users/extension.js';
import type { ServiceWorkerOptions } from '../../src/hosting/service-worker-options.js';
import { standardModules } from '../../src/standard-extensions.js';
import { rotateLog } from '../../src/storage/log-rotation.js';
import { Linker } from '../linker.js';

/** A service worker cannot import on demand, so it has those whose scripts its own has run. */
function extensionsInScript(): WorkerExtension[] {
  const builtIn = { ...standardModules, users, server };
  const linker = new Linker(builtIn);
  const { xyliteScripts = [] } = globalThis as { xyliteScripts?: { name: string }[] };
  const names = new Set([...Object.keys(builtIn), ...xyliteScripts.map(({ name }) => name)]);
  return [...names].flatMap((name) => linker.find(name)?.default ?? []);
}

function reportLoss(reason: string): void {
  console.error(`The browser has discarded this site's data. ${reason}`);
}

/** Opens the store on this thread, as one more tab of it. */
export async function openHost(options: ServiceWorkerOptions): Promise<Host> {
  const { name = 'xylite', durability = 'strict' } = options;
  let host: Host | undefined;
  const capture: WorkerExtension = { name: 'service-worker', start: (own) => void (host = own) };
  await rotateLog(reportLoss);
  await openService(
    { name, storage: 'indexeddb', durability, network: false, baseUrl: location.href },
    (event) => event.type === 'data-loss' && reportLoss(event.message),
    { extensions: [...extensionsInScript(), capture] },
  );
  return host as Host;
}
