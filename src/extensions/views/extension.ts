import type { WorkerExtension } from '../../interface/index.js';
import { view } from './view-calls.js';

export default { name: 'views', calls: { view } } satisfies WorkerExtension;
