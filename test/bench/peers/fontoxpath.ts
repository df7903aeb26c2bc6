import { readFileSync } from 'node:fs';
import { runInNewContext } from 'node:vm';
import fontoxpath from 'fontoxpath';
import { parseXmlDocument, serializeToWellFormedString } from 'slimdom';
import { timed, warmMedian } from '../measure.js';
import type { BenchQuery } from '../queries.js';

/** Milliseconds after which a run is stopped. */
export const FONTOXPATH_CAP = 1500;

/**
 * Times each query in Node, on a slimdom tree. A query that takes too long gives `Infinity`, and
 * one that needs something that fontoxpath lacks gives `undefined`.
 */
export async function timeFontoxpath(file: string, queries: BenchQuery[], budget: number) {
  const document = parseXmlDocument(readFileSync(file, 'utf8'));
  const { evaluateXPath } = fontoxpath;
  const options = { language: evaluateXPath.XQUERY_3_1_LANGUAGE, disableCache: true };

  function serialize(query: string): string {
    const items = evaluateXPath(query, document, null, {}, evaluateXPath.ALL_RESULTS_TYPE, options);
    return items
      .map((item: any) => (item.nodeType ? serializeToWellFormedString(item) : String(item)))
      .join('\n');
  }

  const times = new Map<string, number | undefined>();
  for (const { name, text } of queries) {
    // Only the vm module can interrupt synchronous code.
    const scope = { job: () => timed(() => serialize(text)) };
    const run = async () => runInNewContext('job()', scope, { timeout: FONTOXPATH_CAP });
    const time = await warmMedian(run, budget).catch((error) =>
      error.code === 'ERR_SCRIPT_EXECUTION_TIMEOUT' ? Infinity : undefined,
    );
    times.set(name, time);
  }
  return times;
}
