import type { WorkerExtension } from '../../interface/index.js';
import { stemmers } from '../fulltext/extension.js';
import loadStemmers from './stemmers.deferred.js';

export default {
  name: 'languages',
  provides: [stemmers.provide(loadStemmers)],
} satisfies WorkerExtension;
