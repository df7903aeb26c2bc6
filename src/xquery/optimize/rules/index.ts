import type { Rule } from '../rewriting/rule.js';
import { countInGroup } from './count-in-group.js';
import { countToExists } from './count-to-exists.js';
import { dropNeedlessSort } from './drop-needless-sort.js';
import { dropUnusedVariable } from './drop-unused-variable.js';
import { flattenFlwor } from './flatten-flwor.js';
import { flattenPath } from './flatten-path.js';
import { foldConstants } from './fold-constants.js';
import { inlineFunction } from './inline-function.js';
import { inlineVariable } from './inline-variable.js';
import { keyedFilter } from './keyed-filter.js';
import { mergeDescendantStep } from './merge-descendant-step.js';
import { mergePredicates } from './merge-predicates.js';
import { positionToSubsequence } from './position-to-subsequence.js';
import { quantifierToFilter } from './quantifier-to-filter.js';
import { topK } from './top-k.js';
import { whereToPredicate } from './where-to-predicate.js';

export const SIMPLIFYING_RULES: readonly Rule[] = [
  foldConstants,
  inlineFunction,
  dropUnusedVariable,
  inlineVariable,
  whereToPredicate,
  flattenFlwor,
  quantifierToFilter,
  flattenPath,
  mergePredicates,
  mergeDescendantStep,
  countToExists,
  countInGroup,
  positionToSubsequence,
  topK,
  dropNeedlessSort,
];

/** These run afterwards, as they take predicates out of the steps that the others gather them in. */
export const JOIN_RULES: readonly Rule[] = [keyedFilter];
