import { describe, expect, test } from 'vitest';
import { hasShared } from '../../support/shared.js';
import { describeFailure } from '../qt3/run-case.js';
import { FullTextSuite } from './suite.js';

const KNOWN_FAILURES: Record<string, string> = {
  'ftmatchoptions-q6':
    "It needs the suite's stemming dictionary, in which AIDS is its own stem. Snowball gives 'aid'.",
  'ft-3.4.7-expressions-q10': 'Its list of stop words, stopwords6.txt, is not in the suite.',
  'full-text-composability-queries-results-q1':
    'The query returns all the subjects of a book, and the expected result has only one.',
  'xquery-xpath-composability-queries-results-q9b':
    'The expected result lacks the first book, whose three words just fit the window of 12.',
};

describe.skipIf(!hasShared)('the W3C Full Text suite', () => {
  test.each([true, false])('fails only where that is known, with optimize: %s', (optimize) => {
    const suite = new FullTextSuite();
    const failures = suite.cases.flatMap((testCase) => suite.run(testCase, optimize) ?? []);
    const unknown = failures.filter(({ name }) => !(name in KNOWN_FAILURES));
    expect(unknown.map((failure) => describeFailure(failure))).toEqual([]);
    expect(failures.map(({ name }) => name).sort()).toEqual(Object.keys(KNOWN_FAILURES).sort());
  });
});
