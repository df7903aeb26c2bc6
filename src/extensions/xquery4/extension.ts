import { addedRules, addedSyntax, drafts, type WorkerExtension } from '../../interface/index.js';
import { callbackFunctions } from './functions/callbacks.js';
import { csvFunctions } from './functions/csv.js';
import { draftDateFunctions } from './functions/dates.js';
import { elementToMapFunctions } from './functions/element-to-map.js';
import { functionItemFunctions } from './functions/function-items.js';
import { mapToElementFunctions } from './functions/map-to-element.js';
import { collectionFunctions } from './functions/maps-and-arrays.js';
import { draftNodeFunctions } from './functions/nodes.js';
import { draftNumberFunctions } from './functions/numbers.js';
import { orderFunctions } from './functions/ordering.js';
import { draftRegexFunctions } from './functions/regexes.js';
import { draftSequenceFunctions } from './functions/sequences.js';
import { draftStringFunctions } from './functions/strings.js';
import { draftUriFunctions } from './functions/uris.js';
import { explainAbsence } from './rules/absent-functions.js';
import { keywordCall } from './rules/keyword-calls.js';
import { draftLibrary } from './rules/library.js';
import { revise } from './rules/revisions.js';
import { constructorsOf } from './syntax/declarations.js';
import { grammar } from './syntax/grammar.js';
import { coercing } from './types/coercion.js';
import { namedType } from './types/named-types.js';

export default {
  name: 'xquery4',
  functions: drafts([
    ...draftSequenceFunctions,
    ...callbackFunctions,
    ...orderFunctions,
    ...functionItemFunctions,
    ...collectionFunctions,
    ...draftStringFunctions,
    ...draftRegexFunctions,
    ...draftDateFunctions,
    ...draftNumberFunctions,
    ...draftNodeFunctions,
    ...draftUriFunctions,
    ...csvFunctions,
    ...elementToMapFunctions,
    ...mapToElementFunctions,
  ]),
  provides: [
    addedSyntax.provide(grammar),
    addedRules.provide({
      library: draftLibrary,
      explainAbsence,
      constructorsOf,
      namedType,
      coercing,
      keywordCall,
      revise,
    }),
  ],
} satisfies WorkerExtension;
