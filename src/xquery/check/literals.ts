import type { Atomic } from '../../xdm/atomic/atomic.js';
import { cast } from '../../xdm/atomic/cast.js';
import { xs } from '../../xdm/atomic/types.js';
import type * as Ast from '../syntax/ast.js';

export function literalValue({ type, text }: Ast.Literal): Atomic {
  return type === 'string' ? text : cast(text, xs[type]);
}
