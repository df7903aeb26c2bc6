import { expect, test } from 'vitest';
import { XyliteError } from '../../../src/engine.js';
import { readValue } from '../../../src/engine/handles.js';
import { serialize } from '../../../src/formats/serialize/serialize.js';
import { engineExtensions } from '../../../src/engine-extensions.js';
import { DynamicContext } from '../../../src/xquery/context/dynamic-context.js';
import { compileQuery } from '../../../src/xquery/query.js';
import { hasShared } from '../../support/shared.js';
import { qt3TestSets, type TestCase } from './catalog.js';
import { setUp } from './environment.js';

const { library } = engineExtensions;

const CONSTRUCTING_SETS =
  /^prod-(Dir|Comp|CopyNamespaces|Namespace|DefaultNamespace|Boundary|.*Clause|.*[sS]witch|FunctionDecl)|^app-(UseCase|Functx)/;

function outcomeOf(job: () => string): string {
  try {
    return job();
  } catch (error) {
    if (error instanceof XyliteError) return `error ${error.code}`;
    throw error;
  }
}

/** The case's result when it is built and then serialized, and when it is serialized as it runs. */
function bothWays(testCase: TestCase): string[] {
  const { options, prolog } = setUp(testCase);
  const namespaces = Object.entries(options.namespaces ?? {});
  const compile = () => compileQuery(prolog + testCase.queries[0], { library, namespaces });
  const bindings = { context: readValue(options.context, 'The context') };
  return [
    outcomeOf(() => serialize(compile().run(new DynamicContext(), bindings))),
    outcomeOf(() => compile().serialize(new DynamicContext(), bindings, new Map())),
  ];
}

test.skipIf(!hasShared)('a result that is serialized as it is computed is the same text', () => {
  const cases = qt3TestSets()
    .filter(({ name }) => CONSTRUCTING_SETS.test(name))
    .flatMap((set) => set.read())
    .filter((each) => !/current-(date)?[tT]ime/.test(each.queries[0]));
  const outcomes = cases.map((each) => [each.name, ...bothWays(each)]);
  expect(outcomes.filter(([, built, direct]) => built !== direct)).toEqual([]);
  expect(outcomes.filter(([, built]) => built.startsWith('<')).length).toBeGreaterThan(500);
  expect(outcomes.filter(([, built]) => built.includes('xmlns')).length).toBeGreaterThan(100);
});
