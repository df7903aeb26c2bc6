/** The cases that Xylite does not pass, by id. */
export const KNOWN_FAILURES: readonly string[] = [];
