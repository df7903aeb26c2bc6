import {
  atomicTypeOf,
  booleanOption,
  choiceOption,
  contextual,
  describeValue,
  element,
  numberOption,
  parseXmlDocument,
  PERMISSIONS,
  QName,
  readOptions,
  stringOption,
  textOf,
  TypedString,
  Untyped,
  XMap,
  xs,
  XyliteError,
  type Atomic,
  type Builtin,
  type Call,
  type CompiledQuery,
  type FunctionItem,
  type Sequence,
  type XNode,
} from '../../../interface/index.js';
import { joinSequences } from '../util/util.js';
import { withPermission, withTimeout } from './confinement.js';
import { compileNested, relocated, sourceAt, type QuerySource } from './nested-query.js';

const EVAL_OPTIONS = {
  permission: choiceOption(...PERMISSIONS),
  timeout: numberOption,
  memory: numberOption,
  'base-uri': stringOption,
  pass: booleanOption,
};

const PARSE_OPTIONS = {
  compile: booleanOption,
  optimize: booleanOption,
  plan: booleanOption,
  'base-uri': stringOption,
  pass: booleanOption,
};

/** An `xs:anyURI` is the address of a query, and a string is the query. */
function sourceOf(call: Call, input: Atomic, baseUri: string | undefined): QuerySource {
  const text = textOf(input);
  if (text === undefined) {
    throw new XyliteError('XPTY0004', `A query is a string or a URI, not ${describeValue(input)}.`);
  }
  const isAddress = atomicTypeOf(input) === xs.anyURI;
  const source = isAddress ? sourceAt(call, text) : { text, baseUri: call.static.baseUri };
  return { ...source, baseUri: baseUri ?? source.baseUri };
}

/** By variable name; the empty name is the context. A key may be `$x` or `{uri}x`. */
function bindingsOf(given: XMap): Map<string, Sequence> {
  const bindings = new Map<string, Sequence>();
  given.forEach((value, key) => {
    const name = key instanceof QName ? key.expanded : String(key);
    bindings.set(name.replace(/^\$/, '').replace(/^\{/, 'Q{'), value);
  });
  return bindings;
}

/** BaseX casts a string to the type that its variable declares. */
function untypeStrings(query: CompiledQuery, variables: Map<string, Sequence>): void {
  for (const { name, declaredType } of query.program.modules[0].globals) {
    const item = declaredType?.item;
    if (item?.kind !== 'atomic' || xs.string.derivesFrom(item.type)) continue;
    for (const key of [String(name), name.expanded]) {
      const value = variables.get(key);
      if (typeof value === 'string') variables.set(key, new Untyped(value));
    }
  }
}

function checkCategory(query: CompiledQuery, mustUpdate: boolean): void {
  const { body } = query.program;
  const isEmpty = body.kind === 'literal' && body.value === undefined;
  if (query.updating === mustUpdate || (mustUpdate && isEmpty)) return;
  const message = mustUpdate
    ? 'The query does not update: run it with xquery:eval.'
    : 'The query updates: run it with xquery:eval-update.';
  throw new XyliteError('xquery:update', message);
}

type Evaluate = (call: Call, query: Atomic, bindings?: XMap, options?: XMap) => Sequence;

function evaluator(owner: string, mustUpdate: boolean): Evaluate {
  return (call, input, bound = XMap.EMPTY, given) => {
    const options = readOptions(given, EVAL_OPTIONS, { owner });
    const { permission = 'admin', timeout = 0, pass = false } = options;
    const source = sourceOf(call, input, options['base-uri']);
    const variables = bindingsOf(bound);
    const context = variables.has('') ? (variables.get('') ?? []) : undefined;
    variables.delete('');
    const run = (): Sequence => {
      const query = compileNested(call, source, { variables: variables.keys() });
      checkCategory(query, mustUpdate);
      untypeStrings(query, variables);
      return query.run(call.dynamic, { context, variables });
    };
    try {
      return withPermission(call.dynamic, permission, () =>
        timeout > 0 ? withTimeout(timeout, run) : run(),
      );
    } catch (error) {
      throw pass ? error : relocated(error);
    }
  };
}

function parse(call: Call, input: Atomic, given: XMap | undefined): XNode {
  const options = readOptions(given, PARSE_OPTIONS, { owner: 'xquery:parse' });
  const compiled = options.compile ?? options.optimize ?? false;
  const source = sourceOf(call, input, options['base-uri']);
  let query: CompiledQuery;
  try {
    query = compileNested(call, source, { allowLibrary: true, optimize: compiled });
  } catch (error) {
    throw options.pass ? error : relocated(error);
  }
  const { updating } = query;
  const steps = (): XNode => parseXmlDocument(query.explain().xml, { stripWhitespace: true });
  const plan =
    options.plan === false ? undefined : element('QueryPlan', { compiled, updating }, steps());
  const { prefix, namespace: uri } = query.program.modules[0];
  if (uri === undefined) return element('MainModule', { updating }, plan).toNode();
  return element('LibraryModule', { prefix, uri }, plan).toNode();
}

/** A worker has one thread, so the functions run one after another. Only their waits overlap. */
function forkJoin({ dynamic }: Call, functions: readonly FunctionItem[]): Sequence {
  for (const each of functions) {
    if (each.arity === 0 && !each.updating) continue;
    const problem = each.updating ? 'updates' : 'takes arguments';
    throw new XyliteError('XPTY0004', `Cannot fork ${describeValue(each)}, as it ${problem}.`);
  }
  return joinSequences(dynamic.journal.together(functions.map((each) => () => each.call([]))));
}

const RUNS_ANYTHING = { nondeterministic: true, constructs: true };
const evaluate = evaluator('xquery:eval', false);

export const xqueryFunctions: Builtin[] = [
  contextual(
    'xquery:eval($query as xs:anyAtomicType, $bindings? as map(*)?, $options? as map(*)?) as item()*',
    evaluate,
    RUNS_ANYTHING,
  ),
  contextual(
    'xquery:eval-update($query as xs:anyAtomicType, $bindings? as map(*)?, $options? as map(*)?) as item()*',
    evaluator('xquery:eval-update', true),
    { ...RUNS_ANYTHING, updating: true },
  ),
  contextual(
    'xquery:invoke($uri as xs:string, $bindings? as map(*)?, $options? as map(*)?) as item()*',
    (call, uri, bindings, options) =>
      evaluate(call, new TypedString(xs.anyURI, uri), bindings, options),
    { ...RUNS_ANYTHING, permission: 'read' },
  ),
  contextual('xquery:parse($query as xs:anyAtomicType, $options? as map(*)?) as element()', parse, {
    constructs: true,
  }),
  contextual('xquery:fork-join($functions as function(*)*) as item()*', forkJoin, RUNS_ANYTHING),
];
