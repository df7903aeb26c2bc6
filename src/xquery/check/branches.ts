import { QName } from '../../xdm/atomic/atomic.js';
import { ERROR_NAMESPACE } from '../../xdm/namespace-uris.js';
import { ANY_SEQUENCE } from '../../xdm/sequence-type.js';
import { literal, variableOfType } from '../plan/build.js';
import type { Expr } from '../plan/expr.js';
import { typeOf } from '../plan/static-type.js';
import { eitherType } from '../plan/type-algebra.js';
import type * as Ast from '../syntax/ast.js';
import { standardCall } from './calls.js';
import type { LexicalScope } from './lexical-scope.js';
import { checkNameTest, checkSequenceType } from './types.js';

const ERROR_VARIABLES = [
  'code',
  'description',
  'value',
  'module',
  'line-number',
  'column-number',
  'additional',
];

/** A longer chain of `else if`s becomes `switch (true())`, over which no later pass has to recurse. */
const LONGEST_NESTED_CHAIN = 8;

export function checkIf(ast: Ast.If, scope: LexicalScope): Expr {
  const chain: Ast.If[] = [];
  let rest: Ast.Expr = ast;
  for (; rest.kind === 'if'; rest = rest.whenFalse) chain.push(rest);
  if (chain.length > LONGEST_NESTED_CHAIN) {
    const cases = chain.map(({ condition, whenTrue, position }) => ({
      values: [standardCall('boolean', [scope.check(condition)], scope.static, position)],
      result: scope.check(whenTrue),
    }));
    const { position } = ast;
    const operand = literal(true, position);
    const otherwise = scope.check(rest);
    return { kind: 'switch', operand, cases, otherwise, collation: scope.collation(), position };
  }
  return {
    ...ast,
    condition: scope.check(ast.condition),
    whenTrue: scope.check(ast.whenTrue),
    whenFalse: scope.check(ast.whenFalse),
  };
}

export function checkSwitch(ast: Ast.Switch, scope: LexicalScope): Expr {
  return {
    ...ast,
    operand: scope.check(ast.operand),
    cases: ast.cases.map(({ values, result }) => ({
      values: values.map((value) => scope.check(value)),
      result: scope.check(result),
    })),
    otherwise: scope.check(ast.otherwise),
    collation: scope.collation(),
  };
}

export function checkTypeswitch(ast: Ast.Typeswitch, scope: LexicalScope): Expr {
  const operand = scope.check(ast.operand);
  const cases = [...ast.cases, ast.otherwise].map((each) => {
    const types = each.types.map((type) => checkSequenceType(type, scope.names));
    const type = types.length > 0 ? eitherType(types) : typeOf(operand);
    const variable = each.variable && variableOfType(scope.names.resolve(each.variable.name), type);
    return { variable, types, result: scope.withVariables(variable).check(each.result) };
  });
  return { kind: 'typeswitch', operand, cases, position: ast.position };
}

export function checkTry(ast: Ast.TryCatch, scope: LexicalScope): Expr {
  const body = scope.check(ast.body);
  const catches = ast.catches.map((each) => {
    const variables = new Map(
      ERROR_VARIABLES.map((local) => [
        local,
        variableOfType(new QName(ERROR_NAMESPACE, local, 'err'), ANY_SEQUENCE),
      ]),
    );
    return {
      tests: each.tests.map((test) =>
        checkNameTest(test, scope.static.namespaces.get(''), scope.names),
      ),
      variables,
      body: scope.withVariables(...variables.values()).check(each.body),
    };
  });
  return { kind: 'try', body, catches, position: ast.position };
}
