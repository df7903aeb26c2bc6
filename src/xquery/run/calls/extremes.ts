import { located } from '../../../errors/xylite-error.js';
import { appendItems, sequenceOf, type Item, type Sequence } from '../../../xdm/sequence.js';
import type { Call } from '../../plan/builtin.js';
import type { BuiltinCall, Expr } from '../../plan/expr.js';
import type { Compiler, Evaluator, Frame } from '../base/compiler.js';
import { Operand } from '../base/operand.js';
import { compileTuples, isLoop, type Stage } from '../flwor/flwor.js';
import { compileCallArgument } from './builtin-calls.js';

/** The values of `min` or `max` so far. Integers at their start need no list. */
class Contest {
  best: number | undefined = undefined;
  items: Item[] | undefined = undefined;

  constructor(private readonly wantsGreatest: boolean) {}

  add(value: Sequence): void {
    const { best } = this;
    if (value === undefined) return;
    if (typeof value !== 'number' || this.items)
      appendItems((this.items ??= best === undefined ? [] : [best]), value);
    else if (best === undefined || value > best === this.wantsGreatest) this.best = value;
  }
}

/** `min` or `max` over loops and lists, such as `max((0, for … return …))`. */
export function compileExtreme(expr: BuiltinCall, compiler: Compiler): Evaluator | undefined {
  const { callee, args, position } = expr;
  const [input] = args;
  if (args.length > 1 || (input.kind !== 'sequence' && !isLoop(input))) return undefined;
  const operands = input.kind === 'sequence' ? input.operands : [input];
  const parts = operands.map((operand) => compileEntrants(operand, compiler));
  const wantsGreatest = callee.builtin.name === 'fn:max';
  const body = callee.builtin.body as (call: Call, items: Sequence) => Sequence;
  const callOf = compileCallArgument(expr, compiler);
  return (frame) => {
    const contest = new Contest(wantsGreatest);
    for (let index = 0; index < parts.length; index++) {
      const part = parts[index];
      if (typeof part === 'function') part(frame, contest);
      else contest.add(part.get(frame));
    }
    if (!contest.items) return contest.best;
    try {
      return body(callOf(frame), sequenceOf(contest.items));
    } catch (error) {
      throw located(error, position);
    }
  };
}

function compileEntrants(expr: Expr, compiler: Compiler): Operand | Stage<Contest> {
  if (!isLoop(expr)) return new Operand(expr, compiler);
  const result = new Operand(expr.result, compiler);
  return compileTuples(expr, compiler, false, (frame: Frame, contest: Contest) => {
    contest.add(result.get(frame));
    return false;
  });
}
