/** Shorthands for writing an addition in terms of what XQuery 3.1 has. */
import {
  FN_NAMESPACE,
  located,
  type Ast,
  type CustomCode,
  type CustomOperation,
  type Expr,
  type ItemType,
  type LexicalScope,
  type NameResolver,
  type Sequence,
  type SequenceType,
  type SourcePosition,
} from '../../../interface/index.js';

/** An expression that `check` turns into a plan. */
export function sugar(
  position: SourcePosition,
  check: (scope: LexicalScope) => Expr,
): Ast.Addition {
  return { kind: 'addition', position, resolve: check };
}

export function typeSugar(
  position: SourcePosition,
  check: (resolver: NameResolver) => ItemType,
): Ast.Addition {
  return { kind: 'addition', position, resolve: check };
}

/** A type that is known already, where its syntax is wanted. */
export function writtenType(
  { item, min, max }: SequenceType,
  position: SourcePosition,
): Ast.SequenceType {
  const occurrence = max > 1 ? (min > 0 ? '+' : '*') : min > 0 ? '' : '?';
  return { position, item: max > 0 ? typeSugar(position, () => item) : undefined, occurrence };
}

/** A variable that no query names. It serves as its own reference too. */
export function hidden(
  local: string,
  position: SourcePosition,
): Ast.Variable & Ast.VariableReference {
  return {
    kind: 'variable',
    position,
    name: { position, prefix: '', uri: 'urn:xylite:syntax', local },
  };
}

export function callOf(
  position: SourcePosition,
  local: string,
  ...args: Ast.Expr[]
): Ast.FunctionCall {
  return { kind: 'call', position, name: { position, prefix: '', uri: FN_NAMESPACE, local }, args };
}

export function writtenLiteral(value: string | number, position: SourcePosition): Ast.Literal {
  const type = typeof value === 'string' ? 'string' : 'integer';
  return { kind: 'literal', position, type, text: String(value) };
}

export function binding(variable: Ast.Variable, value: Ast.Expr): Ast.LetClause {
  return { kind: 'let', position: variable.position, variable, value };
}

/** `for $variable in source return result` */
export function mapping(variable: Ast.Variable, source: Ast.Expr, result: Ast.Expr): Ast.Flwor {
  const { position } = variable;
  const clause = { kind: 'for', position, variable, allowingEmpty: false, source } as const;
  return { kind: 'flwor', position, clauses: [clause], result };
}

/** A plan that gives the values of its operands to `apply`. */
export function applied(
  operation: CustomOperation,
  operands: readonly Expr[],
  position: SourcePosition,
  apply: (...values: Sequence[]) => Sequence,
): Expr {
  const code: CustomCode = {
    ...operation,
    value(current, compiler) {
      const evaluators = current.map((operand) => compiler.value(operand));
      return (frame) => {
        const values = evaluators.map((evaluate) => evaluate(frame));
        try {
          return apply(...values);
        } catch (error) {
          throw located(error, position);
        }
      };
    },
  };
  return { kind: 'custom', operation: code, operands, position };
}
