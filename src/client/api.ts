/** What `xylite` and `xylite/core` both export, beside `open`. */
export type { SearchHit, SearchOptions } from './search.js';
export { xq, type XqTemplate } from './template.js';
export type * from './types.js';
export type { Views } from './views.js';
export { type NodeKind, XmlNode } from './xml-node.js';
export type { Extension } from './extensions/extension.js';
export type * from '../database/protocol/app-extension.js';
export type * from '../database/protocol/versions.js';
export type * from '../database/protocol/views.js';
export { type CallSite, type ValidationProblem, XyliteError } from '../errors/xylite-error.js';
