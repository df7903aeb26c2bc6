import type { BundledExtension } from '../../client/extensions/extension.js';
import type { Extension } from '../../index.js';
import { defaultStores } from '../components/default-stores.js';
import { prefetch } from './prefetch.js';

const importCore = (): Promise<typeof import('../../core.js')> => import('../../core.js');

/** Lets the elements open their stores on the core, and starts to download what `tag` needs. */
export function offerCoreStores(tag: string, extensions: readonly Extension[]): void {
  defaultStores.offer({
    isStandard: false,
    open: async (options) => (await importCore()).open(options),
  });
  prefetch(tag, () => {
    if (defaultStores.isStandard) return [];
    const scripts = extensions.map((extension) => (extension as BundledExtension).script());
    return [import('virtual:worker/core'), importCore(), ...scripts];
  });
}
