export { type BoundField, useBoundField, useBoundValue } from './bindings.js';
export * from './elements.js';
export { type HtmlProps, XyliteHtml } from './html.js';
export { type LiveResult, useLiveQuery } from './live-query.js';
export { type StoreOptions, type StoreResult, useStore } from './store.js';
