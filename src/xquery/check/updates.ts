import { ANY_NODE, one } from '../../xdm/sequence-type.js';
import { variableOfType } from '../plan/build.js';
import type { Expr, Update } from '../plan/expr.js';
import type * as Ast from '../syntax/ast.js';
import type { LexicalScope } from './lexical-scope.js';

export function checkUpdate(ast: Ast.UpdateExpr, scope: LexicalScope): Expr {
  const common = { static: scope.static, position: ast.position };
  const update = (operation: Update['operation'], target: Ast.Expr, source?: Ast.Expr): Expr => ({
    kind: 'update',
    operation,
    target: scope.check(target),
    source: source && scope.check(source),
    ...common,
  });
  switch (ast.kind) {
    case 'insert':
      return update(`insert ${ast.place}`, ast.target, ast.source);
    case 'delete':
      return update('delete', ast.target);
    case 'replace':
    case 'replace-value':
      return update(ast.kind, ast.target, ast.replacement);
    case 'rename':
      return update('rename', ast.target, ast.newName);
    case 'copy-modify': {
      let inner = scope;
      const copies = ast.copies.map((copy) => {
        const source = inner.check(copy.source);
        const variable = variableOfType(scope.names.resolve(copy.variable.name), one(ANY_NODE));
        inner = inner.withVariables(variable);
        return { variable, source };
      });
      return {
        kind: ast.kind,
        copies,
        modify: inner.check(ast.modify),
        result: inner.check(ast.result),
        ...common,
      };
    }
    case 'transform-with': {
      const source = scope.check(ast.source);
      const modify = scope.withFocus(ANY_NODE).check(ast.modify);
      return { kind: ast.kind, keyword: ast.keyword, source, modify, ...common };
    }
  }
}
