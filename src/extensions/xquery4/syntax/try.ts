/** `finally`, and the variables `$err:map` and `$err:stack-trace`. */
import {
  ACTS,
  describeValue,
  EMPTY_SEQUENCE,
  ERROR_NAMESPACE,
  HAS_EFFECT,
  located,
  parseEnclosed,
  RaisedError,
  readType,
  XyliteError,
  type Ast,
  type LexicalScope,
  type QName,
  type Scanner,
  type Sequence,
  type SourcePosition,
  type XMap,
} from '../../../interface/index.js';
import { withoutEmptyValues } from '../functions/maps-and-arrays.js';
import { applied, binding, callOf, sugar, writtenLiteral } from './sugar.js';

const PROPERTIES = ['code', 'description', 'value', 'module', 'line-number', 'column-number'];
const ACTING = { type: EMPTY_SEQUENCE, flags: HAS_EFFECT | ACTS };

function errorVariable(
  local: string,
  position: SourcePosition,
): Ast.Variable & Ast.VariableReference {
  return {
    kind: 'variable',
    position,
    name: { position, prefix: '', uri: ERROR_NAMESPACE, local },
  };
}

export function completeTry(
  scanner: Scanner,
  written: Ast.TryCatch,
  start: number,
): Ast.Expr | undefined {
  const needsMore = /[:}](?:map|stack-trace)(?![\w:.-])/.test(
    scanner.text.slice(start, scanner.offset),
  );
  const catches = written.catches.map((each) =>
    needsMore ? { ...each, body: withMoreVariables(each.body) } : each,
  );
  const ast = { ...written, catches };
  if (!scanner.acceptAddition('finally')) return needsMore ? ast : undefined;
  return withFinally(catches.length > 0 ? ast : ast.body, parseEnclosed(scanner));
}

function withMoreVariables(result: Ast.Expr): Ast.Expr {
  const { position } = result;
  const calls = callOf(
    position,
    'string-join',
    errorVariable('additional', position),
    writtenLiteral('\n', position),
  );
  const entries = [...PROPERTIES, 'additional', 'stack-trace'].map((local) => ({
    key: writtenLiteral(local, position),
    value: errorVariable(local, position),
  }));
  const map = sugar(position, (scope) => {
    const all = scope.check({ kind: 'map', position, entries });
    return applied({ name: 'error map', type: readType('map(*)') }, [all], position, (value) =>
      withoutEmptyValues(value as XMap),
    );
  });
  const clauses = [
    binding(errorVariable('stack-trace', position), calls),
    binding(errorVariable('map', position), map),
  ];
  return { kind: 'flwor', position, clauses, result };
}

/** `(try { body } catch * { cleanup, raise the error again }, cleanup)` */
function withFinally(body: Ast.Expr, written: Ast.Expr): Ast.Expr {
  const { position } = written;
  const cleanup = sugar(position, (scope) =>
    applied({ name: 'finally', ...ACTING }, [scope.check(written)], position, requireNothing),
  );
  // The error's own variables would hide those of a `catch` around the `finally`.
  const handler = (outer: LexicalScope): Ast.Expr =>
    sugar(position, (scope) => {
      const properties = PROPERTIES.map((local) => scope.check(errorVariable(local, position)));
      const again = applied({ name: 'error', ...ACTING }, properties, position, raiseAgain);
      return { kind: 'sequence', operands: [outer.check(cleanup), again], position };
    });
  return sugar(position, (scope) => {
    const catches = [{ tests: [{ kind: 'wildcard', position } as const], body: handler(scope) }];
    return scope.check({
      kind: 'sequence',
      position,
      operands: [{ kind: 'try', position, body, catches }, cleanup],
    });
  });
}

function requireNothing(value: Sequence): undefined {
  if (value === undefined) return undefined;
  throw new XyliteError(
    'XQTY0153',
    `'finally' must give nothing, but gives ${describeValue(value)}.`,
  );
}

function raiseAgain(...[code, description, value, uri, line, column]: Sequence[]): never {
  const error = new RaisedError(code as QName, description as string, value);
  throw line === undefined ? error : located(error, { uri, line, column } as SourcePosition);
}
