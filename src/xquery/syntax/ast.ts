/** The syntax tree. It is immutable, and its names are as written: the checker resolves them. */
export type * from './ast/clauses.js';
export type * from './ast/constructors.js';
export type * from './ast/expressions.js';
export type * from './ast/full-text.js';
export type * from './ast/modules.js';
export type * from './ast/names.js';
export type * from './ast/types.js';
export type * from './ast/updates.js';
