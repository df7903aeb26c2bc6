import type { WorkerExtension } from '../../interface/index.js';
import { archivesInEngine } from './engine-part.js';
import { zipCalls } from './zip-calls.js';

// For the extension `file`, which writes archives.
export { confinedPath, matchesGlob } from './containers/archive-paths.js';
export { createArchive } from './functions/archive.js';
export { ARCHIVE_NAMESPACE, entryName } from './functions/descriptors.js';
export { entriesOf, extract, formatOf } from './functions/packing.js';

export default { name: 'archives', ...archivesInEngine, calls: zipCalls } satisfies WorkerExtension;
