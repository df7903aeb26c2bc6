import type { WorkerExtension } from '../../interface/index.js';
import { sqlFunctions } from './functions.js';

export default { name: 'sql', functions: sqlFunctions } satisfies WorkerExtension;
