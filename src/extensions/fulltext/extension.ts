import type { WorkerExtension } from '../../interface/index.js';
import { fullTextInEngine } from './engine-part.js';
import { searchCalls } from './search.js';

export { stemmers, type Stemmer } from './indexing/languages.js';
export { recordMatches, type Recorder } from './query/recorder.js';

export default {
  name: 'fulltext',
  ...fullTextInEngine,
  calls: searchCalls,
} satisfies WorkerExtension;
