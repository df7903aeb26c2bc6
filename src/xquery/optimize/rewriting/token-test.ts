import { CODEPOINT, CODEPOINT_URI } from '../../../xdm/atomic/collation.js';
import { xs } from '../../../xdm/atomic/types.js';
import { ANY_NODE, atomicItem, one } from '../../../xdm/sequence-type.js';
import { standardCall } from '../../check/calls.js';
import { coerced, isCallOf } from '../../plan/build.js';
import type { Compare, Expr } from '../../plan/expr.js';
import { yieldsNodes } from '../../plan/static-type.js';

/** `contains-token(K, T)` → `K ! tokenize(.) = normalize-space(T)`, which an index or a join serves. */
export function tokenTestAsComparison(expr: Expr): Compare | undefined {
  if (expr.kind !== 'builtin-call' || !isCallOf(expr, 'fn:contains-token')) return undefined;
  const { args, position } = expr;
  const [key, token] = args;
  const isByCodepoint = args.length === 2 && expr.static.defaultCollation === CODEPOINT_URI;
  if (!isByCodepoint || !yieldsNodes(key)) return undefined;
  const call = (name: string, argument: Expr): Expr =>
    standardCall(name, [argument], expr.static, position);
  const each = call('tokenize', { kind: 'context', type: one(ANY_NODE), position });
  const role = 'The argument $token of fn:contains-token';
  return {
    kind: 'general-comparison',
    operator: 'eq',
    left: { kind: 'simple-map', input: key, each, position },
    right: call('normalize-space', coerced('convert', token, one(atomicItem(xs.string)), role)),
    collation: CODEPOINT,
    static: expr.static,
    position,
  };
}
