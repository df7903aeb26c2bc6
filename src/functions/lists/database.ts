import type { Builtin } from '../../xquery/builtin.js';
import { adminFunctions } from '../admin/log.js';
import { cacheFunctions } from '../cache/cache.js';
import { databaseUpdateFunctions } from '../db/database-updates.js';
import { informationFunctions } from '../db/information.js';
import { readingFunctions } from '../db/reading.js';
import { resourceUpdateFunctions } from '../db/resource-updates.js';
import { jobFunctions } from '../jobs/jobs.js';
import { repositoryFunctions } from '../repo/repository.js';

/** Built-ins that reach databases and the store. */
export const databaseBuiltins: Builtin[] = [
  ...readingFunctions,
  ...informationFunctions,
  ...resourceUpdateFunctions,
  ...databaseUpdateFunctions,
  ...repositoryFunctions,
  ...jobFunctions,
  ...cacheFunctions,
  ...adminFunctions,
];
