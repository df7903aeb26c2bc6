import type { WorkerExtension } from '../../interface/index.js';
import { view } from './view-calls.js';

export { csvLine, isNumber } from './csv.js';
export { captionOf, excerpt, isText, labelOf, nameOf, stepOf } from './describe.js';
export { Forest, hasChildElements, isProse } from './forest.js';
export type { Evaluation, KeptResult } from './kept-result.js';
export type { NodeSet } from './node-set.js';
export { viewReaders, type ViewReaders } from './readers.js';
export type { Scene } from './scene.js';
export { evaluators, viewHandlers, type Asked, type ViewHandlers } from './view-handlers.js';
export type { ViewState } from './view-state.js';

export default { name: 'results', calls: { view } } satisfies WorkerExtension;
