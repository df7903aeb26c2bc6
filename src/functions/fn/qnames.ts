import { XyliteError } from '../../errors/xylite-error.js';
import { QName, TypedString } from '../../xdm/atomic/atomic.js';
import { quoted } from '../../xdm/atomic/cast-errors.js';
import { splitQName } from '../../xdm/atomic/lexical.js';
import { xs } from '../../xdm/atomic/types.js';
import type { XNode } from '../../xdm/node.js';
import { builtin, type Builtin } from '../../xquery/plan/builtin.js';
import { namespacesOf } from './nodes.js';

function partsOf(lexical: string): { prefix: string; local: string } {
  const parts = splitQName(lexical);
  if (parts === undefined) throw new XyliteError('FOCA0002', `${quoted(lexical)} is no QName.`);
  return parts;
}

function createQName(uri: string | undefined, lexical: string): QName {
  const { prefix, local } = partsOf(lexical);
  if (prefix !== '' && !uri) {
    throw new XyliteError('FOCA0002', `${quoted(lexical)} has a prefix, so it needs a namespace.`);
  }
  return new QName(uri ?? '', local, prefix);
}

function resolveQName(lexical: string | undefined, element: XNode): QName | undefined {
  if (lexical === undefined) return undefined;
  const { prefix, local } = partsOf(lexical);
  const uri = namespacesOf(element).get(prefix) ?? '';
  if (prefix !== '' && uri === '') {
    throw new XyliteError('FONS0004', `The prefix '${prefix}' is not in scope on the element.`);
  }
  return new QName(uri, local, prefix);
}

export const qnameFunctions: Builtin[] = [
  builtin('fn:QName($paramURI as xs:string?, $paramQName as xs:string) as xs:QName', createQName),
  builtin(
    'fn:resolve-QName($qname as xs:string?, $element as element()) as xs:QName?',
    resolveQName,
  ),
  builtin('fn:prefix-from-QName($arg as xs:QName?) as xs:NCName?', (arg) =>
    arg?.prefix ? new TypedString(xs.NCName, arg.prefix) : undefined,
  ),
  builtin(
    'fn:local-name-from-QName($arg as xs:QName?) as xs:NCName?',
    (arg) => arg && new TypedString(xs.NCName, arg.local),
  ),
  builtin(
    'fn:namespace-uri-from-QName($arg as xs:QName?) as xs:anyURI?',
    (arg) => arg && new TypedString(xs.anyURI, arg.uri),
  ),
];
