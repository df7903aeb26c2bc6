import type { Builtin } from '../../xquery/builtin.js';
import { markFunctions } from '../ft/marks.js';
import { searchFunctions } from '../ft/search.js';
import { tokenFunctions } from '../ft/tokens.js';

/** Built-ins for full-text search. */
export const fulltextBuiltins: Builtin[] = [
  ...markFunctions,
  ...searchFunctions,
  ...tokenFunctions,
];
