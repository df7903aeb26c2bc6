import type { Builtin } from '../../xquery/plan/builtin.js';
import { markFunctions } from '../../extensions/fulltext/functions/marks.js';
import { searchFunctions } from '../../extensions/fulltext/functions/search.js';
import { tokenFunctions } from '../../extensions/fulltext/functions/tokens.js';

/** Built-ins for full-text search. */
export const fulltextBuiltins: Builtin[] = [
  ...markFunctions,
  ...searchFunctions,
  ...tokenFunctions,
];
