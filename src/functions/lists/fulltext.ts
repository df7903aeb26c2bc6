import type { Builtin } from '../../xquery/builtin.js';

/** Built-ins for full-text search. */
export const fulltextBuiltins: Builtin[] = [];
