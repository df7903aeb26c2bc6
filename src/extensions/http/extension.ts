import type { WorkerExtension } from '../../interface/index.js';
import { fetchFunctions } from './fetch.js';
import { httpFunctions } from './http.js';

export default {
  name: 'http',
  functions: [...fetchFunctions, ...httpFunctions],
} satisfies WorkerExtension;
