/** Makes the custom nodes of XSLT's plans. */
import {
  ANY_NODE,
  ANY_SEQUENCE,
  atomicItem,
  CONSTRUCTS,
  converterTo,
  has,
  HAS_EFFECT,
  isEmptyLiteral,
  isSubtype,
  literal,
  located,
  NEW_FOCUS,
  one,
  Operand,
  recoded,
  REPEATED,
  typeOf,
  USES_FOCUS,
  xs,
  XyliteError,
  zeroOrMore,
  type Compiler,
  type Converter,
  type Custom,
  type CustomCode,
  type CustomOperation,
  type Evaluator,
  type Expr,
  type Frame,
  type Item,
  type ItemType,
  type LetClause,
  type NodeKind,
  type Sequence,
  type SequenceType,
  type SourcePosition,
} from '../../../interface/index.js';
import type { OutputWriter } from '../trees/output-writer.js';
import { runOf, type Transformation } from './transformation.js';

export const STRING = one(atomicItem(xs.string));
export const ANY_NODES = zeroOrMore(ANY_NODE);
/** The role of an operand that is evaluated for each item, with that in focus. */
export const PER_ITEM = NEW_FOCUS | REPEATED;

export function nodeType(nodeKind: NodeKind): SequenceType {
  return one({ kind: 'node', test: { nodeKind } });
}

export function custom(
  operation: CustomCode,
  operands: readonly Expr[],
  position: SourcePosition,
): Expr {
  return { kind: 'custom', operation, operands, position };
}

export function isOperation(expr: Expr, name: string): expr is Custom {
  return expr.kind === 'custom' && expr.operation.name === name;
}

/** A function of the values of its operands. */
export function computed(
  traits: CustomOperation,
  operands: readonly Expr[],
  position: SourcePosition,
  compute: (values: Sequence[], run: Transformation) => Sequence,
): Expr {
  const value = (given: readonly Expr[], compiler: Compiler): Evaluator => {
    const run = runOf(compiler);
    const evaluators = given.map((operand) => compiler.value(operand));
    return (frame) => {
      const values = valuesOf(evaluators, frame);
      try {
        return compute(values, run);
      } catch (error) {
        throw located(error, position);
      }
    };
  };
  return custom({ ...traits, value }, operands, position);
}

/** Like `computed`, for one operand and no need of the run. */
export function mapped(
  name: string,
  type: SequenceType,
  operand: Expr,
  compute: (value: Sequence) => Sequence,
): Expr {
  const { position } = operand;
  const value = ([given]: readonly Expr[], compiler: Compiler): Evaluator => {
    const input = new Operand(given, compiler);
    return (frame) => {
      try {
        return compute(input.get(frame));
      } catch (error) {
        throw located(error, position);
      }
    };
  };
  return custom({ name, type, value }, [operand], position);
}

export function valuesOf(evaluators: readonly Evaluator[], frame: Frame): Sequence[] {
  const values: Sequence[] = [];
  for (let index = 0; index < evaluators.length; index++) values.push(evaluators[index](frame));
  return values;
}

/** An error that is raised only if the place is reached. */
export function failure(code: string, message: string, position: SourcePosition): Expr {
  return computed({ name: 'error', type: ANY_SEQUENCE, flags: HAS_EFFECT }, [], position, () => {
    throw new XyliteError(code, message);
  });
}

export type Emit = (frame: Frame, out: OutputWriter) => void;

/** In a stylesheet's plan, every writer is an `OutputWriter`. */
export type Emitter = (operands: readonly Expr[], compiler: Compiler) => Emit;

/** An instruction. Where its value is wanted, it writes to a writer of its own. */
export function emitting(
  { name, type, flags = CONSTRUCTS, roles, binds, calls }: CustomOperation,
  operands: readonly Expr[],
  position: SourcePosition,
  emitter: Emitter,
): Expr {
  const writer = emitter as CustomCode['writer'];
  return custom(
    { name, type, flags, roles, binds, calls, writer, value: collect },
    operands,
    position,
  );
}

function collect(this: CustomCode, operands: readonly Expr[], compiler: Compiler): Evaluator {
  return collecting((this.writer as Emitter)(operands, compiler), compiler);
}

export function collecting(emit: Emit, compiler: Compiler): Evaluator {
  const { trees } = runOf(compiler);
  const begin = compiler.once(() => trees.take());
  return (frame) => {
    const out = begin(frame);
    emit(frame, out);
    return trees.finish(out);
  };
}

