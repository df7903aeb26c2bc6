import { located } from '../../../errors/xylite-error.js';
import { sequenceOf, type Item, type Sequence } from '../../../xdm/sequence.js';
import type { BuiltinCall } from '../../plan/expr.js';
import { typeOf } from '../../plan/static-type.js';
import type { Compiler, Evaluator } from '../base/compiler.js';
import { appendFlwor, isLoop } from '../flwor/flwor.js';
import { appendSimpleMap } from '../paths/paths.js';

const MOST_WAITING = 256;

/** `sum` over a loop adds up as it goes, in the same order, so the items are never all in memory. */
export function compileSum(
  { callee, args, position }: BuiltinCall,
  compiler: Compiler,
): Evaluator | undefined {
  const [input] = args;
  const { kind } = typeOf(input).item;
  // Arrays may hold no value, and a partial sum of 0 could not be added to a duration.
  if (args.length > 1 || (kind !== 'atomic' && kind !== 'node')) return undefined;
  const body = callee.builtin.body as (items: Sequence) => Item;
  const sumOf = (items: Item[]): Item => {
    try {
      return body(sequenceOf(items));
    } catch (error) {
      throw located(error, position);
    }
  };
  const shorten = (items: Item[]): void => {
    if (items.length > MOST_WAITING) items.splice(0, items.length, sumOf(items));
  };
  let append;
  if (isLoop(input)) append = appendFlwor(input, compiler, shorten);
  else if (input.kind === 'simple-map') append = appendSimpleMap(input, compiler, shorten);
  else return undefined;
  return (frame) => {
    const items: Item[] = [];
    append(frame, items);
    return sumOf(items);
  };
}
