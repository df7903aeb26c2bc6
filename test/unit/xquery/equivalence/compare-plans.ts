import { evaluate, parseXml, XyliteError, XmlNode } from '../../../../src/engine.js';
import { watched } from '../../../../src/errors/watchdog.js';
import { withoutIndexes } from '../../../../src/indexes/settings.js';
import { parseXmlDocument } from '../../../../src/formats/xml/parse.js';
import { applyEdits } from '../../../../src/table/apply-edits.js';
import { appendTrees, emptyTable, rootsOf } from '../../../../src/table/tree-edits.js';
import { XNode } from '../../../../src/xdm/node.js';
import { randomDocument } from '../../../support/random-xml.js';
import { Seeded } from '../../../support/seeded.js';
import { PROLOG } from './grammar.js';
import { randomPart, shrink, textOf } from './random-query.js';

/** Counted in calls of the watchdog, so that the same queries are left out on every machine. */
const PLAIN_BUDGET = 60;
const ROUNDS = 4;
const QUERIES_PER_ROUND = 10;

const shelf = sharedDocuments(new Seeded(1));

function sharedDocuments(random: Seeded): XmlNode[] {
  const table = emptyTable();
  const sources = [1, 30, 3, 10].map(
    (records) => parseXmlDocument(randomDocument(random, records, 2)).table,
  );
  applyEdits(table, [appendTrees(table, sources)]);
  return rootsOf(table).map((root) => new XmlNode(new XNode(table, root), 'current'));
}

class TooCostly extends Error {}

type Outcome = { text: string } | { error: string };

function run(query: string, context: XmlNode, optimize: boolean, budget: number): Outcome {
  let checks = 0;
  const watchdog = () => {
    if (++checks > budget) throw new TooCostly();
  };
  const options = { context, optimize, variables: { s: 'x', i: 2, shelf } };
  try {
    return {
      text: watched(watchdog, () =>
        evaluate(PROLOG + query, options).serialize({ method: 'adaptive' }),
      ),
    };
  } catch (error) {
    if (error instanceof TooCostly) return { error: 'too costly' };
    if (!(error instanceof XyliteError) || error.code.startsWith('XPST')) {
      throw new Error(`Cannot run ${query}`, { cause: error });
    }
    return { error: `${error.code}: ${error.message}` };
  }
}

const runPlainly = (query: string, context: XmlNode) =>
  withoutIndexes(() => run(query, context, false, PLAIN_BUDGET));

/**
 * How the optimized query differs from the plain one, or `undefined` if the plain one fails: the
 * specification lets a rewrite avoid an error, but not introduce one.
 */
function differences(query: string, context: XmlNode): string[] | undefined {
  const plain = runPlainly(query, context);
  if ('error' in plain) return undefined;
  // An index may be built only when it is wanted for the second time.
  const outcomes = [1, 2].map(() => run(query, context, true, 100 * PLAIN_BUDGET));
  const brief = (outcome: Outcome) => JSON.stringify(outcome).slice(0, 200);
  return outcomes
    .filter((outcome) => !('text' in outcome) || outcome.text !== plain.text)
    .map((outcome) => `plain ${brief(plain)}, optimized ${brief(outcome)}`);
}

/** Alternates queries and updates on one random document. */
export function comparePlans(seed: number): { compared: number; failures: string[] } {
  const random = new Seeded(seed);
  const xml = randomDocument(random, random.pick([2, 8, 40, 120]), 2, seed % 5 === 0);
  const [document, twin] = [parseXml(xml), parseXml(xml)];
  const failures = [];
  let compared = 0;
  for (let round = 0; round < ROUNDS; round++) {
    for (let count = 0; count < QUERIES_PER_ROUND; count++) {
      const part = randomPart(random, 'value', 2 + random.below(4));
      const found = differences(textOf(part), document);
      if (found) compared++;
      if (!found?.length) continue;
      const query = shrink(part, (shorter) => Boolean(differences(shorter, document)?.length));
      failures.push(`seed ${seed}: ${query}\n  ${differences(query, document)?.[0] ?? found[0]}`);
    }
    const update = textOf(randomPart(random, 'update', 3));
    if ('error' in runPlainly(update, twin)) continue;
    run(update, document, true, Infinity);
    if (
      evaluate('deep-equal(., $twin)', { context: document, variables: { twin } }).toJS()[0] !==
      true
    ) {
      failures.push(`seed ${seed}: the documents differ after ${update}`);
      break;
    }
  }
  return { compared, failures };
}
