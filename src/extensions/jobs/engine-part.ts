import type { EnginePart } from '../../interface/index.js';
import { jobFunctions } from './jobs.js';
import { adminFunctions } from './log.js';

export const jobsInEngine: EnginePart = { functions: [...jobFunctions, ...adminFunctions] };
