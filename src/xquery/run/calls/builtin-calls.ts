import { tickForText } from '../../../errors/watchdog.js';
import { located, XyliteError } from '../../../errors/xylite-error.js';
import { stringOf, TypedInteger, type Atomic } from '../../../xdm/atomic/atomic.js';
import { XsDouble } from '../../../xdm/atomic/numeric.js';
import { xs } from '../../../xdm/atomic/types.js';
import { FunctionItem } from '../../../xdm/function-item.js';
import { XNode } from '../../../xdm/node.js';
import type { SequenceType } from '../../../xdm/sequence-type.js';
import {
  firstItem,
  isItemArray,
  RopeList,
  sequenceOf,
  toArray,
  type Item,
  type Sequence,
} from '../../../xdm/sequence.js';
import { isSubtype } from '../../../xdm/type-match.js';
import type { Call, Focus } from '../../plan/builtin.js';
import type { BuiltinCall, Expr } from '../../plan/expr.js';
import { typeOf } from '../../plan/static-type.js';
import type { Compiler, Evaluator, Frame } from '../base/compiler.js';
import { converterTo } from '../base/convert.js';
import { isolated } from '../base/deep-calls.js';
import { Operand } from '../base/operand.js';

/** Gives an argument in the form that `builtin-arguments.ts` promises the body. */
type Argument = (frame: Frame) => unknown;
type Body = (...args: unknown[]) => Sequence;

export function compileArgument(
  expr: Expr,
  type: SequenceType,
  role: string,
  compiler: Compiler,
): Argument {
  const { item } = type;
  const unbox = unboxerFor(type);
  const needsArray = type.max > 1 && item.kind !== 'item';
  const fits =
    isSubtype(typeOf(expr), type) && !(item.kind === 'function' && item.signature && needsArray);
  if (fits && !unbox && !needsArray) return compiler.value(expr);
  const operand = new Operand(expr, compiler);
  const convert = fits ? undefined : converterTo(type, role);
  // A list that comes again is not copied again, and the body may recognise its array.
  let lastList: Sequence;
  let lastItems: readonly Item[] = [];
  const itemsOf = (value: Sequence): readonly Item[] => {
    if (!(value instanceof RopeList)) return toArray(value);
    if (value !== lastList) lastItems = toArray(value);
    lastList = value;
    return lastItems;
  };
  const prepare = (given: Sequence): unknown => {
    try {
      const value = convert ? convert(given) : given;
      if (needsArray) return unbox ? itemsOf(value).map(unbox) : itemsOf(value);
      return unbox && value !== undefined ? unbox(value as Item) : value;
    } catch (error) {
      throw located(error, expr.position);
    }
  };
  if (item.kind === 'item' && type.max === 1) {
    return (frame) => {
      const value = operand.get(frame);
      return value instanceof XNode || typeof value === 'string' ? value : prepare(value);
    };
  }
  if (item.kind !== 'atomic' || needsArray) return (frame) => prepare(operand.get(frame));
  if (item.type === xs.string) {
    return (frame) => {
      const value = operand.get(frame);
      if (typeof value !== 'string')
        return value instanceof XNode ? value.stringValue() : prepare(value);
      tickForText(value.length);
      return value;
    };
  }
  const takesIntegers = xs.integer.derivesFrom(item.type) || item.type === xs.double;
  if (item.type === xs.anyAtomicType) {
    return (frame) => {
      const value = operand.get(frame);
      if (value instanceof XNode) return value.typedValue();
      return typeof value === 'number' || typeof value === 'string' ? value : prepare(value);
    };
  }
  return (frame) => {
    const value = operand.get(frame);
    return typeof value === 'number' && takesIntegers ? value : prepare(value);
  };
}

function unboxerFor({ item }: SequenceType): ((item: Item) => unknown) | undefined {
  if (item.kind !== 'atomic') return undefined;
  if (item.type === xs.string) return (value) => stringOf(value as Atomic);
  if (item.type === xs.double) return (value) => (value as XsDouble).value;
  if (item.type !== xs.integer && item.type !== xs.decimal) return undefined;
  return (value) => (value instanceof TypedInteger ? value.value : value);
}

