/** Decides which of a module's functions run, in which order, and writes the report. */
import {
  element,
  errorName,
  FunctionItem,
  RaisedError,
  showItem,
  XNode,
  XQUERY_NAMESPACE,
  XyliteError,
  type Annotation,
  type Atomic,
  type Content,
  type FunctionSignature,
  type Item,
  type Outline,
  type QName,
} from '../../../interface/index.js';
import { typeOfValue } from '../inspect/value-type.js';
import { AssertionFailure, UNIT_NAMESPACE } from './assertions.js';

export interface Testable {
  readonly name: QName | undefined;
  readonly annotations: readonly Annotation[];
  readonly signature: FunctionSignature;
}

export interface Counts {
  tests: number;
  failures: number;
  errors: number;
  skipped: number;
}

export interface SuiteReport {
  readonly outline: Outline;
  readonly counts: Counts;
}

/** Yields each function to call, and is sent the error that the call raised, if any. */
type Steps<Target, Result> = Generator<Target, Result, XyliteError | undefined>;

const ARGUMENT_COUNTS = new Map([
  ['test', [0, 2]],
  ['ignore', [0, 1]],
  ['before', [0, 1]],
  ['after', [0, 1]],
  ['before-module', [0]],
  ['after-module', [0]],
]);

export function secondsSince(start: number): string {
  return `PT${Math.round(performance.now() - start) / 1000}S`;
}

function annotationValues(target: Testable, local: string): readonly Atomic[] | undefined {
  return target.annotations.find(({ name }) => name.uri === UNIT_NAMESPACE && name.local === local)
    ?.values;
}

/** What is wrong with the way that a function is declared for testing. */
function declarationFault(target: Testable): XyliteError | undefined {
  const { annotations, signature, name: functionName = 'A function' } = target;
  const own = annotations.filter(({ name }) => name.uri === UNIT_NAMESPACE);
  if (own.length === 0) return undefined;
  if (annotations.some(({ name }) => name.uri === XQUERY_NAMESPACE && name.local === 'private')) {
    return new XyliteError('unit:private', `${functionName} is for testing, so it must be public.`);
  }
  if (signature.parameters.length > 0) {
    return new XyliteError(
      'unit:no-args',
      `${functionName} is for testing, so it takes no arguments.`,
    );
  }
  const wrong = own.find(({ name, values }, index) => {
    const isRepeated = own.findIndex((other) => other.name.equals(name)) < index;
    const isExpectation = values.length !== 2 || values[0] === 'expected';
    return (
      isRepeated || !isExpectation || !ARGUMENT_COUNTS.get(name.local)?.includes(values.length)
    );
  });
  if (!wrong) return undefined;
  const problem = 'is repeated or has the wrong arguments';
  return new XyliteError('basex:annotation', `%${wrong.name} on ${functionName} ${problem}.`);
}

/** The report for a module that cannot be tested at all. */
export function brokenSuite(name: string, error: XyliteError): SuiteReport {
  const counts = { tests: 0, failures: 0, errors: 1, skipped: 0 };
  const outline = element('testsuite', { name, time: 'PT0S', ...counts }, describeError(error));
  return { outline, counts };
}

export function* runSuite<Target extends Testable>(
  name: string,
  functions: readonly Target[],
): Steps<Target, SuiteReport> {
  const fault = functions.map(declarationFault).find((each) => each !== undefined);
  if (fault) return brokenSuite(name, fault);
  const start = performance.now();
  const counts = { tests: 0, failures: 0, errors: 0, skipped: 0 };
  const annotated = (local: string): Target[] =>
    functions.filter((target) => annotationValues(target, local));
  const content: Outline[] = [];
  let moduleError = yield* callAll(annotated('before-module'));
  if (!moduleError) {
    for (const test of annotated('test')) content.push(yield* runCase(test, functions, counts));
    moduleError = yield* callAll(annotated('after-module'));
  }
  if (moduleError) {
    counts.errors++;
    content.push(describeError(moduleError));
  }
  const outline = element('testsuite', { name, time: secondsSince(start), ...counts }, content);
  return { outline, counts };
}

/** Stops at the first error. */
function* callAll<Target>(targets: readonly Target[]): Steps<Target, XyliteError | undefined> {
  for (const target of targets) {
    const error = yield target;
    if (error) return error;
  }
  return undefined;
}

function* runCase<Target extends Testable>(
  test: Target,
  functions: readonly Target[],
  counts: Counts,
): Steps<Target, Outline> {
  const name = test.name?.local;
  counts.tests++;
  const ignored = annotationValues(test, 'ignore');
  if (ignored) {
    counts.skipped++;
    return element('testcase', { name, skipped: String(ignored[0] ?? ''), time: 'PT0S' });
  }
  const start = performance.now();
  // `%unit:before('local:x')` is for that test alone.
  const hooks = (local: string): Target[] =>
    functions.filter((hook) =>
      annotationValues(hook, local)?.every((only) => localPart(String(only)) === name),
    );
  const setUpError = yield* callAll(hooks('before'));
  const error = setUpError ? undefined : yield test;
  const tearDownError = setUpError ? undefined : yield* callAll(hooks('after'));
  const expected = annotationValues(test, 'test')?.[1]?.toString();
  const problem = setUpError
    ? describeError(setUpError)
    : (verdict(error, expected) ?? (tearDownError && describeError(tearDownError)));
  if (problem) counts[problem.name === 'failure' ? 'failures' : 'errors']++;
  return element('testcase', { name, time: secondsSince(start) }, problem);
}

function localPart(name: string): string {
  return name.replace(/^.*[:}]/, '');
}

function verdict(
  error: XyliteError | undefined,
  expected: string | undefined,
): Outline | undefined {
  if (expected === undefined) return error && describeError(error);
  if (!error) return element('failure', {}, element('expected', {}, expected));
  const name = errorName(error);
  const spellings = [String(name), name.expanded, name.local];
  return spellings.includes(expected) ? undefined : describeError(error);
}

function contentOf(item: Item | undefined): Content {
  if (item === undefined || item instanceof XNode) return item;
  return item instanceof FunctionItem ? showItem(item) : String(item);
}

function describeError(error: XyliteError): Outline {
  const { line, column, code, message } = error;
  const value = error instanceof RaisedError ? error.value : undefined;
  const info = element('info', {}, value instanceof XNode ? value : message);
  if (!(error instanceof AssertionFailure)) {
    return element('error', { line, column, type: code }, info);
  }
  const { difference } = error;
  const side = (name: 'returned' | 'expected'): Outline | undefined => {
    const item = difference?.[name];
    if (item === undefined) return difference && element(name);
    return element(name, { item: difference?.position, type: typeOfValue(item) }, contentOf(item));
  };
  return element('failure', { line, column }, side('returned'), side('expected'), info);
}
