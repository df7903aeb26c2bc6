import type { Builtin } from '../../xquery/builtin.js';

/** Built-ins that parse and serialize. */
export const formatsBuiltins: Builtin[] = [];
