import { located, XyliteError } from '../../../errors/xylite-error.js';
import type { Atomic } from '../../../xdm/atomic/atomic.js';
import { cast, castable, castText } from '../../../xdm/atomic/cast.js';
import { textOf } from '../../../xdm/atomic/compare.js';
import { collapseWhitespace } from '../../../xdm/atomic/lexical.js';
import { xs } from '../../../xdm/atomic/types.js';
import { atomize, atomizeOptional, describeValue } from '../../../xdm/atomize.js';
import { XNode } from '../../../xdm/node.js';
import { sequenceOf, type Sequence } from '../../../xdm/sequence.js';
import { isSubtype, matchesType } from '../../../xdm/type-match.js';
import type { Cast, Coerce, TypeTest } from '../../plan/expr.js';
import { typeOf } from '../../plan/static-type.js';
import type { Compiler, Evaluator } from '../base/compiler.js';
import { converterTo, requireType, typeError, type Converter } from '../base/convert.js';
import { Operand } from '../base/operand.js';

function applying(
  operand: Evaluator,
  apply: Converter,
  { position }: Cast | Coerce | TypeTest,
): Evaluator {
  return (frame) => {
    const value = operand(frame);
    try {
      return apply(value);
    } catch (error) {
      throw located(error, position);
    }
  };
}

export function compileCoerce(expr: Coerce, compiler: Compiler): Evaluator {
  const { type, role } = expr;
  const operand = compiler.value(expr.operand);
  if (isSubtype(typeOf(expr.operand), type)) return operand;
  const convert: Converter =
    expr.kind === 'convert' ? converterTo(type, role) : (value) => requireType(value, type, role);
  return applying(operand, convert, expr);
}

export function compileTypeTest(expr: TypeTest, compiler: Compiler): Evaluator {
  const { type } = expr;
  const operand = compiler.value(expr.operand);
  if (expr.kind === 'instance-of') return (frame) => matchesType(operand(frame), type);
  const treat: Converter = (value) => {
    if (matchesType(value, type)) return value;
    throw typeError(value, type, 'The operand of "treat as"', 'XPDY0050');
  };
  return applying(operand, treat, expr);
}

export function compileCast(expr: Cast, compiler: Compiler): Evaluator {
  if (expr.kind === 'castable')
    return applying(compiler.value(expr.operand), (value) => isCastable(value, expr), expr);
  const operand = new Operand(expr.operand, compiler);
  const { type, list, position, static: context } = expr;
  return (frame) => {
    const value = operand.get(frame);
    try {
      const text = value instanceof XNode && !list ? value.untypedText() : undefined;
      return text === undefined ? castValue(value, expr) : castText(text, type, context.namespaces);
    } catch (error) {
      throw located(error, position);
    }
  };
}

function castValue(value: Sequence, expr: Cast): Sequence {
  const { type } = expr;
  const atomic = atomizeOptional(value);
  if (atomic === undefined) {
    if (expr.allowsEmpty) return undefined;
    throw new XyliteError(
      'XPTY0004',
      `An empty sequence cannot be cast to ${type}. To allow it, write ${type}?.`,
    );
  }
  if (!expr.list) return cast(atomic, type, expr.static.namespaces);
  const members = listMembers(atomic);
  if (!members)
    throw new XyliteError(
      'XPTY0004',
      `Only a string can be cast to a list, not ${describeValue(atomic)}.`,
    );
  return sequenceOf(members.map((member) => cast(member, type)));
}

function isCastable(value: Sequence, expr: Cast): boolean {
  const values = atomize(value);
  if (values.length !== 1) return values.length === 0 && expr.allowsEmpty;
  if (!expr.list) return castable(values[0], expr.type, expr.static.namespaces);
  return listMembers(values[0])?.every((member) => castable(member, expr.type)) ?? false;
}

function listMembers(value: Atomic): string[] | undefined {
  const isUri = typeof value === 'object' && value.type === xs.anyURI;
  const text = isUri ? undefined : textOf(value);
  return text === undefined ? undefined : collapseWhitespace(text).split(' ');
}
