import { CODEPOINT, CODEPOINT_URI, resolveCollation } from '../../xdm/atomic/collation.js';
import type { Collation } from '../../xdm/atomic/collation.js';
import type { Call } from '../../xquery/plan/builtin.js';

/** The collation that an argument names, or the default one. */
export function collationOf(call: Call, uri: string | undefined): Collation {
  const chosen = uri ?? call.static.defaultCollation;
  return chosen === CODEPOINT_URI ? CODEPOINT : resolveCollation(chosen, call.static.baseUri);
}
