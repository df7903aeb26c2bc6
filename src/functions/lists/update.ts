import type { Builtin } from '../../xquery/builtin.js';

/** Built-ins for updates and indexes. */
export const updateBuiltins: Builtin[] = [];
