export const qt4Failures = new Map<string, string>();
