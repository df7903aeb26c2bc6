import { FunctionLibrary } from '../xquery/library.js';
import { programFunctions } from './fn/program.js';
import { atomicBuiltins } from './lists/atomic.js';
import { coreBuiltins } from './lists/core.js';
import { databaseBuiltins } from './lists/database.js';
import { formatsBuiltins } from './lists/formats.js';
import { fulltextBuiltins } from './lists/fulltext.js';
import { updateBuiltins } from './lists/update.js';

/** Every built-in function. */
export const library = new FunctionLibrary([
  ...programFunctions,
  ...coreBuiltins,
  ...atomicBuiltins,
  ...formatsBuiltins,
  ...updateBuiltins,
  ...databaseBuiltins,
  ...fulltextBuiltins,
]);
