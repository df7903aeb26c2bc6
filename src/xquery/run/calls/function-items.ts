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
import { tailCall } from '../base/call-stack.js';
import { Frame, newSlots, type Compiler, type Evaluator } from '../base/compiler.js';
import { converted, converterTo, type Converter } from '../base/convert.js';
import { Operand } from '../base/operand.js';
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

  override get arity(): number {
    return this.converters.length;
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

  /** Whether it holds the focus of the place where it was made. */
  get keepsFocus(): boolean {
    return this.focus !== undefined;
  }

  /** A frame for a call. `all` is needed only if there are more than two arguments. */
  enter(first?: Sequence, second?: Sequence, all?: readonly Sequence[]): Frame {
    const { captured, converters, focus } = this;
    const arity = converters.length;
    tick();
    const slots = newSlots(
      this.routine.slotCount,
      arity > 0 ? converted(first, converters[0]) : undefined,
      arity > 1 ? converted(second, converters[1]) : undefined,
    );
    for (let index = 2; index < arity; index++)
      slots[index] = converted(all?.[index], converters[index]);
    for (let index = 0; index < captured.length; index++) slots[arity + index] = captured[index];
    const frame = new Frame(slots);
    return focus ? Object.assign(frame, focus) : frame;
  }

  call(args: Sequence[]): Sequence {
    return this.routine.run(this.enter(args[0], args[1], args));
  }

  override callOne(first: Sequence): Sequence {
    return this.routine.run(this.enter(first));
  }

  override callTwo(first: Sequence, second: Sequence): Sequence {
    return this.routine.run(this.enter(first, second));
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
  const callee = new Operand(expr.callee, compiler);
  const args = expr.args.map((arg) => new Operand(arg, compiler));
  const arity = args.length;
  const site = { name: `function#${arity}`, ...position };
  const checked = (value: Sequence): FunctionItem => {
    const target = requireFunction(value, arity, position);
    if (!target.updating || updating !== false) return target;
    const message = 'An updating function must be called with "invoke updating".';
    throw new XyliteError('XUDY0038', message, position);
  };
  return (frame) => {
    const value = callee.get(frame);
    const closure = value instanceof ClosureItem ? value : undefined;
    const target = closure?.arity === arity && !closure.updating ? closure : checked(value);
    const all = arity === 0 || arity > 2 ? valuesOf(args, frame) : undefined;
    const first = all ? all[0] : args[0].get(frame);
    const second = arity === 2 ? args[1].get(frame) : all?.[1];
    try {
      if (!closure) {
        if (all) return target.call(all);
        return arity === 1 ? target.callOne(first) : target.callTwo(first, second);
      }
      const inner = closure.enter(first, second, all);
      if (inTailPosition) return tailCall(closure.routine, inner, site);
      // The body of a named function is a call, which reports itself.
      return closure.routine.run(inner, closure.name ? undefined : site);
    } catch (error) {
      throw located(error, position);
    }
  };
}

/** Apart from the call, which would otherwise allocate a scope for the frame every time. */
function valuesOf(args: readonly Operand[], frame: Frame): Sequence[] {
  return args.map((arg) => arg.get(frame));
}

/** A function with some of its arguments given. */
export class PartialFunction extends FunctionItem {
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

  override get annotations(): readonly Annotation[] {
    return this.target.annotations;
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
