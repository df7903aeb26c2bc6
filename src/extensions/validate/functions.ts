/** BaseX's functions, and the same three forms for Schematron. */
import {
  builtin,
  contextual,
  element,
  MapBuilder,
  toArray,
  XArray,
  XyliteError,
  type Builtin,
  type Call,
  type Item,
  type Sequence,
  type XMap,
  type XNode,
} from '../../interface/index.js';
import { BrokenSchema, isError, problemText, summaryOf, type Problem } from './base/problem.js';
import { reachOf, sourceOf } from './base/source.js';
import { languageOf, ownValidator, schemaSource, validatorOf } from './languages/languages.js';
import { validationOptions, type ValidationOptions } from './languages/options.js';
import { SchematronValidator } from './schematron/validator.js';

/** A call that gives nothing must still be made. */
const TRAITS = { nondeterministic: true, constructs: true };
const MOST_RAISED = 100;
const LEVEL_NAMES = { warning: 'Warning', error: 'Error', fatal: 'Fatal' };

function problemsIn(
  call: Call,
  inputs: readonly Item[],
  schema: Item | undefined,
  options: ValidationOptions,
): Problem[] {
  const reach = reachOf(call);
  const { type } = options;
  const source = schema === undefined ? undefined : schemaSource(schema, type, reach);
  const given = source && validatorOf(type ?? languageOf(source), source, reach, options);
  return inputs.flatMap((input) => {
    const document = sourceOf(input, reach);
    return (given ?? ownValidator(type, document, reach)).check(document);
  });
}

/** As in BaseX, the faults of a schema count as problems. */
function orFaults(find: () => Problem[]): readonly Problem[] {
  try {
    return find();
  } catch (error) {
    if (error instanceof BrokenSchema) return error.faults;
    throw error;
  }
}

function raise(problems: readonly Problem[]): undefined {
  if (!problems.some(isError)) return undefined;
  const error = new XyliteError('validate:error', `Validation failed: ${summaryOf(problems)}`);
  error.problems = problems.slice(0, MOST_RAISED).map(({ node, ...problem }) => problem);
  throw error;
}

function report(problems: readonly Problem[]): XNode {
  const messages = problems.map(({ level, line, column, uri: url, message }) =>
    element('message', { level: LEVEL_NAMES[level], line, column, url }, message),
  );
  const status = element('status', {}, problems.some(isError) ? 'invalid' : 'valid');
  return element('report', {}, status, messages).toNode();
}

/** `validate:NAME` raises an error, `-info` gives strings, and `-report` an element. */
function threeForms<Rest extends unknown[]>(
  name: string,
  parameters: string,
  find: (call: Call, input: Item, ...rest: Rest) => Problem[],
): Builtin[] {
  const forms: [string, string, (problems: readonly Problem[]) => Sequence][] = [
    ['', 'empty-sequence()', raise],
    ['-info', 'xs:string*', (problems) => problems.map(problemText)],
    ['-report', 'element(report)', report],
  ];
  return forms.map(([ending, result, present]) => {
    const signature = `validate:${name}${ending}($input as item(), ${parameters}) as ${result}`;
    const body = (call: Call, ...args: unknown[]): Sequence =>
      present(orFaults(() => find(call, ...(args as [Item, ...Rest]))));
    return contextual(signature, body, TRAITS);
  });
}

/** Java's features, which are named by addresses, have no counterparts. Schemas are always cached. */
function checkFeatures(features: XMap | undefined): void {
  features?.forEach((_, key) => {
    if (/^(cache$|https?:)/.test(String(key))) return;
    throw new BrokenSchema([{ level: 'fatal', message: `The feature '${key}' is unknown.` }]);
  });
}

/** The address of a database or of a folder stands for its documents. */
function documentsAt({ dynamic }: Call, input: Item): readonly Item[] {
  if (typeof input !== 'string' || /^\s*<|^\ufeff|^$|\.\./.test(input)) return [input];
  const stored = dynamic.resolver.collection?.(input);
  const documents = toArray(stored?.items);
  const isFolder = stored !== undefined && /^\/?[^/]+$|\/$/.test(input);
  return documents.length > 0 || isFolder ? documents : [input];
}

function asMap(problem: Problem): XMap {
  const map = new MapBuilder();
  for (const [name, value] of Object.entries(problem)) {
    if (value !== undefined) map.set(name, Array.isArray(value) ? new XArray(value) : value);
  }
  return map.build();
}

export const validateFunctions: Builtin[] = [
  ...threeForms('dtd', '$schema? as xs:string?', (call, input, schema?: string) =>
    problemsIn(call, [input], schema, { type: 'dtd' }),
  ),
  ...threeForms(
    'xsd',
    '$schema? as item(), $features? as map(*)',
    (call, input, schema?: Item, features?: XMap) => {
      checkFeatures(features);
      return problemsIn(call, [input], schema, { type: 'xsd' });
    },
  ),
  ...threeForms(
    'rng',
    '$schema as item(), $compact? as xs:boolean',
    (call, input, schema: Item, compact?: boolean) =>
      problemsIn(call, [input], schema, { type: compact ? 'rnc' : 'rng' }),
  ),
  ...threeForms(
    'schematron',
    '$schema as item(), $options? as map(*)?',
    (call, input, schema: Item, given?: XMap) =>
      problemsIn(call, [input], schema, {
        ...validationOptions(given, 'validate:schematron'),
        type: 'schematron',
      }),
  ),
  contextual(
    'validate:schematron-svrl($input as item(), $schema as item(), $options? as map(*)?) as element()',
    (call, input, schema, given) => {
      const reach = reachOf(call);
      const options = validationOptions(given, 'validate:schematron-svrl');
      return new SchematronValidator(sourceOf(schema, reach), reach, options).svrl(
        sourceOf(input, reach),
      );
    },
    TRAITS,
  ),
  contextual(
    'validate:problems($inputs as item()*, $schema? as item()?, $options? as map(*)?) as map(*)*',
    (call, inputs, schema, given) =>
      problemsIn(
        call,
        toArray(inputs).flatMap((input) => documentsAt(call, input)),
        schema,
        validationOptions(given, 'validate:problems'),
      ).map(asMap),
    TRAITS,
  ),
  builtin('validate:xsd-processor() as xs:string', () => 'libxml2'),
  builtin('validate:xsd-version() as xs:string', () => '1.0'),
];
