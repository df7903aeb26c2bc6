/** The plan of a call of a template. */
import {
  ANY_EFFECT,
  ANY_SEQUENCE,
  literal,
  Operand,
  USES_FOCUS,
  type Compiler,
  type Evaluator,
  type Expr,
  type QName,
  type Sequence,
  type SourcePosition,
} from '../../../interface/index.js';
import { Arguments, type Ambient } from '../model/ambient.js';
import type { Template } from '../model/components.js';
import { OPAQUE } from '../model/opaque.js';
import { TemplateCall } from '../run/dispatch.js';
import { custom, emitting } from '../run/operations.js';
import { runOf } from '../run/transformation.js';
import type { Scope } from './scope.js';

export interface Passed {
  readonly name: QName;
  readonly value: Expr;
}

/** Each gives what its name says. */
export interface Invocation {
  readonly ambient: Expr;
  readonly args: Expr;
}

/** Gives `Arguments`. */
export function argumentsExpr(
  passed: readonly Passed[],
  scope: Scope,
  position: SourcePosition,
): Expr {
  if (passed.length === 0) return literal(Arguments.NONE, position);
  const ids = passed.map(({ name }) => scope.package.shared.parameterId(name.expanded));
  const value = (operands: readonly Expr[], compiler: Compiler): Evaluator => {
    const given = operands.map((operand) => new Operand(operand, compiler));
    if (given.length === 1) return (frame) => new Arguments(ids, [given[0].get(frame)]);
    if (given.length === 2)
      return (frame) => new Arguments(ids, [given[0].get(frame), given[1].get(frame)]);
    return (frame) => {
      const values = new Array<Sequence>(given.length);
      for (let index = 0; index < given.length; index++) values[index] = given[index].get(frame);
      return new Arguments(ids, values);
    };
  };
  return custom(
    { name: 'arguments', type: OPAQUE, value },
    passed.map((each) => each.value),
    position,
  );
}

export const INVOKES = { type: ANY_SEQUENCE, flags: ANY_EFFECT | USES_FOCUS, calls: true };

/** Calls a template with the focus and the current rule of the caller. */
export function templateCallExpr(
  template: Template,
  { ambient, args }: Invocation,
  { rule, isTail }: Scope,
  position: SourcePosition,
): Expr {
  const site = { name: template.site.name, ...position };
  const traits = { name: 'call-template', ...INVOKES };
  return emitting(traits, [ambient, args, rule], position, (operands, compiler) => {
    const [ambientOf, argumentsOf, ruleOf] = operands.map((each) => new Operand(each, compiler));
    const call = new TemplateCall(runOf(compiler), template);
    return (caller, out) => {
      const given = argumentsOf.get(caller) as Arguments;
      const frame = call.frame(ambientOf.get(caller) as Ambient, given, ruleOf.get(caller), out);
      frame.item = caller.item;
      frame.position = caller.position;
      frame.size = caller.size;
      call.invoke(frame, site, isTail);
    };
  });
}
