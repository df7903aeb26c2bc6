import type { Builtin } from '../../xquery/builtin.js';

/** Built-ins that reach databases and the store. */
export const databaseBuiltins: Builtin[] = [];
