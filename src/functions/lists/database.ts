import type { Builtin } from '../../xquery/plan/builtin.js';
import { adminFunctions } from '../../extensions/jobs/log.js';
import { cacheFunctions } from '../../extensions/helpers/cache/cache.js';
import { databaseUpdateFunctions } from '../db/database-updates.js';
import { informationFunctions } from '../db/information.js';
import { readingFunctions } from '../db/reading.js';
import { resourceUpdateFunctions } from '../db/resource-updates.js';
import { jobFunctions } from '../../extensions/jobs/jobs.js';
import { repositoryFunctions } from '../../extensions/repo/repository.js';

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
