import { fullTextIndexer, type EnginePart } from '../../interface/index.js';
import { markFunctions } from './functions/marks.js';
import { searchFunctions } from './functions/search.js';
import { tokenFunctions } from './functions/tokens.js';
import { dropFullTextIndex, fullTextIndex } from './indexing/full-text-index.js';

export const fullTextInEngine: EnginePart = {
  functions: [...markFunctions, ...searchFunctions, ...tokenFunctions],
  provides: [fullTextIndexer.provide({ build: fullTextIndex, free: dropFullTextIndex })],
};
