import { matchRecording, type WorkerExtension } from '../../interface/index.js';
import { fullTextInEngine } from './engine-part.js';
import { recordMatches } from './query/recorder.js';
import { searchCalls } from './search.js';

export { stemmers, type Stemmer } from './indexing/languages.js';

export default {
  name: 'fulltext',
  ...fullTextInEngine,
  provides: [...(fullTextInEngine.provides ?? []), matchRecording.provide(recordMatches)],
  calls: searchCalls,
} satisfies WorkerExtension;
