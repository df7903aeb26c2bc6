import type { EnginePart } from '../../interface/index.js';
import { bitwiseFunctions } from './bin/bitwise.js';
import { octetFunctions } from './bin/octets.js';
import { packingFunctions } from './bin/packing.js';
import { cacheFunctions } from './cache/cache.js';
import { conversionFunctions } from './convert/convert.js';
import { keyFunctions } from './convert/keys.js';
import { hofFunctions } from './hof/hof.js';
import { indexContentFunctions } from './index/contents.js';
import { inspectFunctions } from './inspect/inspect.js';
import { lazyFunctions } from './lazy/lazy.js';
import { outputFunctions } from './out/out.js';
import { profFunctions } from './prof/prof.js';
import { randomFunctions } from './random/random.js';
import { similarityFunctions } from './strings/similarity.js';
import { assertionFunctions } from './unit/assertions.js';
import { runnerFunctions } from './unit/runner.js';
import { utilFunctions } from './util/util.js';
import { responseFunctions } from './web/responses.js';
import { urlFunctions } from './web/urls.js';
import { xqueryFunctions } from './xquery/xquery.js';

export const helpersInEngine: EnginePart = {
  functions: [
    ...bitwiseFunctions,
    ...octetFunctions,
    ...packingFunctions,
    ...cacheFunctions,
    ...conversionFunctions,
    ...keyFunctions,
    ...hofFunctions,
    ...indexContentFunctions,
    ...inspectFunctions,
    ...lazyFunctions,
    ...outputFunctions,
    ...profFunctions,
    ...randomFunctions,
    ...similarityFunctions,
    ...assertionFunctions,
    ...runnerFunctions,
    ...utilFunctions,
    ...responseFunctions,
    ...urlFunctions,
    ...xqueryFunctions,
  ],
};
