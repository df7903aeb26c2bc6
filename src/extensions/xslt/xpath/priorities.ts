/** The priority that a pattern has by its form. */
import type { Ast } from '../../../interface/index.js';

export function isPredicatePattern(ast: Ast.Expr): boolean {
  return (ast.kind === 'filter' ? ast.base : ast).kind === 'context-item';
}

export function defaultPriority(ast: Ast.Expr): number {
  if (ast.kind === 'intersect' || ast.kind === 'except') return defaultPriority(ast.left);
  if (isPredicatePattern(ast)) return ast.kind === 'filter' ? 1 : -1;
  if (ast.kind === 'root') return -0.5;
  return ast.kind === 'step' && ast.predicates.length === 0 ? priorityOfTest(ast.test) : 0.5;
}

function priorityOfTest(test: Ast.NodeTest): number {
  switch (test.kind) {
    case 'name-test':
      return 0;
    case 'wildcard':
      return (test.prefix ?? test.uri ?? test.local) === undefined ? -0.5 : -0.25;
    case 'instruction-test':
      return test.target === undefined ? -0.5 : 0;
    case 'element-test':
    case 'attribute-test':
      if (test.name && test.typeName) return 0.25;
      return (test.name ?? test.typeName) ? 0 : -0.5;
    case 'document-test':
      return test.element ? priorityOfTest(test.element) : -0.5;
    default:
      return -0.5;
  }
}
