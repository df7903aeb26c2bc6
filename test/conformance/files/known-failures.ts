/** The cases that Xylite does not pass, by id. */
export const KNOWN_FAILURES: readonly string[] = [
  // The file does not go out as it came.
  'export-breaks-epub-odt-1',

  // XML or an archive is misread or refused.
  'own-entity-replaced-by-html-symbol-1',
  'sibling-files-in-archive-not-resolved-1',
  'stored-as-binary-without-warning-1',
  'stored-as-binary-without-warning-3',
  'surrogate-pair-references-refused-1',
  'control-characters-refused-1',
  'prefix-declared-in-unread-dtd-1',
  'refusal-names-no-way-out-1',
  'refusal-names-no-way-out-3',
  'zip-legacy-names-garbled-1',
  'resolve-uri-fails-on-file-name-1',
];
