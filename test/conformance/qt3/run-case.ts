import { evaluate, XyliteError, type EvaluateOptions } from '../../../src/engine.js';
import { describeAssertion, describeOutcome, satisfies, type Outcome } from './assertions.js';
import type { TestCase } from './catalog.js';
import { setUp } from './environment.js';

export interface Failure {
  name: string;
  query: string;
  expected: string;
  actual: string;
}

/** Only catches a hang. */
const TIMEOUT = 30_000;

/** Runs a case in QT3's format, and gives nothing if it passes. */
export function runCase(testCase: TestCase, settings: EvaluateOptions = {}): Failure | undefined {
  const { strict = true } = settings;
  let actual: string;
  try {
    const { options, prolog } = setUp(testCase, strict, settings.version);
    const queries = testCase.queries.map((query) => prolog + query);
    const outcome = runQueries(queries, {
      ...options,
      strict,
      timeout: TIMEOUT,
      ...settings,
    });
    if (satisfies(outcome, testCase.assertion, options)) return undefined;
    actual = describeOutcome(outcome);
  } catch (error) {
    actual = `exception ${(error as Error).stack}`;
  }
  const { name, queries, assertion } = testCase;
  return { name, query: queries.join(' ;; '), expected: describeAssertion(assertion), actual };
}

function runQueries(queries: string[], options: EvaluateOptions): Outcome {
  try {
    return queries.map((query) => evaluate(query, options))[queries.length - 1];
  } catch (error) {
    if (error instanceof XyliteError) return error;
    throw error;
  }
}

export function describeFailure({ name, query, expected, actual }: Failure, width = 300): string {
  const brief = (text: string) =>
    text
      .replace(/\s*\n\s*/g, ' ')
      .trim()
      .slice(0, width);
  return `${name}\n  query    ${brief(query)}\n  expected ${brief(expected)}\n  actual   ${brief(actual)}`;
}

/** The cases that fail without being listed, or pass although they are, in any of the modes. */
export function surprisesIn(
  cases: readonly TestCase[],
  knownFailures: { has(name: string): boolean },
  modes: readonly EvaluateOptions[] = [{ optimize: true }, { optimize: false }],
): string[] {
  const surprises = [];
  for (const testCase of cases) {
    const isKnown = knownFailures.has(testCase.name);
    for (const settings of modes) {
      const failure = runCase(testCase, settings);
      const mode = JSON.stringify(settings);
      if (failure && !isKnown) surprises.push(`${mode}, ${describeFailure(failure)}`);
      if (!failure && isKnown) surprises.push(`${mode}, ${testCase.name} is listed but passes`);
    }
  }
  return surprises;
}
