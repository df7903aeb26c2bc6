import { databaseUpdateFunctions } from './db/database-updates.js';
import { indexLookupFunctions } from './db/index-lookups.js';
import { informationFunctions } from './db/information.js';
import { readingFunctions } from './db/reading.js';
import { resourceUpdateFunctions } from './db/resource-updates.js';
import { standardLibrary } from './standard-library.js';
import { updateFunctions } from './update/update.js';

/** The built-ins of the core: those of XPath, `db:` and `update:`. */
export const coreLibrary = standardLibrary.with([
  ...databaseUpdateFunctions,
  ...indexLookupFunctions,
  ...informationFunctions,
  ...readingFunctions,
  ...resourceUpdateFunctions,
  ...updateFunctions,
]);
