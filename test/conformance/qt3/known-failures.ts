/** The cases of QT3 that fail, grouped by the reason. */
const GROUPS: { reason: string; cases: string[] }[] = [];

/** The reason for each case, by its name. */
export const knownFailures = new Map(
  GROUPS.flatMap(({ reason, cases }) => cases.map((name) => [name, reason])),
);
