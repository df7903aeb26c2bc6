export { open } from './client/open.js';
export type { SearchHit, SearchOptions } from './client/search.js';
export { xq, type XqTemplate } from './client/template.js';
export type * from './client/types.js';
export type { Views } from './client/views.js';
export { type NodeKind, XmlNode } from './client/xml-node.js';
export type * from './database/protocol/views.js';
export { type CallSite, XyliteError } from './errors/xylite-error.js';
