/** The reason why each failing case of the Update suite fails, by its name. */
export const knownFailures = new Map<string, string>();
