import { tick } from '../../errors/watchdog.js';
import { located, XyliteError } from '../../errors/xylite-error.js';
import { QName } from '../../xdm/atomic/atomic.js';
import { ANY_NODE, type ItemType } from '../../xdm/sequence-type.js';
import { coerced, literal, reference, variableFor } from '../plan/build.js';
import type { Expr } from '../plan/expr.js';
import { typeOf } from '../plan/static-type.js';
import type * as Ast from '../syntax/ast.js';
import { resolveAddition, rulesOf } from './added-rules.js';
import { checkIf, checkSwitch, checkTry, checkTypeswitch } from './branches.js';
import {
  checkCall,
  checkDynamicCall,
  checkFunctionReference,
  checkInlineFunction,
  standardCall,
} from './calls.js';
import { checkConstructor } from './constructors.js';
import { checkFlwor, checkQuantified } from './flwor.js';
import { requireFullText } from './full-text-checker.js';
import type { LexicalScope } from './lexical-scope.js';
import { literalValue } from './literals.js';
import { checkCastTarget, checkNodeTest, checkSequenceType } from './types.js';
import { checkUpdate } from './updates.js';

/** Resolves the names in an expression and turns it into a plan. */
export function checkExpr(ast: Ast.Expr, scope: LexicalScope): Expr {
  const expr = checkByKind(ast, scope);
  return (scope.static.revised && rulesOf(scope.static)?.revise(expr, scope)) || expr;
}

function checkByKind(ast: Ast.Expr, scope: LexicalScope): Expr {
  tick();
  const embedded = scope.surroundings.checkEmbedded?.(ast, scope);
  if (embedded) return embedded;
  const { position } = ast;
  const all = (operands: readonly Ast.Expr[]): Expr[] =>
    operands.map((each) => checkExpr(each, scope));
  switch (ast.kind) {
    case 'literal':
      return literal(literalValue(ast), position);
    case 'variable':
      return scope.variable(ast);
    case 'context-item':
      return scope.contextItem(position);
    case 'root':
      return { kind: 'root', input: scope.contextItem(position), position };
    case 'sequence':
      if (ast.operands.length === 0) return literal(undefined, position);
      return { kind: 'sequence', operands: all(ast.operands), position };
    case 'or':
    case 'and':
    case 'union':
      return { kind: ast.kind, operands: all(ast.operands), position };
    case 'intersect':
    case 'except':
      return { kind: ast.kind, operands: all([ast.left, ast.right]), position };
    case 'concat':
      return standardCall('concat', all(ast.operands), scope.static, position);
    case 'path':
    case 'simple-map':
      return checkMapping(ast, scope);
    case 'range':
      return {
        kind: 'range',
        from: checkExpr(ast.left, scope),
        to: checkExpr(ast.right, scope),
        position,
      };
    case 'elvis':
      return checkElvis(ast, scope);
    case 'value-comparison':
    case 'general-comparison': {
      const [left, right] = all([ast.left, ast.right]);
      const { kind, operator } = ast;
      const collation = scope.collation();
      return { kind, operator, left, right, collation, static: scope.static, position };
    }
    case 'node-comparison':
      return { ...ast, left: checkExpr(ast.left, scope), right: checkExpr(ast.right, scope) };
    case 'arithmetic':
      return {
        ...ast,
        first: checkExpr(ast.first, scope),
        operations: ast.operations.map((each) => ({
          ...each,
          operand: checkExpr(each.operand, scope),
        })),
      };
    case 'unary':
      return {
        kind: ast.operator === '-' ? 'negate' : 'plus',
        operand: checkExpr(ast.operand, scope),
        position,
      };
    case 'instance-of':
    case 'treat':
      return {
        kind: ast.kind,
        operand: checkExpr(ast.operand, scope),
        type: checkSequenceType(ast.type, scope.names),
        position,
      };
    case 'promote': {
      const type = checkSequenceType(ast.type, scope.names);
      return coerced('convert', checkExpr(ast.operand, scope), type, "The operand of 'promote to'");
    }
    case 'cast':
    case 'castable':
      return {
        kind: ast.kind,
        operand: checkExpr(ast.operand, scope),
        ...checkCastTarget(ast.typeName, scope.names),
        allowsEmpty: ast.allowsEmpty,
        static: scope.static,
        position,
      };
    case 'step':
      return checkStep(scope.contextItem(position), ast, scope);
    case 'filter':
      return checkFilter(ast, scope);
    case 'lookup':
      return {
        kind: 'lookup',
        input: checkExpr(ast.base, scope),
        key: ast.key && checkExpr(ast.key, scope),
        position,
      };
    case 'call':
      return checkCall(ast, scope);
    case 'dynamic-call':
      return checkDynamicCall(ast, scope);
    case 'function-reference':
      return checkFunctionReference(ast, scope);
    case 'inline-function':
      return checkInlineFunction(ast, scope);
    case 'map':
      return {
        ...ast,
        entries: ast.entries.map(({ key, value }) => ({
          key: checkExpr(key, scope),
          value: checkExpr(value, scope),
        })),
      };
    case 'square-array':
      return { kind: ast.kind, operands: all(ast.members), position };
    case 'curly-array':
      return { kind: ast.kind, operands: all([ast.content]), position };
    case 'string-constructor':
      return checkStringConstructor(ast, scope);
    case 'flwor':
      return checkFlwor(ast, scope);
    case 'some':
    case 'every':
      return checkQuantified(ast, scope);
    case 'if':
      return checkIf(ast, scope);
    case 'switch':
      return checkSwitch(ast, scope);
    case 'typeswitch':
      return checkTypeswitch(ast, scope);
    case 'try':
      return checkTry(ast, scope);
    case 'validate':
      throw new XyliteError('XQST0075', 'Validation against a schema is not supported.', position);
    case 'extension':
      return checkExtension(ast, scope);
    case 'direct-element':
    case 'direct-comment':
    case 'direct-instruction':
    case 'computed-element':
    case 'computed-attribute':
    case 'computed-instruction':
    case 'computed-namespace':
    case 'computed-document':
    case 'computed-text':
    case 'computed-comment':
      return checkConstructor(ast, scope);
    case 'insert':
    case 'delete':
    case 'replace':
    case 'replace-value':
    case 'rename':
    case 'copy-modify':
    case 'transform-with':
      return checkUpdate(ast, scope);
    case 'addition':
      return resolveAddition(ast, scope) as Expr;
    case 'contains-text':
      return requireFullText('The operator contains text', ast.position).containsText(ast, {
        check: (operand) => checkExpr(operand, scope),
        static: scope.static,
        resolveName: (name, defaultUri) => scope.names.resolve(name, defaultUri),
        matchOptions: scope.static.scope.matchOptions,
      });
  }
}

