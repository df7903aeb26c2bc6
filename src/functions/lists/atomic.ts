import type { Builtin } from '../../xquery/builtin.js';

/** Built-ins over atomic values: numbers, dates, binaries and their BaseX modules. */
export const atomicBuiltins: Builtin[] = [];
