import { watched } from '../errors/watchdog.js';
import { parseXmlDocument } from '../formats/xml/parse.js';
import { checkOptionDeclaration } from '../catalog/options.js';
import type { Sequence } from '../xdm/sequence.js';
import { Access } from '../xquery/context/access.js';
import { DynamicContext } from '../xquery/context/dynamic-context.js';
import { guarded } from '../xquery/context/guarded.js';
import { compileQuery } from '../xquery/query.js';
import { applyPendingUpdates, pendingUpdates } from '../xquery/update/pending-updates.js';
import { readValue } from './handles.js';
import { noteUpdate } from './held-value.js';
import { libraryWith } from './javascript-library.js';
import {
  checkOptions,
  EVALUATE_OPTION_TYPES,
  invalidArgument,
  PARSE_OPTION_TYPES,
  stringEntries,
  type EvaluateOptions,
  type ParseXmlOptions,
} from './options.js';
import { adaptResolver } from './resolver.js';
import { Result } from './result.js';
import { XmlNode } from './xml-node.js';
import { deadline } from './deadline.js';
import type { ExtensionSet } from './extension-set.js';

export function parseXmlWith(
  extensions: ExtensionSet,
  input: string | Uint8Array,
  options: ParseXmlOptions,
): XmlNode {
  if (typeof input !== 'string' && !ArrayBuffer.isView(input)) {
    throw invalidArgument('parseXml takes a string or a Uint8Array.');
  }
  checkOptions(options, PARSE_OPTION_TYPES);
  const parse = (): XmlNode => new XmlNode(parseXmlDocument(input, options), 'current');
  return extensions.run(() => guarded(parse));
}

export function evaluateWith(
  extensions: ExtensionSet,
  query: string,
  options: EvaluateOptions,
): Result {
  if (typeof query !== 'string') throw invalidArgument('The query must be a string.');
  checkOptions(options, EVALUATE_OPTION_TYPES);
  const { timeout } = options;
  const job = (): Result => extensions.run(() => guarded(() => run(extensions, query, options)));
  return timeout === undefined ? job() : watched(deadline(timeout), job);
}

function run({ library, plans }: ExtensionSet, text: string, options: EvaluateOptions): Result {
  const variables = new Map<string, Sequence>();
  for (const [name, value] of Object.entries(options.variables ?? {})) {
    variables.set(name, readValue(value, `$${name}`));
  }
  const context = readValue(options.context, 'The context');
  const access = new Access();
  const resolver = adaptResolver(options.resolver ?? {}, access);
  const query = compileQuery(text, {
    library: libraryWith(library, options.functions),
    cache: plans,
    resolver,
    namespaces: new Map(stringEntries(options.namespaces, 'Namespace URIs')),
    variables: [...variables.keys()],
    baseUri: options.baseUri,
    defaultCollation: options.defaultCollation,
    strict: options.strict,
    version: options.version,
    optimize: options.optimize,
    checkOption: options.strict
      ? undefined
      : (name, value) => checkOptionDeclaration({ name, value }),
  });
  const dynamic = new DynamicContext({ resolver, access, trace: options.trace });
  let value = query.run(dynamic, { context, variables });
  if (dynamic.peek(pendingUpdates)) {
    noteUpdate();
    value = applyPendingUpdates(dynamic, value);
  }
  return new Result(value, query.outputParameters);
}
