import type { Edition } from './client/extensions/extension.js';
import { openEdition } from './client/open.js';
import { checkOptionNames, checkString } from './client/page/arguments.js';
import type { OpenOptions, Store } from './client/types.js';
import { DiskStorage } from './disk/disk-storage.js';
import standardExtensions from './standard-extensions.js';

export * from './client/api.js';

/** Opens the store that `xylite serve --data` keeps in a folder, or makes one. Only for Node. */
export async function open(
  folder: string,
  options: Pick<OpenOptions, 'durability' | 'network' | 'extensions'> = {},
): Promise<Store> {
  checkOptionNames(options, ['durability', 'network', 'extensions']);
  const disk = await DiskStorage.open(checkString(folder, 'The folder'), options.durability);
  const edition: Edition = {
    includes: standardExtensions.map(({ name }) => name),
    script: () => Promise.reject(new Error('A store on disk has no worker.')),
    inProcess: () => Promise.resolve({ default: standardExtensions }),
    disk,
  };
  try {
    return await openEdition(edition, { ...options, name: folder });
  } catch (error) {
    disk.close();
    throw error;
  }
}