/** Whether code is compiled to be replayed, so that it must act only through `Compiler.once`. */
export function isRecording(compiler: Compiler): boolean {
  const step = (): void => undefined;
  return compiler.once(step) !== step;
}

export function sequenceExpr(operands: readonly Expr[], position: SourcePosition): Expr {
  const parts = operands.filter((operand) => !isEmptyLiteral(operand));
  if (parts.length === 0) return literal(undefined, position);
  return parts.length === 1 ? parts[0] : { kind: 'sequence', operands: parts, position };
}

export function letExpr(clauses: readonly LetClause[], result: Expr): Expr {
  return clauses.length === 0
    ? result
    : { kind: 'flwor', clauses, result, position: result.position };
}

export function ifExpr(condition: Expr, whenTrue: Expr, whenFalse: Expr): Expr {
  return { kind: 'if', condition, whenTrue, whenFalse, position: condition.position };
}

/** `input ! each`. */
export function forEachExpr(input: Expr, each: Expr): Expr {
  return { kind: 'simple-map', input, each, position: input.position };
}

export function contextExpr(item: ItemType, position: SourcePosition): Expr {
  return { kind: 'context', type: one(item), position };
}

/** The context item, with an error of XSLT's own for its absence. */
export function requiredContext(
  item: ItemType,
  code: string,
  user: string,
  position: SourcePosition,
): Expr {
  const context = contextExpr(item, position);
  if (item.kind !== 'item') return context;
  const value = ([operand]: readonly Expr[], compiler: Compiler): Evaluator => {
    const evaluate = compiler.value(operand);
    if (operand.kind !== 'context') return evaluate;
    return (frame) => {
      if (frame.size > 0) return frame.item;
      throw new XyliteError(code, `${user} needs a context item, and there is none.`, position);
    };
  };
  return custom({ name: 'context item', type: one(item), value }, [context], position);
}

/** Runs `job` with an item in focus, or with none. */
export function inFocus<T>(frame: Frame, focus: Item | undefined, job: (frame: Frame) => T): T {
  const { item, position, size } = frame;
  frame.item = focus;
  frame.position = frame.size = focus === undefined ? 0 : 1;
  const result = job(frame);
  frame.item = item;
  frame.position = position;
  frame.size = size;
  return result;
}

export function withoutFocus(body: Expr): Expr {
  if (!has(body, USES_FOCUS)) return body;
  const value = ([operand]: readonly Expr[], compiler: Compiler): Evaluator => {
    const evaluate = compiler.value(operand);
    return (frame) => inFocus(frame, undefined, evaluate);
  };
  const operation = { name: 'without focus', type: typeOf(body), roles: [NEW_FOCUS], value };
  return custom(operation, [body], body.position);
}

/** The function conversion rules, with XSLT's code for a value that does not fit. */
export function converterWithCode(type: SequenceType, role: string, code: string): Converter {
  const convert = converterTo(type, role);
  const codes = new Map(['XPTY0004', 'FORG0001', 'XPTY0117'].map((each) => [each, code]));
  return (value) => {
    try {
      return convert(value);
    } catch (error) {
      throw recoded(error, codes);
    }
  };
}

export function convertedTo(
  type: SequenceType | undefined,
  operand: Expr,
  role: string,
  code: string,
): Expr {
  if (!type || (isSubtype(typeOf(operand), type) && type.item.kind !== 'function')) return operand;
  // Checking each branch on its own leaves a call in tail position there.
  if (operand.kind === 'if') {
    const branch = (each: Expr): Expr => convertedTo(type, each, role, code);
    return ifExpr(operand.condition, branch(operand.whenTrue), branch(operand.whenFalse));
  }
  if (operand.kind === 'flwor' && operand.clauses.every(({ kind }) => kind === 'let'))
    return { ...operand, result: convertedTo(type, operand.result, role, code) };
  if (operand.kind === 'user-call' && isSubtype(typeOf(operand), type)) return operand;

  const value = ([given]: readonly Expr[], compiler: Compiler): Evaluator => {
    const evaluate = compiler.value(given);
    const convert = converterWithCode(type, role, code);
    return (frame) => {
      const result = evaluate(frame);
      try {
        return convert(result);
      } catch (error) {
        throw located(error, operand.position);
      }
    };
  };
  return custom({ name: 'convert', type, value }, [operand], operand.position);
}
