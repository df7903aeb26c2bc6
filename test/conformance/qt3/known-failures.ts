/** The cases of QT3 that fail, grouped by the reason. */
const GROUPS: { reason: string; cases: string[] }[] = [
  {
    reason: 'It reads an external entity, which Xylite takes only from a catalog.',
    cases: ['parse-xml-010'],
  },
  {
    reason: 'It expects an error from a variable that is never used, and so is never evaluated.',
    cases: ['K-InternalVariablesWith-17a'],
  },
];

/** The reason for each case, by its name. */
export const knownFailures = new Map(
  GROUPS.flatMap(({ reason, cases }) => cases.map((name) => [name, reason])),
);
