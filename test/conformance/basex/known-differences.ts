/** The cases in which Xylite does not give BaseX's answer, by id, each with the reason. */
export const KNOWN_DIFFERENCES: Readonly<Record<string, string>> = {};
