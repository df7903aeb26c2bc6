import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { sharedPath } from '../shared.js';

/** BaseX's answers to HTTP requests, and the runner that comes with them. */
export async function loadHttpCases() {
  const lines = readFileSync(sharedPath('basex/http.jsonl'), 'utf8').trim().split('\n');
  const runner = await import(pathToFileURL(sharedPath('basex/http-cases.mjs')).href);
  return {
    cases: lines.map((line) => JSON.parse(line)),
    writeModules: runner.writeModules,
    async failuresOf(cases: unknown[], base: string, admin: string): Promise<string[]> {
      const results = await runner.runCases(cases, { base, admin });
      return results.flatMap(({ id, passed, note }: any) => (passed ? [] : `${id}: ${note}`));
    },
  };
}
