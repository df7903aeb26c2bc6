/** `request:` and `rest:`, about the request that is being served. */
import {
  cast,
  childElements,
  contextual,
  copyTree,
  detachedValue,
  lengthOf,
  parseXmlDocument,
  withLegalCharacters,
  XNode,
  xs,
  type Builtin,
  type Call,
  type Sequence,
} from '../../../interface/index.js';
import { currentExchange, type Exchange } from '../site/exchange.js';

const TRAITS = { nondeterministic: true, constructs: true } as const;

const exchangeOf = ({ dynamic }: Call): Exchange => dynamic.get(currentExchange);

function property(
  signature: `${string}() as ${string}`,
  read: (of: Exchange) => Sequence,
): Builtin {
  return contextual(signature, (call) => read(exchangeOf(call)), TRAITS);
}

function parameter(exchange: Exchange, name: string): Sequence {
  return [...exchange.queryValues(name), ...(exchange.form.fields.get(name) ?? [])];
}

function parameterNames({ target, form }: Exchange): string[] {
  const inQuery = Array.from(target.url.searchParams.keys(), (name) => withLegalCharacters(name));
  return [...new Set([...inQuery, ...form.fields.keys()])];
}

function orElse(value: Sequence, fallback: Sequence): Sequence {
  return lengthOf(value) > 0 ? value : fallback;
}

function portOf({ target: { url } }: Exchange): number {
  return Number(url.port || (url.protocol === 'https:' ? 443 : 80));
}

function uriOf({ target: { url } }: Exchange): Sequence {
  return cast(url.origin + url.pathname, xs.anyURI);
}

function baseUriOf({ target, contextPath }: Exchange): string {
  return target.url.origin + contextPath;
}

function wadlOf(exchange: Exchange): XNode {
  const markup = exchange.application.describe(baseUriOf(exchange));
  const [{ table, pre }] = childElements(parseXmlDocument(markup));
  return new XNode(copyTree(table, pre), 0);
}

/** Through the journal, so that a query which starts again does not see what it set before. */
function withAttributes<T>(call: Call, key: string, use: (all: Exchange['attributes']) => T): T {
  const { attributes } = exchangeOf(call);
  return call.dynamic.journal.recall(`request:${key}`, () => use(attributes));
}

const LOOPBACK = '127.0.0.1';
const remoteAddress = ({ request }: Exchange): string => request.connection?.address ?? LOOPBACK;

export const requestFunctions: Builtin[] = [
  property('request:method() as xs:string', ({ request }) => request.method),
  property('request:scheme() as xs:string', ({ target }) => target.url.protocol.slice(0, -1)),
  property('request:hostname() as xs:string', ({ target }) => target.url.hostname),
  property('request:port() as xs:integer', portOf),
  property('request:path() as xs:string', ({ target }) => target.url.pathname),
  property(
    'request:query() as xs:string?',
    ({ target }) => target.url.search.slice(1) || undefined,
  ),
  property('request:uri() as xs:anyURI', uriOf),
  property('request:context-path() as xs:string', ({ contextPath }) => contextPath),
  property(
    'request:address() as xs:string',
    ({ request }) => request.connection?.localAddress ?? LOOPBACK,
  ),
  property('request:remote-hostname() as xs:string', remoteAddress),
  property('request:remote-address() as xs:string', remoteAddress),
  property('request:remote-port() as xs:integer', ({ request }) => request.connection?.port ?? 0),
  property('request:parameter-names() as xs:string*', parameterNames),
  contextual(
    'request:parameter($name as xs:string, $default? as item()*) as item()*',
    (call, name, fallback) => orElse(parameter(exchangeOf(call), name), fallback),
    TRAITS,
  ),
  property('request:header-names() as xs:string*', ({ request }) => Object.keys(request.headers)),
  contextual(
    'request:header($name as xs:string, $default? as xs:string) as xs:string?',
    (call, name, fallback) => exchangeOf(call).header(name) ?? fallback,
    TRAITS,
  ),
  property('request:cookie-names() as xs:string*', ({ cookies }) => [...cookies.keys()]),
  contextual(
    'request:cookie($name as xs:string, $default? as xs:string) as xs:string?',
    (call, name, fallback) => exchangeOf(call).cookies.get(name) ?? fallback,
    TRAITS,
  ),
  contextual(
    'request:attribute-names() as xs:string*',
    (call) => withAttributes(call, 'names', (all) => [...all.keys()]),
    TRAITS,
  ),
  contextual(
    'request:attribute($name as xs:string, $default? as item()*) as item()*',
    (call, name, fallback) =>
      orElse(
        withAttributes(call, `get ${name}`, (all) => all.get(name)),
        fallback,
      ),
    TRAITS,
  ),
  contextual(
    'request:set-attribute($name as xs:string, $value as item()*) as empty-sequence()',
    (call, name, value) => {
      const kept = detachedValue(value, 'request:attribute');
      return withAttributes(call, `set ${name}`, (all) => void all.set(name, kept));
    },
    TRAITS,
  ),
  property('rest:base-uri() as xs:anyURI', (exchange) => cast(baseUriOf(exchange), xs.anyURI)),
  property('rest:uri() as xs:anyURI', uriOf),
  property('rest:wadl() as element()', wadlOf),
  contextual(
    'rest:init($update? as xs:boolean) as empty-sequence()',
    (call) => void exchangeOf(call).application.forget(),
    TRAITS,
  ),
];
