import { tick } from '../../../errors/watchdog.js';
import { isMany, itemAt, type Sequence } from '../../../xdm/sequence.js';
import type { Expr } from '../../plan/expr.js';
import type { Compiler, Producer, Sink } from './compiler.js';

export function produceItems(sequence: Sequence, sink: Sink): boolean {
  if (sequence === undefined) return false;
  if (!isMany(sequence)) return sink(sequence);
  const { length } = sequence;
  for (let index = 0; index < length; index++) {
    tick();
    if (sink(itemAt(sequence, index))) return true;
  }
  return false;
}

/** Computes the whole value, and then hands its items over. */
export function produceValue(expr: Expr, compiler: Compiler): Producer {
  const evaluate = compiler.value(expr);
  return (frame, sink) => produceItems(evaluate(frame), sink);
}
