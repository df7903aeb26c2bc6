import type { WorkerExtension } from '../../interface/index.js';
import { jsonModuleFunctions } from './json-module.js';
import { jsonReader } from './json-reader.js';

export default {
  name: 'json',
  functions: jsonModuleFunctions,
  formats: [jsonReader],
} satisfies WorkerExtension;
