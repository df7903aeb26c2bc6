import { onTestFinished } from 'vitest';
import type { WorkerExtension } from '../../src/database/host/extension.js';
import { openService } from '../../src/database/service.js';

/** A store in memory with extensions that have no handle, such as those of the command. */
export async function serviceWith(extensions: WorkerExtension[]) {
  const options = {
    name: 'test',
    storage: 'memory',
    durability: 'strict',
    network: false,
  } as const;
  const service = await openService(options, () => undefined, { extensions });
  onTestFinished(() => service.call('close', {}));
  return service;
}
