/** Runs test suites: for the command `TEST`, and inside a query as BaseX 7 did. */
import {
  contextual,
  element,
  guarded,
  isAboutResource,
  isExhaustion,
  toArray,
  XyliteError,
  type Builtin,
  type Call,
  type FunctionItem,
  type Sequence,
  type XNode,
} from '../../../interface/index.js';
import { declarationOf, declaredFunctions } from '../inspect/inspect.js';
import { brokenSuite, runSuite, secondsSince, type Counts, type SuiteReport } from './suite.js';

/** Runs a query with these variables bound, and stores its updates. */
export type QueryRunner = (query: string, variables: Map<string, Sequence>) => Promise<Sequence>;

export interface TestReport extends Counts {
  /** `<testsuites>`, in the manner of JUnit. */
  readonly report: XNode;
  /** Such as `3 tests, 1 failure, 0 errors, 0 skipped.` */
  readonly summary: string;
}

const FUNCTIONS = 'inspect:functions($uri)';

/** Those that the module declares itself, which the parser has given no other URI. */
function ownFunctions(functions: readonly FunctionItem[]): FunctionItem[] {
  return functions.filter((each) => declarationOf(each)?.position.uri === undefined);
}

/** What a test raised. Whatever ends the whole run is thrown on. */
function asOutcome(error: unknown): XyliteError {
  const isOwn =
    error instanceof XyliteError && ['basex:permission', 'XPDY0130'].includes(error.code);
  if (isOwn || isAboutResource(error)) return error;
  throw error;
}

/** Each function is a query of its own, so a test sees what the one before it stored. */
export async function runTests(uris: readonly string[], run: QueryRunner): Promise<TestReport> {
  const start = performance.now();
  const suites: SuiteReport[] = [];
  for (const uri of uris) suites.push(await runModule(uri, run));
  return summarize(suites, start);
}

async function runModule(uri: string, run: QueryRunner): Promise<SuiteReport> {
  const variables = new Map<string, Sequence>([['uri', uri]]);
  let functions: readonly FunctionItem[];
  try {
    functions = toArray(await run(FUNCTIONS, variables)) as readonly FunctionItem[];
  } catch (error) {
    return brokenSuite(uri, asOutcome(error));
  }
  const steps = runSuite(uri, ownFunctions(functions));
  let step = steps.next();
  while (!step.done) {
    const invocation = `${FUNCTIONS}[${functions.indexOf(step.value) + 1}]`;
    const query = step.value.updating
      ? `invoke updating (${invocation})()`
      : `prof:void(${invocation}())`;
    step = steps.next(await run(query, variables).then(() => undefined, asOutcome));
  }
  return step.value;
}

function summarize(suites: readonly SuiteReport[], start: number): TestReport {
  const sum = (name: keyof Counts): number =>
    suites.reduce((total, { counts }) => total + counts[name], 0);
  const [tests, failures, errors] = [sum('tests'), sum('failures'), sum('errors')];
  const skipped = sum('skipped');
  const counted = (count: number, noun: string): string =>
    `${count} ${noun}${count === 1 ? '' : 's'}`;
  const parts = [counted(tests, 'test'), counted(failures, 'failure'), counted(errors, 'error')];
  const outlines = suites.map(({ outline }) => outline);
  const report = element('testsuites', { time: secondsSince(start) }, outlines).toNode();
  const summary = `${parts.join(', ')}, ${skipped} skipped.`;
  return { report, summary, tests, failures, errors, skipped };
}

function runInQuery(name: string, functions: readonly FunctionItem[]): SuiteReport {
  const steps = runSuite(name, functions);
  let step = steps.next();
  while (!step.done) step = steps.next(outcomeOf(step.value));
  return step.value;
}

function outcomeOf(target: FunctionItem): XyliteError | undefined {
  if (target.updating) {
    return new XyliteError(
      'unit:updating',
      `${target.name} updates: run it with the command TEST.`,
    );
  }
  try {
    guarded(() => target.call([]));
    return undefined;
  } catch (error) {
    // The test shares its stack and memory with the query that runs it.
    if (error instanceof XyliteError && isExhaustion(error)) throw error;
    return asOutcome(error);
  }
}

function testUris(call: Call, uris: readonly string[]): XNode {
  const start = performance.now();
  const suites = uris.map((uri) => runInQuery(uri, ownFunctions(declaredFunctions(call, uri))));
  return summarize(suites, start).report;
}

const RUNS_TESTS = { nondeterministic: true, constructs: true };

export const runnerFunctions: Builtin[] = [
  contextual(
    'unit:test($functions? as function(*)*) as element(testsuite)',
    (call, functions = declaredFunctions(call)) =>
      runInQuery(call.static.baseUri ?? '', functions).outline.toNode(),
    RUNS_TESTS,
  ),
  contextual('unit:test-uris($uris as xs:string*) as element(testsuites)', testUris, {
    ...RUNS_TESTS,
    permission: 'read',
  }),
];
