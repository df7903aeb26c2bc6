import { tick } from '../../errors/watchdog.js';
import type { CallSite } from '../../errors/xylite-error.js';
import type { Sequence } from '../../xdm/sequence.js';
import { showName } from '../check/names.js';
import { argumentRole, coerced } from '../plan/build.js';
import type { Expr, InlinedCall, UserCall } from '../plan/expr.js';
import { Frame, type Compiler, type Evaluator, type Writer } from './compiler.js';
import { leaving, tailCall, type Routine } from './routine.js';

function siteOf({ callee, position }: UserCall | InlinedCall): CallSite {
  return { name: `${showName(callee.name)}#${callee.parameters.length}`, ...position };
}

/** Evaluates the arguments into a frame for the callee. */
function compileEntry(
  { callee, args }: UserCall,
  routine: Routine,
  compiler: Compiler,
): (frame: Frame) => Frame {
  const values = args.map((arg, index) =>
    compiler.value(
      coerced('convert', arg, callee.parameters[index].type, argumentRole(callee, index)),
    ),
  );
  return (frame) => {
    const slots = new Array<Sequence>(routine.slotCount);
    for (let index = 0; index < values.length; index++) slots[index] = values[index](frame);
    tick();
    return new Frame(slots);
  };
}

export function compileUserCall(
  expr: UserCall,
  compiler: Compiler,
  inTailPosition: boolean,
): Evaluator {
  const routine = compiler.runtime.routineOf(expr.callee);
  const enter = compileEntry(expr, routine, compiler);
  const site = siteOf(expr);
  if (inTailPosition) return (frame) => tailCall(routine, enter(frame), site);
  return (frame) => {
    const inner = enter(frame);
    try {
      return routine.run(inner);
    } catch (error) {
      throw leaving(error, site);
    }
  };
}

/** Lets the callee write into the caller's tree, so that a recursive rewrite copies nothing. */
export function writeUserCall(expr: UserCall, compiler: Compiler): Writer | undefined {
  if (endsInCall(expr.callee.body)) return undefined;
  const routine = compiler.runtime.routineOf(expr.callee);
  const enter = compileEntry(expr, routine, compiler);
  const site = siteOf(expr);
  return (frame, tree) => {
    const inner = enter(frame);
    try {
      routine.write(inner, tree);
    } catch (error) {
      throw leaving(error, site);
    }
  };
}

/** Whether it may make a tail call, which only an evaluator keeps off the stack. */
function endsInCall(expr: Expr): boolean {
  switch (expr.kind) {
    case 'user-call':
      return !isLoop(expr.callee.body);
    case 'dynamic-call':
      return true;
    case 'if':
      return endsInCall(expr.whenTrue) || endsInCall(expr.whenFalse);
    case 'switch':
      return endsInCall(expr.otherwise) || expr.cases.some(({ result }) => endsInCall(result));
    case 'typeswitch':
      return expr.cases.some(({ result }) => endsInCall(result));
    case 'flwor':
      return !isLoop(expr) && endsInCall(expr.result);
    default:
      return false;
  }
}

/** A body that is a loop ends any chain of tail calls. */
function isLoop(expr: Expr): boolean {
  return (
    expr.kind === 'simple-map' ||
    (expr.kind === 'flwor' && expr.clauses.some(({ kind }) => kind === 'for'))
  );
}

export function compileInlinedCall<Out, Result>(
  expr: InlinedCall,
  body: (frame: Frame, out: Out) => Result,
): (frame: Frame, out: Out) => Result {
  const site = siteOf(expr);
  return (frame, out) => {
    try {
      return body(frame, out);
    } catch (error) {
      throw leaving(error, site);
    }
  };
}
