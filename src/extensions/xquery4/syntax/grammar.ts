import type { AddedSyntax, Scanner } from '../../../interface/index.js';
import { parseAddedClause } from './clauses.js';
import { parseAddedDeclaration } from './declarations.js';
import { parseBracedIf, parseMemberFilter } from './earlier-drafts.js';
import { parseAddedOperation, parseMethodCall } from './operators.js';
import {
  parseAddedAnnotationValue,
  parseAddedLookupKey,
  parseAddedNumber,
  parseAddedPrimary,
} from './primaries.js';
import { parseAddedStep } from './steps.js';
import { completeTry } from './try.js';
import { parseAddedItemType } from './types.js';

/** A module that uses an addition is no longer one of 3.1, and so gets the revised rules. */
function noting<Rest extends unknown[], Parsed>(
  parse: (scanner: Scanner, ...rest: Rest) => Parsed | undefined,
): (scanner: Scanner, ...rest: Rest) => Parsed | undefined {
  return (scanner, ...rest) => {
    const parsed = parse(scanner, ...rest);
    if (parsed) scanner.usesAdditions = true;
    return parsed;
  };
}

const parseNotedOperation = noting(parseAddedOperation);

export const grammar: AddedSyntax = {
  primary: noting(parseAddedPrimary),
  step: noting(parseAddedStep),
  // These three also read forms of 3.1, and note an addition themselves.
  operation: (scanner, operator, left) =>
    (operator.startsWith('cast') ? parseAddedOperation : parseNotedOperation)(
      scanner,
      operator,
      left,
    ),
  itemType: parseAddedItemType,
  afterTry: completeTry,
  bracedIf: noting(parseBracedIf),
  postfix: noting(
    (scanner, base) => parseMethodCall(scanner, base) ?? parseMemberFilter(scanner, base),
  ),
  lookupKey: noting(parseAddedLookupKey),
  number: noting(parseAddedNumber),
  annotationValue: noting(parseAddedAnnotationValue),
  clause: noting(parseAddedClause),
  declaration: noting(parseAddedDeclaration),
};
