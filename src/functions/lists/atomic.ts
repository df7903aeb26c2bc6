import type { Builtin } from '../../xquery/plan/builtin.js';
import { archiveFunctions } from '../../extensions/archives/functions/archive.js';
import { bitwiseFunctions } from '../../extensions/helpers/bin/bitwise.js';
import { octetFunctions } from '../../extensions/helpers/bin/octets.js';
import { packingFunctions } from '../../extensions/helpers/bin/packing.js';
import { conversionFunctions } from '../../extensions/helpers/convert/convert.js';
import { keyFunctions } from '../../extensions/helpers/convert/keys.js';
import { hmacFunctions } from '../../extensions/hashes/hmac.js';
import { aggregateFunctions } from '../fn/aggregates.js';
import { dateFunctions } from '../fn/dates.js';
import { formattingFunctions } from '../fn/formatting.js';
import { ietfDateFunctions } from '../fn/ietf-date.js';
import { numberFunctions } from '../fn/numbers.js';
import { qnameFunctions } from '../fn/qnames.js';
import { randomNumberFunctions } from '../fn/random-numbers.js';
import { hashFunctions } from '../../extensions/hashes/hash.js';
import { mathFunctions } from '../math/math.js';
import { outputFunctions } from '../../extensions/helpers/out/out.js';
import { randomFunctions } from '../../extensions/helpers/random/random.js';
import { similarityFunctions } from '../../extensions/helpers/strings/similarity.js';
import { responseFunctions } from '../../extensions/helpers/web/responses.js';
import { urlFunctions } from '../../extensions/helpers/web/urls.js';
import { zipFunctions } from '../../extensions/archives/functions/zip.js';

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
