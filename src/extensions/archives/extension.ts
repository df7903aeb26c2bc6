import type { WorkerExtension } from '../../interface/index.js';
import { archivesInEngine } from './engine-part.js';
import { zipCalls } from './zip-calls.js';

export default { name: 'archives', ...archivesInEngine, calls: zipCalls } satisfies WorkerExtension;
