/** The cases that Xylite does not pass, by id. */
export const KNOWN_FAILURES: readonly string[] = [
  // The file does not go out as it came.
  'export-breaks-epub-odt-1',
];
