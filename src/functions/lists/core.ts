import type { Builtin } from '../../xquery/builtin.js';

/** Built-ins over strings, sequences, nodes, maps, arrays and functions. */
export const coreBuiltins: Builtin[] = [];