function checkMapping(ast: Ast.Binary, scope: LexicalScope): Expr {
  const left = checkExpr(ast.left, scope);
  const input = ast.kind === 'path' && left.kind === 'path' ? { ...left, continued: true } : left;
  const { position } = ast;
  const { item } = typeOf(input);
  if (ast.kind === 'simple-map') {
    return {
      kind: 'simple-map',
      input,
      each: checkExpr(ast.right, scope.withFocus(item)),
      position,
    };
  }
  if (ast.right.kind === 'step') return checkStep(input, ast.right, scope);
  if (ast.right.kind === 'addition' && ast.right.isStep) {
    return resolveAddition(ast.right, scope, input) as Expr;
  }
  const node: ItemType = item.kind === 'node' ? item : ANY_NODE;
  return { kind: 'path', input, each: checkExpr(ast.right, scope.withFocus(node)), position };
}

function checkStep(input: Expr, ast: Ast.Step, scope: LexicalScope): Expr {
  const test = checkNodeTest(ast.test, ast.axis, scope.names);
  const inner = scope.withFocus({ kind: 'node', test });
  const predicates = ast.predicates.map((predicate) => checkExpr(predicate, inner));
  return { kind: 'step', input, axis: ast.axis, test, predicates, position: ast.position };
}

function checkFilter(ast: Ast.Filter, scope: LexicalScope): Expr {
  const base = checkExpr(ast.base, scope);
  const inner = scope.withFocus(typeOf(base).item);
  return ast.predicates.reduce<Expr>(
    (input, each) => ({
      kind: 'filter',
      input,
      predicate: checkExpr(each, inner),
      position: each.position,
    }),
    base,
  );
}

/** `a ?: b` is `let $value := a return if (exists($value)) then $value else b`. */
function checkElvis({ left, right, position }: Ast.Binary, scope: LexicalScope): Expr {
  const value = checkExpr(left, scope);
  const variable = variableFor(new QName('', 'value'), value);
  const whenTrue = reference(variable, position);
  const condition = standardCall('exists', [whenTrue], scope.static, position);
  const result: Expr = {
    kind: 'if',
    condition,
    whenTrue,
    whenFalse: checkExpr(right, scope),
    position,
  };
  return { kind: 'flwor', clauses: [{ kind: 'let', variable, value }], result, position };
}

function checkStringConstructor(
  { parts, position }: Ast.StringConstructor,
  scope: LexicalScope,
): Expr {
  const strings = parts.map((part) => {
    if (typeof part === 'string') return literal(part, position);
    const args = [checkExpr(part, scope), literal(' ', position)];
    return standardCall('string-join', args, scope.static, part.position);
  });
  const empty = literal('', position);
  return standardCall('concat', [empty, ...strings, empty], scope.static, position);
}

function checkExtension({ pragmas, body, position }: Ast.Extension, scope: LexicalScope): Expr {
  const options = pragmas.map((pragma) => {
    const option = { name: scope.names.resolve(pragma.name), value: pragma.content.trim() };
    try {
      scope.surroundings.checkPragma?.(option.name, option.value);
    } catch (error) {
      throw located(error, pragma.position);
    }
    return option;
  });
  if (!body)
    throw new XyliteError('XQST0079', 'This pragma needs an expression in its braces.', position);
  return checkExpr(body, scope.withStatic({ options: [...scope.static.options, ...options] }));
}
