import { ATTRIBUTE, ELEMENT } from '../../table/kinds.js';
import { QName, TypedString } from '../../xdm/atomic/atomic.js';
import { xs } from '../../xdm/atomic/types.js';
import { atomize, stringValueOf } from '../../xdm/atomize.js';
import { baseUriOf, documentUriOf } from '../../xdm/base-uri.js';
import { XNode } from '../../xdm/node.js';
import { builtin, type Builtin } from '../../xquery/plan/builtin.js';

const ON_CONTEXT = { contextDefault: true };

export function anyUri(uri: string | undefined): TypedString | undefined {
  return uri === undefined ? undefined : new TypedString(xs.anyURI, uri);
}

function nodeName(node: XNode | undefined): QName | undefined {
  if (!node) return undefined;
  const { uri, local, prefix } = node.name;
  return local === '' ? undefined : new QName(uri, local, prefix);
}

function namespaceUri(node: XNode | undefined): string {
  return node?.kind === ELEMENT || node?.kind === ATTRIBUTE ? node.name.uri : '';
}

export const accessorFunctions: Builtin[] = [
  builtin('fn:node-name($arg? as node()?) as xs:QName?', nodeName, ON_CONTEXT),
  builtin(
    'fn:nilled($arg? as node()?) as xs:boolean?',
    (node) => (node?.kind === ELEMENT ? false : undefined),
    ON_CONTEXT,
  ),
  builtin(
    'fn:string($arg? as item()?) as xs:string',
    (item) => (item === undefined ? '' : stringValueOf(item)),
    ON_CONTEXT,
  ),
  builtin(
    'fn:data($arg? as item()*) as xs:anyAtomicType*',
    (items) => (items instanceof XNode ? items.typedValue() : atomize(items)),
    ON_CONTEXT,
  ),
  builtin(
    'fn:base-uri($arg? as node()?) as xs:anyURI?',
    (node) => node && anyUri(baseUriOf(node)),
    ON_CONTEXT,
  ),
  builtin(
    'fn:document-uri($arg? as node()?) as xs:anyURI?',
    (node) => node && anyUri(documentUriOf(node)),
    ON_CONTEXT,
  ),
  builtin('fn:name($arg? as node()?) as xs:string', (node) => node?.name.lexical ?? '', ON_CONTEXT),
  builtin(
    'fn:local-name($arg? as node()?) as xs:string',
    (node) => node?.name.local ?? '',
    ON_CONTEXT,
  ),
  builtin(
    'fn:namespace-uri($arg? as node()?) as xs:anyURI',
    (node) => anyUri(namespaceUri(node)),
    ON_CONTEXT,
  ),
];
