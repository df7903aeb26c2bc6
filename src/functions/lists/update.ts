import type { Builtin } from '../../xquery/builtin.js';
import { updateFunctions } from '../update/update.js';

/** Built-ins for updates and indexes. */
export const updateBuiltins: Builtin[] = [...updateFunctions];
