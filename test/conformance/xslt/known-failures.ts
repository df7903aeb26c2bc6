const REASONS: Record<string, string> = {
  'A file that it needs is not in the suite.': 'shadow-004 include-0101 result-document-1501',
  'The catalog lacks the package that it uses, or has it under another name.':
    'accept-916 override-t-003a',
  'It is for processors that have no such years.': 'date-094e date-094f date-095e date-095f',
  'The expected tree differs from ours only in whitespace between elements.': `as-1303 as-1304
    accumulator-054 attribute-set-1508 attribute-set-1509 use-package-170 use-package-171
    use-package-172 use-package-173 for-each-group-085 on-non-empty-004 on-non-empty-005
    function-1701`,
  'The stylesheet has another error too, which is found first.':
    'package-021err package-022err iterate-024',
  'The error has another code than the expected one.': `context-item-911 expose-927 output-0711
    package-200 extension-functions-0105 evaluate-042 evaluate-048`,
  'A node does not take its base URI from the external entity that it came from.':
    'use-when-0136 base-uri-051 base-uri-051a resolve-uri-021',
  'It needs XInclude on its source.': 'base-uri-052',
  'Whitespace is kept where only an external DTD says that it means nothing.': 'number-4501',
  'It expects one spelling of what the serializer may spell otherwise.':
    'output-0102c output-0103c character-map-026 namespace-2614',
  'The adaptive method fails on a comment that the encoding cannot hold.':
    'output-0707 result-document-1407',
  'It expects numbers in British words, with "and".':
    'format-date-en-020 format-date-en-021 format-date-en-022',
  'It expects an EXSLT function to be missing.': 'extension-functions-0201',
  "It needs Saxon's query parameters in the address of a collection.": 'merge-097',
  'Output is always rolled back, so the error that it expects does not arise.': 'try-034',
  'A circle is found only when a value that depends on it is asked for.': 'error-3410a',
  'It expects a width to shorten a timezone, as it did in XSLT 2.0.': 'format-date-017',
  'It expects "a.m." for a wide am/pm marker, which we pad with spaces.': 'date-064',
};

/** The cases that fail, each with the reason. */
export const knownFailures = new Map(
  Object.entries(REASONS).flatMap(([reason, names]) =>
    names.split(/\s+/).map((name) => [name, reason]),
  ),
);
