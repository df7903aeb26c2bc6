import type { Builtin } from '../../xquery/builtin.js';
import { aggregateFunctions } from '../fn/aggregates.js';
import { dateFunctions } from '../fn/dates.js';
import { formattingFunctions } from '../fn/formatting.js';
import { ietfDateFunctions } from '../fn/ietf-date.js';
import { numberFunctions } from '../fn/numbers.js';
import { qnameFunctions } from '../fn/qnames.js';
import { randomNumberFunctions } from '../fn/random-numbers.js';
import { mathFunctions } from '../math/math.js';

/** Built-ins over atomic values: numbers, dates, binaries and their BaseX modules. */
export const atomicBuiltins: Builtin[] = [
  ...aggregateFunctions,
  ...dateFunctions,
  ...formattingFunctions,
  ...ietfDateFunctions,
  ...numberFunctions,
  ...qnameFunctions,
  ...randomNumberFunctions,
  ...mathFunctions,
];