const NO_FOCUS: Focus = { item: undefined, position: 0, size: 0 };

export function compileBuiltinCall(expr: BuiltinCall, compiler: Compiler): Evaluator {
  const { callee, position } = expr;
  const { builtin, result } = callee;
  const args = expr.args.map((_arg, index) => compileParameter(expr, index, compiler));
  if (builtin.contextual) args.unshift(compileCallArgument(expr, compiler));
  const body = builtin.body as Body;
  // What acts must not be interrupted half-way by the calls that it makes.
  const whole: Body = (...values) => isolated(() => body(...values));
  const invoke = invokerOf(builtin.traits.nondeterministic ? whole : body, args, position);
  const { permission } = builtin.traits;
  const { dynamic } = compiler;
  const permitted: Evaluator = permission
    ? (frame) => {
        try {
          dynamic.require(permission, String(callee.name));
        } catch (error) {
          throw located(error, position);
        }
        return invoke(frame);
      }
    : invoke;
  if (result.max <= 1 && result.item.kind === 'atomic' && result.item.type === xs.double) {
    return (frame) => {
      const value = permitted(frame);
      return typeof value === 'number' ? new XsDouble(value) : value;
    };
  }
  return permitted;
}

export function compileParameter(
  { callee, args }: BuiltinCall,
  index: number,
  compiler: Compiler,
): Argument {
  const parameter = callee.parameterAt(index);
  const role = `The argument $${parameter.name} of ${callee.name}`;
  const given = compileArgument(args[index], parameter.type, role, compiler);
  const mustBeSimple =
    parameter.type.item.kind === 'function' &&
    parameter.type.item.signature &&
    !callee.builtin.traits.updating;
  const argument =
    mustBeSimple && !compiler.runtime.program.mixUpdates ? simpleFunction(given, role) : given;
  return parameter.deferred ? (frame) => () => argument(frame) : argument;
}

/** The updates of a function that a built-in calls would pass for those of a simple expression. */
function simpleFunction(argument: Argument, role: string): Argument {
  return (frame) => {
    const value = argument(frame);
    if (!(value instanceof FunctionItem && value.updating)) return value;
    throw new XyliteError(
      'XUDY0038',
      `${role} cannot be an updating function. See update:for-each.`,
    );
  };
}

export function compileCallArgument(
  expr: BuiltinCall,
  { dynamic, runtime }: Compiler,
): (frame: Frame) => Call {
  const call: Call = {
    dynamic,
    runtime,
    static: expr.static,
    focus: NO_FOCUS,
    arity: expr.args.length,
  };
  if (!expr.callee.builtin.traits.focus) return () => call;
  return ({ item, position, size }): Call => ({
    dynamic,
    runtime,
    static: call.static,
    focus: { item: size === 0 ? undefined : firstItem(item), position, size },
    arity: call.arity,
  });
}

const normalized = (value: Sequence): Sequence => (isItemArray(value) ? sequenceOf(value) : value);

/** The common arities need no array of arguments. */
function invokerOf(body: Body, args: readonly Argument[], position: Expr['position']): Evaluator {
  const [first, second, third] = args;
  switch (args.length) {
    case 1:
      return (frame) => {
        try {
          return normalized(body(first(frame)));
        } catch (error) {
          throw located(error, position);
        }
      };
    case 2:
      return (frame) => {
        try {
          return normalized(body(first(frame), second(frame)));
        } catch (error) {
          throw located(error, position);
        }
      };
    case 3:
      return (frame) => {
        try {
          return normalized(body(first(frame), second(frame), third(frame)));
        } catch (error) {
          throw located(error, position);
        }
      };
    default:
      return (frame) => {
        try {
          return normalized(body(...args.map((arg) => arg(frame))));
        } catch (error) {
          throw located(error, position);
        }
      };
  }
}
