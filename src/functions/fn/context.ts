import { TypedString } from '../../xdm/atomic/atomic.js';
import { xs } from '../../xdm/atomic/types.js';
import { builtin, contextual, type Builtin } from '../../xquery/plan/builtin.js';
import { anyUri } from './accessors.js';

export const contextFunctions: Builtin[] = [
  contextual('fn:default-collation() as xs:string', (call) => call.static.defaultCollation),
  builtin('fn:default-language() as xs:language', () => new TypedString(xs.language, 'en')),
  contextual('fn:static-base-uri() as xs:anyURI?', (call) => anyUri(call.static.baseUri)),
  // A browser has no environment variables, and a query in Node is shown none of the process's.
  builtin('fn:environment-variable($name as xs:string) as xs:string?', () => undefined),
  builtin('fn:available-environment-variables() as xs:string*', () => undefined),
];
