import { tick } from '../../../errors/watchdog.js';
import { located, XyliteError, type SourcePosition } from '../../../errors/xylite-error.js';
import type { QName } from '../../../xdm/atomic/atomic.js';
import { describeValue } from '../../../xdm/atomize.js';
import { FunctionItem, type Annotation } from '../../../xdm/function-item.js';
import type { FunctionSignature } from '../../../xdm/sequence-type.js';
import type { Sequence } from '../../../xdm/sequence.js';
import type { UserFunction } from '../../plan/declarations.js';
import { freeVariables, has, USES_FOCUS } from '../../plan/dependencies.js';
import type { Closure, DynamicCall, PartialCall } from '../../plan/expr.js';
import { leaving, tailCall } from '../base/call-stack.js';
import { Frame, type Compiler, type Evaluator } from '../base/compiler.js';
import { convertArguments, converterTo, type Converter } from '../base/convert.js';
import { Routine } from '../base/routine.js';

type SavedFocus = Pick<Frame, 'item' | 'position' | 'size'>;

/** A function that the query defines or refers to, with the variables that it closes over. */
export class ClosureItem extends FunctionItem {
  constructor(
    private readonly expr: Closure,
    readonly routine: Routine,
    private readonly converters: readonly Converter[],
    private readonly captured: readonly Sequence[],
    private readonly focus: SavedFocus | undefined,
  ) {
    super();
  }

  get signature(): FunctionSignature {
    return this.expr.signature;
  }

  override get name(): QName | undefined {
    return this.expr.name;
  }

  override get annotations(): readonly Annotation[] {
    return this.expr.annotations;
  }

  override get updating(): boolean {
    return this.expr.updating;
  }

  /** The declared function that this item refers to, if any. */
  get declaration(): UserFunction | undefined {
    return this.expr.declaration;
  }

  enter(args: Sequence[]): Frame {
    const { captured, focus } = this;
    tick();
    convertArguments(args, this.converters);
    const frame = new Frame(this.routine.slotCount);
    const { slots } = frame;
    for (let index = 0; index < args.length; index++) slots[index] = args[index];
    for (let index = 0; index < captured.length; index++)
      slots[args.length + index] = captured[index];
    return focus ? Object.assign(frame, focus) : frame;
  }

  call(args: Sequence[]): Sequence {
    return this.routine.run(this.enter(args));
  }
}

export function compileClosure(expr: Closure, compiler: Compiler): Evaluator {
  const captured = [...freeVariables(expr)];
  const sources = captured.map((variable) => compiler.slotOf(variable));
  const routine = new Routine(
    expr.body,
    [...expr.parameters, ...captured],
    compiler.runtime.newCompiler(),
  );
  const converters = expr.parameters.map(({ name, type }) =>
    converterTo(type, `The argument $${name} of ${expr.name ?? 'the function'}`),
  );
  const needsFocus = expr.keepsFocus && has(expr.body, USES_FOCUS);
  return ({ slots, item, position, size }) =>
    new ClosureItem(
      expr,
      routine,
      converters,
      sources.map((slot) => slots[slot]),
      needsFocus ? { item, position, size } : undefined,
    );
}

function requireFunction(value: Sequence, arity: number, position: SourcePosition): FunctionItem {
  if (!(value instanceof FunctionItem)) {
    throw new XyliteError(
      'XPTY0004',
      `Only a function, a map or an array can be called, not ${describeValue(value)}.`,
      position,
    );
  }
  if (value.arity === arity) return value;
  throw new XyliteError(
    'XPTY0004',
    `The function takes ${value.arity} argument(s), but is given ${arity}.`,
    position,
  );
}

export function compileDynamicCall(
  expr: DynamicCall,
  compiler: Compiler,
  inTailPosition: boolean,
): Evaluator {
  const { position, updating } = expr;
  const callee = compiler.value(expr.callee);
  const args = expr.args.map((arg) => compiler.value(arg));
  const site = { name: `function#${args.length}`, ...position };
  return (frame) => {
    const target = requireFunction(callee(frame), args.length, position);
    if (target.updating && updating === false) {
      throw new XyliteError(
        'XUDY0038',
        'An updating function must be called with "invoke updating".',
        position,
      );
    }
    const values = valuesOf(args, frame);
    if (!(target instanceof ClosureItem)) {
      try {
        return target.call(values);
      } catch (error) {
        throw located(error, position);
      }
    }
    let inner: Frame;
    try {
      inner = target.enter(values);
    } catch (error) {
      throw target.name ? located(error, position) : leaving(error, site);
    }
    if (inTailPosition) return tailCall(target.routine, inner, site);
    if (!target.name) return target.routine.run(inner, site);
    try {
      return target.routine.run(inner);
    } catch (error) {
      throw located(error, position);
    }
  };
}

/** The common arities get a literal, which V8 allocates in place. */
function valuesOf(args: readonly Evaluator[], frame: Frame): Sequence[] {
  if (args.length === 1) return [args[0](frame)];
  if (args.length === 2) return [args[0](frame), args[1](frame)];
  return args.map((arg) => arg(frame));
}

/** A function with some of its arguments given. */
class PartialFunction extends FunctionItem {
  readonly signature: FunctionSignature;

  constructor(
    private readonly target: FunctionItem,
    private readonly given: readonly Sequence[],
    private readonly placeholders: readonly number[],
  ) {
    super();
    const { parameters, result } = target.signature;
    this.signature = { parameters: placeholders.map((index) => parameters[index]), result };
  }

  override get updating(): boolean {
    return this.target.updating;
  }

  call(args: Sequence[]): Sequence {
    const all = [...this.given];
    this.placeholders.forEach((place, index) => (all[place] = args[index]));
    return this.target.call(all);
  }
}

export function compilePartialCall(expr: PartialCall, compiler: Compiler): Evaluator {
  const { position } = expr;
  const callee = compiler.value(expr.callee);
  const args = expr.args.map((arg) => arg && compiler.value(arg));
  const placeholders = args.flatMap((arg, index) => (arg ? [] : index));
  return (frame) => {
    const target = requireFunction(callee(frame), args.length, position);
    try {
      const { parameters } = target.signature;
      const given = args.map(
        (arg, index) =>
          arg &&
          converterTo(parameters[index], `Argument ${index + 1} of the function`)(arg(frame)),
      );
      return new PartialFunction(target, given, placeholders);
    } catch (error) {
      throw located(error, position);
    }
  };
}
