import type { Builtin } from '../../xquery/plan/builtin.js';
import { indexLookupFunctions } from '../db/index-lookups.js';
import { indexContentFunctions } from '../../extensions/helpers/index/contents.js';
import { updateFunctions } from '../update/update.js';

/** Built-ins for updates and indexes. */
export const updateBuiltins: Builtin[] = [
  ...updateFunctions,
  ...indexLookupFunctions,
  ...indexContentFunctions,
];
