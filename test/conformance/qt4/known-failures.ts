import { byCase } from '../qt3/known-failures.js';

/** The cases of the 4.0 suite that fail, each with the reason. */
export const qt4Failures = new Map(
  byCase({
    'It needs paths over JSON, which are left out.': `fn-siblings-101 fn-siblings-102
      fn-siblings-104 fn-siblings-105 trans-closure-025 type-of-220 type-of-221`,
    'It needs a schema function, and those are left out.': 'array-sort-with-024',
    'It reads a file that the suite lacks.': 'html-doc-002 html-doc-004 html-doc-005',
    'It calls location() without a context, for which fn-location-001 expects an error.':
      'fn-location-002',
  }),
);
