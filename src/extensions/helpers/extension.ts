import type { WorkerExtension } from '../../interface/index.js';
import { CacheEntries, cacheEntries } from './cache/cache.js';
import { helpersInEngine } from './engine-part.js';
import { testCommand } from './unit/test-command.js';

export default {
  name: 'helpers',
  ...helpersInEngine,
  commands: [testCommand],
  start() {
    const entries = new CacheEntries();
    return { prepare: (dynamic) => dynamic.set(cacheEntries, entries) };
  },
} satisfies WorkerExtension;
