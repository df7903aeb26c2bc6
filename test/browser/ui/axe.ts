import axe from 'axe-core';
import type { Playground } from '../../support/playground.js';

export async function seriousProblems(app: Playground): Promise<string[]> {
  const { page } = app;
  await app.settled();
  if (!(await page.evaluate('"axe" in window'))) await page.evaluate(axe.source);
  const { violations } = await page.evaluate<axe.AxeResults>(
    'axe.run({ resultTypes: ["violations"], iframes: false })',
  );
  return violations
    .filter(({ impact }) => impact === 'serious' || impact === 'critical')
    .map(({ id, nodes }) => `${id}: ${nodes[0].html} ${nodes[0].failureSummary}`);
}
