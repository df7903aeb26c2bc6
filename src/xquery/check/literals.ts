import type { Atomic } from '../../xdm/atomic/atomic.js';
import { cast } from '../../xdm/atomic/cast.js';
import { xs } from '../../xdm/atomic/types.js';
import type * as Ast from '../syntax/ast.js';

const SAFE_DIGITS = 15;

export function literalValue({ type, text }: Ast.Literal): Atomic {
  if (type === 'string') return text;
  return type === 'integer' && text.length <= SAFE_DIGITS ? Number(text) : cast(text, xs[type]);
}
