import type { ServiceOptions } from '../database/protocol/calls.js';
import { rotateLog } from '../storage/log-rotation.js';
import { badArgument, checkChoice, checkOptionNames, checkString } from './page/arguments.js';
import { reportLoss } from './page/data-loss.js';
import { wrapFailure } from './link/wire-error.js';
import { baseUrl, isServer } from './page/page.js';
import type { OpenOptions, Store } from './types.js';
import type { Edition } from './extensions/extension.js';

function checkNetwork(network: OpenOptions['network'] = false): boolean | string[] {
  if (typeof network === 'boolean') return network;
  if (Array.isArray(network)) return network.map((origin) => checkString(origin, 'An origin'));
  throw badArgument('The option network must be true, false or an array of origins.');
}

function toServiceOptions(options: OpenOptions): ServiceOptions {
  checkOptionNames(options, ['name', 'storage', 'durability', 'worker', 'network', 'extensions']);
  const { name = 'xylite', durability = 'strict' } = options;
  const { storage = isServer() ? 'memory' : 'indexeddb' } = options;
  return {
    name: checkString(name, 'The option name'),
    storage: isServer()
      ? checkChoice(storage, ['memory'], 'Outside a browser, the option storage')
      : checkChoice(storage, ['indexeddb', 'memory'], 'The option storage'),
    durability: checkChoice(durability, ['strict', 'relaxed'], 'The option durability'),
    network: checkNetwork(options.network),
    baseUrl: baseUrl(),
  };
}

export async function openEdition(edition: Edition, options: OpenOptions): Promise<Store> {
  const given = toServiceOptions(options);
  const serviceOptions: ServiceOptions = edition.disk ? { ...given, storage: 'disk' } : given;
  const isPersistent = serviceOptions.storage === 'indexeddb';
  const rotation = isPersistent ? rotateLog(reportLoss) : undefined;
  // The script is the larger download, so it must not wait. The launcher reports its failure.
  if (!isServer() && !options.worker) edition.script().catch(() => undefined);
  const launch = { ...options, storage: serviceOptions.storage };
  // An import of the package does not pay for the rest of the client.
  const { start } = await import('./start.js').catch((error) => {
    throw wrapFailure(error, 'xylite:worker', "The worker's code could not be loaded");
  });
  return start(edition, launch, serviceOptions, rotation);
}
