/** Functions that look into the running program, or load another. */
import { XyliteError } from '../../errors/xylite-error.js';
import { extensionAdvice } from '../../registry/missing-extension.js';
import { stringOf, type Atomic, type QName } from '../../xdm/atomic/atomic.js';
import { xs } from '../../xdm/atomic/types.js';
import { MapBuilder, XMap } from '../../xdm/map.js';
import {
  ANY_ITEM,
  ANY_SEQUENCE,
  atomicItem,
  one,
  optional,
  zeroOrMore,
  type SequenceType,
} from '../../xdm/sequence-type.js';
import { toArray, type Sequence } from '../../xdm/sequence.js';
import type { Resolver } from '../../xquery/context/dynamic-context.js';
import { builtin, contextual, type Builtin, type Call } from '../../xquery/plan/builtin.js';
import type { RunningProgram } from '../../xquery/plan/running-program.js';
import { compileQuery, type CompiledQuery } from '../../xquery/query.js';
import { converterTo } from '../../xquery/run/base/convert.js';

export const programFunctions: Builtin[] = [
  // The checker turns calls of these two into plan nodes; here they get their signatures.
  contextual('fn:position() as xs:integer', (call) => call.focus.position, { focus: true }),
  contextual('fn:last() as xs:integer', (call) => call.focus.size, { focus: true }),
  contextual(
    'fn:function-lookup($name as xs:QName, $arity as xs:integer) as function(*)?',
    (call, name, arity) =>
      arity < 0
        ? undefined
        : call.runtime.findFunction(name, Number(arity), call.static, call.focus),
    { focus: true },
  ),
  contextual(
    'fn:load-xquery-module($module-uri as xs:string, $options? as map(*)) as map(*)',
    (call, namespace, options) => loadModule(call, namespace, options ?? XMap.EMPTY),
    { constructs: true },
  ),
  // The specification's answer for a processor without XSLT.
  builtin('fn:transform($options as map(*)) as map(*)', () => {
    throw new XyliteError('FOXT0004', extensionAdvice('xslt', 'fn:transform'));
  }),
];

const BY_QNAME = one({ kind: 'map', key: xs.QName, value: ANY_SEQUENCE });

function loadModule(call: Call, namespace: string, options: XMap): XMap {
  if (namespace === '')
    throw new XyliteError('FOQM0001', 'The namespace of a module cannot be empty.');
  const option = (name: string, type: SequenceType): Sequence =>
    options.has(name) ? converterTo(type, `The option ${name}`)(options.get(name)) : undefined;
  const version = option('xquery-version', one(atomicItem(xs.decimal)));
  if (version !== undefined && Number(String(version)) > (call.static.version ? 4 : 3.1)) {
    throw new XyliteError('FOQM0006', `XQuery ${String(version)} is not supported.`);
  }
  option('vendor-options', BY_QNAME);
  const locations = toArray(option('location-hints', zeroOrMore(atomicItem(xs.string)))).map(
    String,
  );
  const context = option('context-item', optional(ANY_ITEM));
  const variables = new Map<string, Sequence>();
  (option('variables', BY_QNAME) as XMap | undefined)?.forEach((value, name) =>
    variables.set((name as QName).expanded, value),
  );
  const content = call.static.version && option('content', optional(atomicItem(xs.string)));
  const query = compileImport(
    call,
    namespace,
    locations,
    content === undefined ? content : stringOf(content as Atomic),
  );
  try {
    return exportsOf(query.instantiate(call.dynamic, { context, variables }), namespace);
  } catch (error) {
    if (!(error instanceof XyliteError) || error.code !== 'XPTY0004') throw error;
    throw new XyliteError('FOQM0005', error.message, undefined, { cause: error });
  }
}

/** `source` is the module's text, if the caller has it. */
function compileImport(
  call: Call,
  namespace: string,
  locations: readonly string[],
  source: string | undefined,
): CompiledQuery {
  const quoted = (text: string): string =>
    `"${text.replaceAll('&', '&amp;').replaceAll('"', '&quot;')}"`;
  const hints = locations.length > 0 ? ` at ${locations.map(quoted).join(', ')}` : '';
  const outer = call.dynamic.resolver;
  const { baseUri } = call.static;
  const module: Resolver['module'] = (wanted, at) =>
    source !== undefined && wanted === namespace
      ? [{ source, uri: baseUri }]
      : (outer.module?.(wanted, at) ?? []);
  const resolver = source === undefined ? outer : { module };
  const options = { ...call.runtime.options, resolver, variables: [], baseUri };
  try {
    return compileQuery(`import module ${quoted(namespace)}${hints}; ()`, options);
  } catch (error) {
    if (!(error instanceof XyliteError) || !/^X[PQU]ST/.test(error.code)) throw error;
    const code = error.code === 'XQST0059' && error.uri === undefined ? 'FOQM0002' : 'FOQM0003';
    throw new XyliteError(code, `The module cannot be loaded: ${error.message}`, undefined, {
      cause: error,
    });
  }
}

function exportsOf(runtime: RunningProgram, namespace: string): XMap {
  const variables = new MapBuilder();
  const functions = new MapBuilder();
  for (const module of runtime.program.modules.filter((each) => each.namespace === namespace)) {
    for (const global of module.globals.filter(({ isPrivate }) => !isPrivate)) {
      variables.set(global.name, runtime.cellOf(global).get(global.position));
    }
    for (const declared of module.functions.filter(({ isPrivate }) => !isPrivate)) {
      const { name, parameters, defaults = [] } = declared;
      let byArity = (functions.get(name) as XMap | undefined) ?? XMap.EMPTY;
      for (let arity = parameters.length - defaults.length; arity < parameters.length; arity++)
        byArity = byArity.put(arity, runtime.findFunction(name, arity, module.static));
      functions.set(name, byArity.put(parameters.length, runtime.functionItemOf(declared)));
    }
  }
  return XMap.ofDistinct(['variables', variables.build(), 'functions', functions.build()]);
}
