import type { Builtin } from '../../xquery/builtin.js';
import { archiveFunctions } from '../archive/archive.js';
import { bitwiseFunctions } from '../bin/bitwise.js';
import { octetFunctions } from '../bin/octets.js';
import { packingFunctions } from '../bin/packing.js';
import { conversionFunctions } from '../convert/convert.js';
import { keyFunctions } from '../convert/keys.js';
import { hmacFunctions } from '../crypto/hmac.js';
import { aggregateFunctions } from '../fn/aggregates.js';
import { dateFunctions } from '../fn/dates.js';
import { formattingFunctions } from '../fn/formatting.js';
import { ietfDateFunctions } from '../fn/ietf-date.js';
import { numberFunctions } from '../fn/numbers.js';
import { qnameFunctions } from '../fn/qnames.js';
import { randomNumberFunctions } from '../fn/random-numbers.js';
import { hashFunctions } from '../hash/hash.js';
import { mathFunctions } from '../math/math.js';
import { outputFunctions } from '../out/out.js';
import { randomFunctions } from '../random/random.js';
import { similarityFunctions } from '../strings/similarity.js';
import { responseFunctions } from '../web/responses.js';
import { urlFunctions } from '../web/urls.js';
import { zipFunctions } from '../zip/zip.js';

/** Built-ins over atomic values: numbers, dates, binaries and their BaseX modules. */
export const atomicBuiltins: Builtin[] = [
  ...archiveFunctions,
  ...bitwiseFunctions,
  ...octetFunctions,
  ...packingFunctions,
  ...conversionFunctions,
  ...keyFunctions,
  ...hmacFunctions,
  ...aggregateFunctions,
  ...dateFunctions,
  ...formattingFunctions,
  ...ietfDateFunctions,
  ...numberFunctions,
  ...qnameFunctions,
  ...randomNumberFunctions,
  ...hashFunctions,
  ...mathFunctions,
  ...outputFunctions,
  ...randomFunctions,
  ...similarityFunctions,
  ...responseFunctions,
  ...urlFunctions,
  ...zipFunctions,
];
