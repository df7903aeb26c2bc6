import type { WorkerExtension } from '../../interface/index.js';
import { xsltFunctions } from './modules/basex-module.js';
import { transformFunction } from './modules/fn-transform.js';

export default {
  name: 'xslt',
  functions: [transformFunction, ...xsltFunctions],
} satisfies WorkerExtension;
