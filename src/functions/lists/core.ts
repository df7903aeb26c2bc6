import type { Builtin } from '../../xquery/plan/builtin.js';
import { arrayFunctions } from '../array/arrays.js';
import { fetchFunctions } from '../../extensions/http/fetch.js';
import { accessorFunctions } from '../fn/accessors.js';
import { booleanFunctions } from '../fn/booleans.js';
import { contextFunctions } from '../fn/context.js';
import { diagnosticFunctions } from '../fn/diagnostics.js';
import { documentFunctions } from '../fn/documents.js';
import { equalityFunctions } from '../fn/equality.js';
import { higherOrderFunctions } from '../fn/higher-order.js';
import { identifierFunctions } from '../fn/identifiers.js';
import { nodeFunctions } from '../fn/nodes.js';
import { regexFunctions } from '../fn/regexes.js';
import { sequenceFunctions } from '../fn/sequences.js';
import { stringFunctions } from '../fn/strings.js';
import { substringFunctions } from '../fn/substrings.js';
import { uriFunctions } from '../fn/uris.js';
import { hofFunctions } from '../../extensions/helpers/hof/hof.js';
import { httpFunctions } from '../../extensions/http/http.js';
import { inspectFunctions } from '../../extensions/helpers/inspect/inspect.js';
import { lazyFunctions } from '../../extensions/helpers/lazy/lazy.js';
import { mapFunctions } from '../map/maps.js';
import { profFunctions } from '../../extensions/helpers/prof/prof.js';
import { assertionFunctions } from '../../extensions/helpers/unit/assertions.js';
import { runnerFunctions } from '../../extensions/helpers/unit/runner.js';
import { utilFunctions } from '../../extensions/helpers/util/util.js';
import { xqueryFunctions } from '../../extensions/helpers/xquery/xquery.js';

/** Built-ins over strings, sequences, nodes, maps, arrays and functions. */
export const coreBuiltins: Builtin[] = [
  ...accessorFunctions,
  ...booleanFunctions,
  ...contextFunctions,
  ...equalityFunctions,
  ...higherOrderFunctions,
  ...nodeFunctions,
  ...regexFunctions,
  ...sequenceFunctions,
  ...stringFunctions,
  ...substringFunctions,
  ...uriFunctions,
  ...mapFunctions,
  ...arrayFunctions,
  ...documentFunctions,
  ...identifierFunctions,
  ...diagnosticFunctions,
  ...hofFunctions,
  ...lazyFunctions,
  ...utilFunctions,
  ...assertionFunctions,
  ...httpFunctions,
  ...fetchFunctions,
  ...profFunctions,
  ...inspectFunctions,
  ...xqueryFunctions,
  ...runnerFunctions,
];
