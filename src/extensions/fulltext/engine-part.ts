import {
  fullTextChecker,
  fullTextCompiler,
  fullTextIndexer,
  type EnginePart,
} from '../../interface/index.js';
import { markFunctions } from './functions/marks.js';
import { searchFunctions } from './functions/search.js';
import { tokenFunctions } from './functions/tokens.js';
import { dropFullTextIndex, fullTextIndex } from './indexing/full-text-index.js';
import { searchChecker } from './query/check.js';
import { compileFullText } from './query/compile.js';
import { fullTextCandidates } from './query/index-access.js';

export const fullTextInEngine: EnginePart = {
  functions: [...markFunctions, ...searchFunctions, ...tokenFunctions],
  provides: [
    fullTextChecker.provide(searchChecker),
    fullTextCompiler.provide({ value: compileFullText, candidates: fullTextCandidates }),
    fullTextIndexer.provide({ build: fullTextIndex, free: dropFullTextIndex }),
  ],
};
