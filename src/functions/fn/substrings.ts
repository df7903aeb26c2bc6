/** The string functions that take a collation. */
import { Binary } from '../../xdm/atomic/binary.js';
import { CODEPOINT } from '../../xdm/atomic/collation.js';
import { splitOnWhitespace, trimWhitespace } from '../../xdm/atomic/lexical.js';
import { xs } from '../../xdm/atomic/types.js';
import { contextual, type Builtin, type Call } from '../../xquery/plan/builtin.js';
import { collationOf } from '../common/collation-argument.js';

function containsToken(call: Call, texts: readonly string[], token: string, uri?: string): boolean {
  const collation = collationOf(call, uri);
  const wanted = trimWhitespace(token);
  const isWanted = (each: string): boolean => collation.compare(each, wanted) === 0;
  return texts.some(
    (text) =>
      (collation !== CODEPOINT || text.includes(wanted)) && splitOnWhitespace(text).some(isWanted),
  );
}

export const substringFunctions: Builtin[] = [
  contextual(
    'fn:compare($comparand1 as xs:string?, $comparand2 as xs:string?, $collation? as xs:string) as xs:integer?',
    (call, left, right, uri) => {
      const collation = collationOf(call, uri);
      return left === undefined || right === undefined ? undefined : collation.compare(left, right);
    },
  ),
  contextual(
    'fn:collation-key($key as xs:string, $collation? as xs:string) as xs:base64Binary',
    (call, text, uri) =>
      new Binary(xs.base64Binary, collationOf(call, uri).key(text, call.dynamic)),
  ),
  contextual(
    'fn:contains-token($input as xs:string*, $token as xs:string, $collation? as xs:string) as xs:boolean',
    containsToken,
  ),
  contextual(
    'fn:contains($arg1 as xs:string?, $arg2 as xs:string?, $collation? as xs:string) as xs:boolean',
    (call, text = '', part = '', uri) => collationOf(call, uri).contains(text, part),
  ),
  contextual(
    'fn:starts-with($arg1 as xs:string?, $arg2 as xs:string?, $collation? as xs:string) as xs:boolean',
    (call, text = '', part = '', uri) => collationOf(call, uri).startsWith(text, part),
  ),
  contextual(
    'fn:ends-with($arg1 as xs:string?, $arg2 as xs:string?, $collation? as xs:string) as xs:boolean',
    (call, text = '', part = '', uri) => collationOf(call, uri).endsWith(text, part),
  ),
  contextual(
    'fn:substring-before($arg1 as xs:string?, $arg2 as xs:string?, $collation? as xs:string) as xs:string',
    (call, text = '', part = '', uri) =>
      text.slice(0, collationOf(call, uri).find(text, part)?.start ?? 0),
  ),
  contextual(
    'fn:substring-after($arg1 as xs:string?, $arg2 as xs:string?, $collation? as xs:string) as xs:string',
    (call, text = '', part = '', uri) =>
      text.slice(collationOf(call, uri).find(text, part)?.end ?? text.length),
  ),
];
