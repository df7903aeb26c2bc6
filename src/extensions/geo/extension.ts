import type { WorkerExtension } from '../../interface/index.js';
import { geoFunctions } from './functions.js';

export default { name: 'geo', functions: geoFunctions } satisfies WorkerExtension;
