import { FunctionLibrary } from '../xquery/library.js';
import { arrayFunctions } from './array/arrays.js';
import { accessorFunctions } from './fn/accessors.js';
import { aggregateFunctions } from './fn/aggregates.js';
import { booleanFunctions } from './fn/booleans.js';
import { contextFunctions } from './fn/context.js';
import { dateFunctions } from './fn/dates.js';
import { diagnosticFunctions } from './fn/diagnostics.js';
import { documentFunctions } from './fn/documents.js';
import { equalityFunctions } from './fn/equality.js';
import { formattingFunctions } from './fn/formatting.js';
import { higherOrderFunctions } from './fn/higher-order.js';
import { identifierFunctions } from './fn/identifiers.js';
import { ietfDateFunctions } from './fn/ietf-date.js';
import { jsonFunctions } from './fn/json.js';
import { nodeFunctions } from './fn/nodes.js';
import { numberFunctions } from './fn/numbers.js';
import { parseXmlFunctions } from './fn/parse-xml.js';
import { programFunctions } from './fn/program.js';
import { qnameFunctions } from './fn/qnames.js';
import { randomNumberFunctions } from './fn/random-numbers.js';
import { regexFunctions } from './fn/regexes.js';
import { sequenceFunctions } from './fn/sequences.js';
import { serializeFunctions } from './fn/serialize.js';
import { stringFunctions } from './fn/strings.js';
import { substringFunctions } from './fn/substrings.js';
import { uriFunctions } from './fn/uris.js';
import { mapFunctions } from './map/maps.js';
import { mathFunctions } from './math/math.js';

/** The built-ins of XPath: `fn:`, `map:`, `array:` and `math:`. */
export const standardLibrary = new FunctionLibrary([
  ...arrayFunctions,
  ...accessorFunctions,
  ...aggregateFunctions,
  ...booleanFunctions,
  ...contextFunctions,
  ...dateFunctions,
  ...diagnosticFunctions,
  ...documentFunctions,
  ...equalityFunctions,
  ...formattingFunctions,
  ...higherOrderFunctions,
  ...identifierFunctions,
  ...ietfDateFunctions,
  ...jsonFunctions,
  ...nodeFunctions,
  ...numberFunctions,
  ...parseXmlFunctions,
  ...programFunctions,
  ...qnameFunctions,
  ...randomNumberFunctions,
  ...regexFunctions,
  ...sequenceFunctions,
  ...serializeFunctions,
  ...stringFunctions,
  ...substringFunctions,
  ...uriFunctions,
  ...mapFunctions,
  ...mathFunctions,
]);
