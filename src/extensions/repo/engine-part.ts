import type { EnginePart } from '../../interface/index.js';
import { repositoryFunctions } from './repository.js';

export const repoInEngine: EnginePart = { functions: repositoryFunctions };
