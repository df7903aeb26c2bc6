import { expect, it } from 'vitest';
import { evaluate, parseXml } from '../../src/engine.js';
import { engineExtensions } from '../../src/engine-extensions.js';
import { compileQuery } from '../../src/xquery/query.js';

const { library } = engineExtensions;

export interface QueryCase {
  /** The test's title; the query itself by default. */
  title?: string;
  query: string;
  /** The serialized result, with items joined by newlines. */
  result?: string;
  /** The code of the error that is expected instead. */
  error?: string;
  message?: string | RegExp;
  at?: { line: number; column: number };
  /** A rewrite that must be applied, or must not. */
  fires?: string;
  skips?: string;
}

/** One test for each case, run with the optimizer on and off. `xml` is the context document. */
export function checkQueries(xml: string | undefined, cases: readonly QueryCase[]): void {
  for (const testCase of cases) {
    it(testCase.title ?? testCase.query, () => {
      for (const optimize of [true, false]) checkOutcome(xml, testCase, optimize);
      checkRules(testCase);
    });
  }
}

function checkOutcome(xml: string | undefined, testCase: QueryCase, optimize: boolean): void {
  const context = xml === undefined ? undefined : parseXml(xml);
  const run = () => evaluate(testCase.query, { context, optimize }).serialize();
  if (testCase.error === undefined) {
    expect(run()).toBe(testCase.result);
    return;
  }
  expect(run).toThrow(expect.objectContaining({ code: testCase.error, ...testCase.at }));
  if (testCase.message) expect(run).toThrow(testCase.message);
}

function checkRules({ query, fires, skips }: QueryCase): void {
  if (!fires && !skips) return;
  const { rules } = compileQuery(query, { library }).explain();
  const applied = rules.map(({ name }) => name);
  if (fires) expect(applied).toContain(fires);
  if (skips) expect(applied).not.toContain(skips);
}
